/* A branch and bound over the tree of vehicles. */
#include "model/trip_search.h"

#include <math.h>
#include <stdlib.h>

/* So that explaining a plan stays quick beside solving it, even with 10,000 kinds of vehicle. */
#define TRIES_IN_ALL 2000000
#define LEAST_TRIES_PER_STOP 48
/* The tree is of little help in finding rare skills, and a run that was cut short is already late.
 * So there, a try counts this many times until a vehicle has the skills. */
#define CUT_SHORT_SKILLS_COST 12

static bool has_room(const struct trip_search *trips, int kind, const struct stop *stop)
{
    const struct vehicle *vehicle = &trips->problem->vehicles[kind];
    for (int d = 0; d < trips->problem->dimensions; d++)
        if (stop_peak_load(stop, d) > vehicle->capacity[d] - trips->lightest[kind][d])
            return false;
    return true;
}

/* Fills in the trip's times and lengths, and judges them. */
static enum obstacle obstacle_with(struct trip *trip, struct leg out, struct leg home)
{
    trip->arrival = trip->vehicle->shift.earliest + out.duration;
    trip->waiting = stop_wait(trip->stop, trip->arrival);
    trip->finish = trip->arrival + trip->waiting + trip->stop->service + home.duration;
    trip->distance = out.distance + home.distance;
    trip->duration = out.duration + trip->stop->service + home.duration;
    return rules_obstacle_on_way(trip);
}

/* A matrix need not obey the triangle inequality, so a way through other stops may be shorter than
 * these legs. False if that was too much work to find out. */
static bool shorten(struct trip_search *trips, const struct trip *trip, struct leg *out,
                    struct leg *home)
{
    int stop = (int)(trip->stop - trips->problem->stops);
    bool known = paths_shorten(&trips->paths, trip->vehicle->start, OUTWARD, stop, out) &&
                 paths_shorten(&trips->paths, trip->vehicle->end, HOMEWARD, stop, home);
    trips->direct_only |= !known;
    return known;
}

/* What the best detours meet, for a trip that has no direct road or meets `direct` on it. */
static enum obstacle obstacle_by_detour(struct trip_search *trips, struct trip *trip,
                                        struct leg out, struct leg home, enum obstacle direct)
{
    if (!shorten(trips, trip, &out, &home))
        return direct;
    struct trip detour = *trip;
    detour.by_detour = true;
    enum obstacle obstacle = obstacle_with(&detour, out, home);
    if (obstacle != direct)
        *trip = detour;
    return obstacle;
}

static enum obstacle obstacle_on(struct trip_search *trips, struct trip *trip, int kind, int stop)
{
    const struct problem *problem = trips->problem;
    const struct vehicle *vehicle = trip->vehicle;
    enum obstacle obstacle = rules_obstacle_at_depot(trip);
    if (obstacle != OBSTACLE_NONE)
        return obstacle;
    struct leg out = depot_leg(problem, vehicle->start, OUTWARD, trip->stop);
    struct leg home = depot_leg(problem, vehicle->end, HOMEWARD, trip->stop);
    bool idle = trips->used[kind] < vehicle->count;
    trip->no_direct_road = isinf(out.distance + home.distance);
    if (trip->no_direct_road) {
        trip->no_way_there = !paths_connect(&trips->paths, vehicle->start, OUTWARD, stop);
        trip->no_way_back = !paths_connect(&trips->paths, vehicle->end, HOMEWARD, stop);
        if (roads_blocks(trip))
            return OBSTACLE_ROADS;
    } else if ((obstacle = obstacle_with(trip, out, home)) == OBSTACLE_NONE) {
        return idle ? OBSTACLE_NONE : OBSTACLE_IN_USE;
    }
    if (problem->travel.type == TRAVEL_MATRIX)
        obstacle = obstacle_by_detour(trips, trip, out, home, obstacle);
    if (obstacle != OBSTACLE_NONE)
        return obstacle;
    if (idle)
        return OBSTACLE_IDLE_BY_DETOUR;
    return has_room(trips, kind, trip->stop) ? OBSTACLE_IN_USE_BY_DETOUR : OBSTACLE_IN_USE;
}

/* No vehicle of the branch gets further than this. */
static enum obstacle obstacle_bound(struct trip_search *trips, const struct vehicle_branch *branch,
                                    const struct stop *stop)
{
    const struct problem *problem = trips->problem;
    struct trip trip = {.problem = problem, .vehicle = &branch->best_case, .stop = stop};
    enum obstacle obstacle = rules_obstacle_at_depot(&trip);
    if (obstacle != OBSTACLE_NONE)
        return obstacle;
    struct leg out = branch_leg_out(problem, branch, stop);
    struct leg home = branch_leg_home(problem, branch, stop);
    obstacle = obstacle_with(&trip, out, home);
    if (obstacle != OBSTACLE_NONE && problem->travel.type == TRAVEL_MATRIX)
        obstacle = obstacle_by_detour(trips, &trip, out, home, obstacle);
    return obstacle == OBSTACLE_NONE && !branch->has_idle ? OBSTACLE_IN_USE : obstacle;
}

