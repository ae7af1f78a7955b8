/* A branch and bound over the tree of vehicles. */
#include "model/trip_search.h"

#include <math.h>
#include <stdlib.h>

/* So that explaining a plan stays quick beside solving it, even with 10,000 kinds of vehicle. */
#define TRIES_IN_ALL 2000000
#define LEAST_TRIES_PER_STOP 48
/* The tree is of little help in finding rare skills, and a run that was cut short is already late.
 * So where any vehicle will do, a try counts this many times until one has the skills. */
#define HURRIED_SKILLS_COST 12
/* Some 20,000 trips with a break. */
#define VISITS_IN_ALL 200000

static bool has_room(const struct trip_search *trips, int kind, const struct stop *stop)
{
    const struct vehicle *vehicle = &trips->problem->vehicles[kind];
    for (int d = 0; !vehicle->reloads.allowed && d < trips->problem->dimensions; d++)
        if (stop_peak_load(stop, d) > vehicle->capacity[d] - trips->lightest[kind][d])
            return false;
    return true;
}

static enum obstacle obstacle_with(struct trip *trip, const struct trip_legs *legs)
{
    trip_measure(trip, legs);
    return rules_obstacle_on_way(trip);
}

/* A matrix need not obey the triangle inequality, so a way through other stops may be shorter than
 * these legs. False if that was too much work to find out. */
static bool shorten(struct trip_search *trips, const struct trip *trip, struct trip_legs *legs)
{
    struct paths *paths = &trips->paths;
    bool known = paths_shorten(paths, trip->vehicle, OUTWARD, trip->stop, &legs->out) &&
                 paths_shorten(paths, trip->vehicle, HOMEWARD, trip->last, &legs->home) &&
                 paths_shorten_ride(paths, trip->vehicle, trip->stop, &legs->ride);
    trips->direct_only |= !known;
    return known;
}

/* What the best detours meet, for a trip that has no direct road or meets `direct` on it. */
static enum obstacle obstacle_by_detour(struct trip_search *trips, struct trip *trip,
                                        struct trip_legs legs, enum obstacle direct)
{
    if (vehicle_travel(trip->problem, trip->vehicle)->type != TRAVEL_MATRIX ||
        !shorten(trips, trip, &legs))
        return direct;
    struct trip detour = *trip;
    detour.by_detour = true;
    enum obstacle obstacle = obstacle_with(&detour, &legs);
    if (obstacle != direct)
        *trip = detour;
    return obstacle;
}

static bool has_pauses(const struct vehicle *vehicle)
{
    return vehicle->break_count > 0 || vehicle->rest.after_travel < INFINITY;
}

static void put_together(struct trip_search *trips, const struct trip *trip)
{
    const struct problem *problem = trips->problem;
    trial_begin(&trips->trial,
                &(struct solution_route){.vehicle = (int)(trip->vehicle - problem->vehicles),
                                         .given = NO_ROUTE});
    trial_add_whole(&trips->trial, (int)(trip->stop - problem->stops));
}

/* For a trip whose figures keep the rules. Those leave out pauses and any waiting that counts, and
 * take the nearest reload for granted. */
static bool has_timetable(struct trip_search *trips, const struct trip *trip)
{
    const struct vehicle *vehicle = trip->vehicle;
    bool waiting_counts = trip->last != trip->stop && trip->waiting > 0 &&
                          (trip->stop->limits_ride || vehicle->max_duration < INFINITY);
    if (!has_pauses(vehicle) && !waiting_counts &&
        !(trip->stop->release > 0 && vehicle->reloads.allowed))
        return true;
    if (trips->trial.work_left < 0) {
        trips->untried = true;
        return true;
    }
    put_together(trips, trip);
    return trial_passes(&trips->trial);
}

