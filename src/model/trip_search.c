/* A branch and bound over the tree of vehicles. */
#include "model/trip_search.h"

#include <math.h>
#include <stdlib.h>

#include "model/drive.h"

/* So that explaining a plan stays quick beside solving it, even with 10,000 kinds of vehicle. */
#define TRIES_IN_ALL 2000000
#define LEAST_TRIES_PER_STOP 48

enum direction {
    OUTWARD,
    HOMEWARD,
};

/* Whether a road joins `near`, on the depot's side, and `far`. */
static bool has_road(const struct problem *problem, enum direction direction,
                     const struct place *near, const struct place *far)
{
    if (problem->travel.type != TRAVEL_MATRIX)
        return true;
    return isfinite(direction == OUTWARD ? leg_between(&problem->travel, near, far).distance
                                         : leg_between(&problem->travel, far, near).distance);
}

/* A breadth-first search within `order`: the stops found are in front of `found`, and only those
 * behind it are tried. So it looks at each stop once, and once more for each missing road. */
static void find_connected(const struct problem *problem, int depot, enum direction direction,
                           int *order, bool *connected)
{
    for (int i = 0; i < problem->stop_count; i++)
        order[i] = i;
    int found = 0;
    for (int next = -1; next < found; next++) {
        const struct place *near =
            next < 0 ? &problem->depots[depot] : &problem->stops[order[next]].place;
        for (int i = found; i < problem->stop_count; i++) {
            int stop = order[i];
            if (!has_road(problem, direction, near, &problem->stops[stop].place))
                continue;
            connected[stop] = true;
            order[i] = order[found];
            order[found++] = stop;
        }
    }
}

static bool is_connected(struct trip_search *trips, int depot, enum direction direction, int stop)
{
    const struct problem *problem = trips->problem;
    if (depot == END_OPEN ||
        has_road(problem, direction, &problem->depots[depot], &problem->stops[stop].place))
        return true;
    bool **connected = &trips->connected[2 * depot + (int)direction];
    if (!*connected && (*connected = calloc((size_t)problem->stop_count, sizeof(bool))))
        find_connected(problem, depot, direction, trips->order, *connected);
    trips->out_of_memory |= !*connected;
    return *connected && (*connected)[stop];
}

int64_t stop_peak_load(const struct stop *stop, int dimension)
{
    return stop->demand[dimension] > stop->pickup[dimension] ? stop->demand[dimension]
                                                             : stop->pickup[dimension];
}

int stop_overflow(const struct problem *problem, const struct vehicle *vehicle,
                  const struct stop *stop)
{
    for (int d = 0; d < problem->dimensions; d++)
        if (stop_peak_load(stop, d) > vehicle->capacity[d])
            return d;
    return -1;
}

static bool has_room(const struct trip_search *trips, int kind, const struct stop *stop)
{
    const struct vehicle *vehicle = &trips->problem->vehicles[kind];
    for (int d = 0; trips->used[kind] >= vehicle->count && d < trips->problem->dimensions; d++)
        if (stop_peak_load(stop, d) > vehicle->capacity[d] - trips->lightest[kind][d])
            return false;
    return true;
}

static enum obstacle obstacle_on(struct trip_search *trips, struct solution_route *route)
{
    const struct problem *problem = trips->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    const struct stop *stop = &problem->stops[route->visits->stop];
    if (missing_skill(problem, vehicle, stop))
        return OBSTACLE_SKILLS;
    if (stop_overflow(problem, vehicle, stop) >= 0)
        return OBSTACLE_CAPACITY;
    if (!is_connected(trips, vehicle->start, OUTWARD, route->visits->stop))
        return OBSTACLE_NO_WAY_THERE;
    if (!is_connected(trips, vehicle->end, HOMEWARD, route->visits->stop))
        return OBSTACLE_NO_WAY_BACK;
    drive_route(problem, route);
    if (exceeds(route->visits->arrival, stop_deadline(stop)))
        return OBSTACLE_WINDOW;
    if (exceeds(route->arrival, vehicle->shift.latest))
        return OBSTACLE_SHIFT;
    if (exceeds(route->distance, vehicle->max_distance))
        return OBSTACLE_DISTANCE;
    if (exceeds(route->duration, vehicle->max_duration))
        return OBSTACLE_DURATION;
    if (isinf(drive_leg(problem, route, 0).distance + drive_leg(problem, route, 1).distance))
        return has_room(trips, route->vehicle, stop) ? OBSTACLE_NO_DIRECT_ROAD : OBSTACLE_IN_USE;
    return trips->used[route->vehicle] < vehicle->count ? OBSTACLE_NONE : OBSTACLE_IN_USE;
}