struct search {
    struct trip_search *trips;
    int stop;
    int tries_left;
    struct attempt best;
};

/* Of two vehicles that are too small, the larger is the one to speak of. */
static bool gets_further(const struct search *search, enum obstacle obstacle,
                         const struct vehicle *vehicle)
{
    const struct attempt *best = &search->best;
    if (search->trips->cut_short && best->obstacle >= OBSTACLE_IN_USE_BY_DETOUR)
        return false; /* the reason is then the lack of time, whichever vehicle it is */
    if (obstacle != best->obstacle || obstacle != OBSTACLE_CAPACITY)
        return obstacle > best->obstacle;
    return vehicle->capacity[0] > best->trip.vehicle->capacity[0];
}

static struct attempt attempt_with(struct trip_search *trips, int kind, int stop)
{
    const struct problem *problem = trips->problem;
    struct attempt attempt = {.trip = {.problem = problem,
                                       .vehicle = &problem->vehicles[kind],
                                       .stop = &problem->stops[stop]}};
    attempt.obstacle = obstacle_on(trips, &attempt.trip, kind, stop);
    return attempt;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the count
static void search_branch(struct search *search, const struct vehicle_branch *branch)
{
    const struct problem *problem = search->trips->problem;
    const struct stop *stop = &problem->stops[search->stop];
    bool dear = search->trips->cut_short && search->best.obstacle == OBSTACLE_SKILLS;
    search->tries_left -= dear ? CUT_SHORT_SKILLS_COST : 1;
    if (search->tries_left < 0)
        return;
    enum obstacle bound = obstacle_bound(search->trips, branch, stop);
    if (!gets_further(search, bound, &branch->best_case))
        return;
    if (branch->halves) {
        int nearer = branch_leg_out(problem, &branch->halves[1], stop).distance <
                     branch_leg_out(problem, &branch->halves[0], stop).distance;
        search_branch(search, &branch->halves[nearer]);
        if (gets_further(search, bound, &branch->best_case))
            search_branch(search, &branch->halves[!nearer]);
        return;
    }
    for (int i = 0; i < branch->count && gets_further(search, bound, &branch->best_case); i++) {
        struct attempt attempt = attempt_with(search->trips, branch->kinds[i], search->stop);
        search->tries_left -= search->tries_left > 0;
        if (gets_further(search, attempt.obstacle, &problem->vehicles[branch->kinds[i]]))
            search->best = attempt;
    }
}

struct attempt trip_search_best(struct trip_search *trips, int stop)
{
    const struct vehicle_branch *root = trips->vehicles.branches;
    int first = root->halves ? trips->last_vehicle : 0;
    trips->direct_only = false;
    struct search search = {trips, stop, trips->tries_per_stop, attempt_with(trips, first, stop)};
    search_branch(&search, root);
    search.best.certain = search.tries_left >= 0;
    search.best.direct_only = trips->direct_only;
    trips->last_vehicle = (int)(search.best.trip.vehicle - trips->problem->vehicles);
    return search.best;
}

bool trip_search_init(struct trip_search *trips, const struct problem *problem,
                      const struct solution *solution, const int *used, int left_out,
                      bool cut_short)
{
    *trips = (struct trip_search){
        .problem = problem,
        .used = used,
        .lightest = calloc((size_t)problem->vehicle_count, sizeof *trips->lightest),
        .tries_per_stop = (int)fmax(LEAST_TRIES_PER_STOP, (double)TRIES_IN_ALL / left_out),
        .cut_short = cut_short,
    };
    if (!trips->lightest || !paths_init(&trips->paths, problem))
        return false;
    for (int r = 0; r < solution->route_count; r++) {
        const struct solution_route *route = &solution->routes[r];
        int64_t *lightest = trips->lightest[route->vehicle];
        for (int d = 0; d < problem->dimensions; d++)
            if (route->vehicle_index == 0 || route->load[d] < lightest[d])
                lightest[d] = route->load[d];
    }
    return vehicle_tree_init(&trips->vehicles, problem, used);
}

void trip_search_free(struct trip_search *trips)
{
    paths_free(&trips->paths);
    free(trips->lightest);
    vehicle_tree_free(&trips->vehicles);
}