static enum obstacle obstacle_on(struct trip_search *trips, struct trip *trip, int kind)
{
    const struct vehicle *vehicle = trip->vehicle;
    enum obstacle obstacle = rules_obstacle_at_depot(trip);
    if (obstacle != OBSTACLE_NONE)
        return obstacle;
    struct trip_legs legs = {depot_leg(trip->problem, vehicle, OUTWARD, trip->stop),
                             trip_direct_ride(trip),
                             depot_leg(trip->problem, vehicle, HOMEWARD, trip->last)};
    bool idle = trips->fleet[kind].used < vehicle->count;
    trip->no_direct_road = isinf(legs.out.distance + legs.ride.distance + legs.home.distance);
    if (trip->no_direct_road) {
        trip->no_way_there = !paths_connect(&trips->paths, vehicle, OUTWARD, trip->stop);
        trip->no_way_back = !paths_connect(&trips->paths, vehicle, HOMEWARD, trip->last);
        if (roads_blocks(trip))
            return OBSTACLE_ROADS;
    }
    if (trips->fleet[kind].left >= vehicle->count)
        return OBSTACLE_HAS_LEFT;
    if (!trip->no_direct_road && (obstacle = obstacle_with(trip, &legs)) == OBSTACLE_NONE) {
        if (!has_timetable(trips, trip))
            return OBSTACLE_TIMETABLE;
        return idle && !trips->untried ? OBSTACLE_NONE : OBSTACLE_IN_USE;
    }
    if ((obstacle = obstacle_by_detour(trips, trip, legs, obstacle)) != OBSTACLE_NONE)
        return obstacle;
    if (idle)
        return OBSTACLE_IDLE_BY_DETOUR;
    return has_room(trips, kind, trip->stop) ? OBSTACLE_IN_USE_BY_DETOUR : OBSTACLE_IN_USE;
}

/* No vehicle of the branch gets further than this. */
static enum obstacle obstacle_bound(struct trip_search *trips, const struct vehicle_branch *branch,
                                    int stop)
{
    struct trip trip = trip_new(trips->problem, &branch->best_case, stop);
    trip.is_best_case = true;
    enum obstacle obstacle = rules_obstacle_at_depot(&trip);
    if (obstacle != OBSTACLE_NONE)
        return obstacle;
    if (!branch->has_any_at_start)
        return OBSTACLE_HAS_LEFT;
    struct trip_legs legs = branch_legs(branch, &trip);
    if ((obstacle = obstacle_with(&trip, &legs)) != OBSTACLE_NONE)
        obstacle = obstacle_by_detour(trips, &trip, legs, obstacle);
    return obstacle == OBSTACLE_NONE && !branch->has_idle ? OBSTACLE_IN_USE : obstacle;
}

struct search {
    struct trip_search *trips;
    int stop;
    bool any_will_do;
    int tries_left;
    struct attempt best;
};

/* Of two vehicles that are too small, the larger is the one to speak of. */
static bool gets_further(const struct search *search, enum obstacle obstacle,
                         const struct vehicle *vehicle)
{
    const struct attempt *best = &search->best;
    if ((search->any_will_do || search->trips->untried) &&
        best->obstacle >= OBSTACLE_IN_USE_BY_DETOUR)
        return false;
    if (obstacle != best->obstacle || obstacle != OBSTACLE_CAPACITY)
        return obstacle > best->obstacle;
    return vehicle->capacity[0] > best->trip.vehicle->capacity[0];
}