/* No vehicle of the branch gets further than this. */
static enum obstacle obstacle_bound(const struct problem *problem,
                                    const struct vehicle_branch *branch, const struct stop *stop)
{
    const struct vehicle *best_case = &branch->best_case;
    if (missing_skill(problem, best_case, stop))
        return OBSTACLE_SKILLS;
    if (stop_overflow(problem, best_case, stop) >= 0)
        return OBSTACLE_CAPACITY;
    struct leg out = branch_leg_out(problem, branch, stop);
    double arrival = best_case->shift.earliest + out.duration;
    if (exceeds(arrival, stop_deadline(stop)))
        return OBSTACLE_WINDOW;
    struct leg home = branch_leg_home(problem, branch, stop);
    double start = stop->window_count > 0 ? fmax(arrival, stop->windows[0].earliest) : arrival;
    if (exceeds(start + stop->service + home.duration, best_case->shift.latest))
        return OBSTACLE_SHIFT;
    if (exceeds(out.distance + home.distance, best_case->max_distance))
        return OBSTACLE_DISTANCE;
    if (exceeds(out.duration + stop->service + home.duration, best_case->max_duration))
        return OBSTACLE_DURATION;
    return branch->has_idle ? OBSTACLE_NONE : OBSTACLE_IN_USE;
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
    if (obstacle != best->obstacle || obstacle != OBSTACLE_CAPACITY)
        return obstacle > best->obstacle;
    return vehicle->capacity[0] > search->trips->problem->vehicles[best->route.vehicle].capacity[0];
}

static struct attempt attempt_with(struct trip_search *trips, int kind, int stop)
{
    struct attempt attempt = {.route = {.vehicle = kind, .length = 1}, .visit.stop = stop};
    attempt.route.visits = &attempt.visit;
    attempt.obstacle = obstacle_on(trips, &attempt.route);
    attempt.route.visits = NULL;
    return attempt;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the count
static void search_branch(struct search *search, const struct vehicle_branch *branch)
{
    const struct problem *problem = search->trips->problem;
    const struct stop *stop = &problem->stops[search->stop];
    if (--search->tries_left < 0)
        return;
    enum obstacle bound = obstacle_bound(problem, branch, stop);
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

struct attempt best_attempt(struct trip_search *trips, int stop)
{
    const struct vehicle_branch *root = trips->vehicles.branches;
    int first = root->halves ? trips->last_vehicle : 0;
    struct search search = {trips, stop, trips->tries_per_stop, attempt_with(trips, first, stop)};
    search_branch(&search, root);
    search.best.certain = search.tries_left >= 0;
    trips->last_vehicle = search.best.route.vehicle;
    return search.best;
}

bool trip_search_init(struct trip_search *trips, const struct problem *problem,
                      const struct solution *solution, const int *used, int left_out)
{
    *trips = (struct trip_search){
        .problem = problem,
        .used = used,
        .lightest = calloc((size_t)problem->vehicle_count, sizeof *trips->lightest),
        .connected = calloc(2 * (size_t)problem->depot_count, sizeof(bool *)),
        .order = calloc((size_t)problem->stop_count, sizeof(int)),
        .tries_per_stop = (int)fmax(LEAST_TRIES_PER_STOP, (double)TRIES_IN_ALL / left_out),
    };
    if (!trips->lightest || !trips->connected || !trips->order)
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
    for (int i = 0; trips->connected && i < 2 * trips->problem->depot_count; i++)
        free(trips->connected[i]);
    free(trips->connected);
    free(trips->order);
    free(trips->lightest);
    vehicle_tree_free(&trips->vehicles);
}