static struct attempt attempt_with(struct trip_search *trips, int kind, int stop)
{
    const struct problem *problem = trips->problem;
    struct attempt attempt = {.trip = trip_new(problem, &problem->vehicles[kind], stop)};
    attempt.obstacle = obstacle_on(trips, &attempt.trip, kind);
    return attempt;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the count
static void search_branch(struct search *search, const struct vehicle_branch *branch)
{
    const struct problem *problem = search->trips->problem;
    const struct stop *stop = &problem->stops[search->stop];
    bool dear = search->any_will_do && search->best.obstacle == OBSTACLE_SKILLS;
    search->tries_left -= dear ? HURRIED_SKILLS_COST : 1;
    if (search->tries_left < 0)
        return;
    enum obstacle bound = obstacle_bound(search->trips, branch, search->stop);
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

struct attempt trip_search_best(struct trip_search *trips, int stop, bool any_will_do)
{
    const struct vehicle_branch *root = trips->vehicles.branches;
    int first = root->halves ? trips->last_vehicle : 0;
    trips->direct_only = trips->untried = false;
    struct search search = {trips, stop, any_will_do, trips->tries_per_stop,
                            attempt_with(trips, first, stop)};
    search_branch(&search, root);
    search.best.certain = search.tries_left >= 0 && !trips->untried;
    search.best.direct_only = trips->direct_only;
    trips->last_vehicle = (int)(search.best.trip.vehicle - trips->problem->vehicles);
    return search.best;
}

bool trip_search_explain(struct trip_search *trips, const struct attempt *best,
                         struct unassigned *entry)
{
    const struct vehicle *vehicle = best->trip.vehicle;
    if (best->obstacle != OBSTACLE_TIMETABLE)
        return rules_explain(best->obstacle, &best->trip, entry) &&
               (!best->direct_only || best->obstacle <= OBSTACLE_ROADS ||
                rule_explain_more(entry, "Detours through other stops were too many to try."));
    static const char *const pauses[2][2] = {
        {"", " and takes its rest"},
        {" and takes its breaks", " and takes its breaks and its rest"}};
    put_together(trips, &best->trip);
    return rule_explain(entry, REASON_ROUTE_LIMIT,
                        "Serving it alone, \"%s\" has no timetable that keeps every rule%s.",
                        vehicle->id.text,
                        pauses[vehicle->break_count > 0][vehicle->rest.after_travel < INFINITY]) &&
           trial_explain(&trips->trial, entry) && rule_explain_hold(&best->trip, entry);
}

static void count_fleet(struct trip_search *trips, const struct check *check)
{
    const struct plan *given = trips->problem->routes;
    const struct route_history *pasts = check->driver->history->routes;
    for (int r = 0; r < check->solution->route_count; r++) {
        const struct solution_route *route = &check->solution->routes[r];
        struct availability *kind = &trips->fleet[route->vehicle];
        int64_t *lightest = trips->lightest[route->vehicle];
        if (route->given != NO_ROUTE && pasts[route->given].has_left)
            continue;
        for (int d = 0; d < trips->problem->dimensions; d++)
            if (kind->used == 0 || route->load[d] < lightest[d])
                lightest[d] = route->load[d];
        kind->used++;
    }
    for (int r = 0; given && r < given->route_count; r++) {
        trips->fleet[given->routes[r].vehicle].used += pasts[r].has_left;
        trips->fleet[given->routes[r].vehicle].left += pasts[r].has_left;
    }
}

bool trip_search_init(struct trip_search *trips, const struct check *check)
{
    const struct problem *problem = check->problem;
    *trips = (struct trip_search){
        .problem = problem,
        .fleet = calloc((size_t)problem->vehicle_count, sizeof *trips->fleet),
        .lightest = calloc((size_t)problem->vehicle_count, sizeof *trips->lightest),
        .tries_per_stop = (int)fmax(LEAST_TRIES_PER_STOP,
                                    (double)TRIES_IN_ALL / check->solution->unassigned_count),
        .trial = trial_new(check->driver, VISITS_IN_ALL),
    };
    trips->trial.ignores_given = true;
    if (!trips->fleet || !trips->lightest || !paths_init(&trips->paths, problem))
        return false;
    count_fleet(trips, check);
    return vehicle_tree_init(&trips->vehicles, problem, trips->fleet);
}

void trip_search_free(struct trip_search *trips)
{
    paths_free(&trips->paths);
    free(trips->fleet);
    free(trips->lightest);
    trial_free(&trips->trial);
    vehicle_tree_free(&trips->vehicles);
}
