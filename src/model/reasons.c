/* Why a stop is left out. Each kind of vehicle tries to serve it alone, and the reason is the
 * obstacle that stopped the one that got furthest. If one meets none, the fleet is full. */
#include "model/reasons.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/amount.h"
#include "model/drive.h"
#include "model/times.h"

enum direction {
    OUTWARD,
    HOMEWARD,
};

/* In the order in which they are met. */
enum obstacle {
    OBSTACLE_SKILLS,
    OBSTACLE_CAPACITY,
    OBSTACLE_NO_WAY_THERE,
    OBSTACLE_NO_WAY_BACK,
    OBSTACLE_WINDOW,
    OBSTACLE_SHIFT,
    OBSTACLE_DISTANCE,
    OBSTACLE_DURATION,
    OBSTACLE_NO_DIRECT_ROAD,
    OBSTACLE_IN_USE,
    OBSTACLE_NONE,
};

struct inquiry {
    const struct problem *problem;
    const struct solution *solution;
    const int *used;
    bool **connected; /* by depot and direction, then stop: some path of roads joins the two */
    int *order;       /* scratch */
    bool out_of_memory;
};

/* A vehicle's trip to one stop. */
struct attempt {
    enum obstacle obstacle;
    struct solution_route route;
    struct solution_visit visit;
};

static const int64_t empty[MAX_DIMENSIONS];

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

static bool is_connected(struct inquiry *inquiry, int depot, enum direction direction, int stop)
{
    const struct problem *problem = inquiry->problem;
    if (depot == END_OPEN ||
        has_road(problem, direction, &problem->depots[depot], &problem->stops[stop].place))
        return true;
    bool **connected = &inquiry->connected[2 * depot + (int)direction];
    if (!*connected && (*connected = calloc((size_t)problem->stop_count, sizeof(bool))))
        find_connected(problem, depot, direction, inquiry->order, *connected);
    inquiry->out_of_memory |= !*connected;
    return *connected && (*connected)[stop];
}

static int64_t bulk(const struct stop *stop, int dimension)
{
    return stop->demand[dimension] > stop->pickup[dimension] ? stop->demand[dimension]
                                                             : stop->pickup[dimension];
}

/* The first dimension in which the stop does not fit on top of `load`, or -1. */
static int overflow(const struct problem *problem, int vehicle, const int64_t *load,
                    const struct stop *stop)
{
    for (int d = 0; d < problem->dimensions; d++)
        if (bulk(stop, d) > problem->vehicles[vehicle].capacity[d] - load[d])
            return d;
    return -1;
}

static bool has_room(const struct inquiry *inquiry, int vehicle, const struct stop *stop)
{
    if (inquiry->used[vehicle] < inquiry->problem->vehicles[vehicle].count)
        return true;
    for (int r = 0; r < inquiry->solution->route_count; r++) {
        const struct solution_route *route = &inquiry->solution->routes[r];
        if (route->vehicle == vehicle && overflow(inquiry->problem, vehicle, route->load, stop) < 0)
            return true;
    }
    return false;
}

static enum obstacle obstacle_on(struct inquiry *inquiry, struct solution_route *route)
{
    const struct problem *problem = inquiry->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    const struct stop *stop = &problem->stops[route->visits->stop];
    if (missing_skill(problem, vehicle, stop))
        return OBSTACLE_SKILLS;
    if (overflow(problem, route->vehicle, empty, stop) >= 0)
        return OBSTACLE_CAPACITY;
    if (!is_connected(inquiry, vehicle->start, OUTWARD, route->visits->stop))
        return OBSTACLE_NO_WAY_THERE;
    if (!is_connected(inquiry, vehicle->end, HOMEWARD, route->visits->stop))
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
        return has_room(inquiry, route->vehicle, stop) ? OBSTACLE_NO_DIRECT_ROAD : OBSTACLE_IN_USE;
    return inquiry->used[route->vehicle] < vehicle->count ? OBSTACLE_NONE : OBSTACLE_IN_USE;
}

/* Of two vehicles that are too small, the larger is the one to speak of. */
static bool gets_further(const struct problem *problem, const struct attempt *a,
                         const struct attempt *b)
{
    if (a->obstacle != b->obstacle || a->obstacle != OBSTACLE_CAPACITY)
        return a->obstacle > b->obstacle;
    return problem->vehicles[a->route.vehicle].capacity[0] >
           problem->vehicles[b->route.vehicle].capacity[0];
}

static struct attempt best_attempt(struct inquiry *inquiry, int stop)
{
    struct attempt best = {0};
    for (int vehicle = 0; vehicle < inquiry->problem->vehicle_count; vehicle++) {
        struct attempt attempt = {.route = {.vehicle = vehicle, .length = 1}, .visit.stop = stop};
        attempt.route.visits = &attempt.visit;
        attempt.obstacle = obstacle_on(inquiry, &attempt.route);
        attempt.route.visits = NULL;
        if (vehicle == 0 || gets_further(inquiry->problem, &attempt, &best))
            best = attempt;
    }
    return best;
}

__attribute__((format(printf, 3, 4))) static bool
because(struct unassigned *entry, enum reason reason, const char *format, ...)
{
    entry->reason = reason;
    va_list arguments;
    va_start(arguments, format);
    bool written = vasprintf(&entry->detail, format, arguments) >= 0;
    va_end(arguments);
    return written;
}

static bool explain_size(const struct problem *problem, int vehicle, struct unassigned *entry)
{
    const struct stop *stop = &problem->stops[entry->stop];
    int d = overflow(problem, vehicle, empty, stop);
    return because(
        entry, REASON_DEMAND_EXCEEDS_CAPACITY,
        "Its %s of %s is more than the %s that \"%s\" carries%s, and no other vehicle%s takes it. "
        "Split it into smaller stops, or use a larger vehicle.",
        stop->demand[d] == bulk(stop, d) ? "demand" : "pickup", amount_in_words(bulk(stop, d)).text,
        amount_in_words(problem->vehicles[vehicle].capacity[d]).text,
        problem->vehicles[vehicle].id.text, dimension_in_words(problem, d).text,
        stop->skills.count > 0 ? " with its skills" : "");
}

static bool explain_rule(const struct problem *problem, const struct attempt *attempt,
                         struct unassigned *entry)
{
    const struct stop *stop = &problem->stops[entry->stop];
    const struct solution_route *route = &attempt->route;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    if (attempt->obstacle == OBSTACLE_WINDOW)
        return because(entry, REASON_TIME_WINDOW,
                       "No suitable vehicle gets there in time. Going straight there, \"%s\" "
                       "arrives at %s, but its "
                       "last window ends at %s. Extend the window, or start a shift earlier.",
                       vehicle->id.text, time_in_words(problem, attempt->visit.arrival).text,
                       time_in_words(problem, stop_deadline(stop)).text);
    if (attempt->obstacle == OBSTACLE_SHIFT)
        return because(entry,
                       attempt->visit.waiting > 0 || route->departure > vehicle->shift.earliest
                           ? REASON_TIME_WINDOW
                           : REASON_ROUTE_LIMIT,
                       "Serving it alone, \"%s\" would finish at %s, but its shift ends at %s. "
                       "Lengthen the shift%s.",
                       vehicle->id.text, time_in_words(problem, route->arrival).text,
                       time_in_words(problem, vehicle->shift.latest).text,
                       stop->window_count > 0 ? ", or move the stop's window" : "");
    bool too_far = attempt->obstacle == OBSTACLE_DISTANCE;
    return because(entry, REASON_ROUTE_LIMIT,
                   "Serving it alone takes %.10g, but \"%s\" has a %s of %.10g. Raise that, or "
                   "serve it from a nearer depot.",
                   too_far ? route->distance : route->duration, vehicle->id.text,
                   too_far ? "max_distance" : "max_duration",
                   too_far ? vehicle->max_distance : vehicle->max_duration);
}

static bool explain(struct inquiry *inquiry, struct unassigned *entry)
{
    const struct problem *problem = inquiry->problem;
    const struct stop *stop = &problem->stops[entry->stop];
    struct attempt best = best_attempt(inquiry, entry->stop);
    const struct vehicle *vehicle = &problem->vehicles[best.route.vehicle];
    best.route.visits = &best.visit;
    bool there = best.obstacle != OBSTACLE_NO_WAY_THERE;
    switch (best.obstacle) {
    case OBSTACLE_SKILLS:
        return because(entry, REASON_SKILLS,
                       "No vehicle has all of its skills; \"%s\" lacks \"%s\". Give a vehicle what "
                       "is missing, or add one.",
                       vehicle->id.text, missing_skill(problem, vehicle, stop));
    case OBSTACLE_CAPACITY:
        return explain_size(problem, best.route.vehicle, entry);
    case OBSTACLE_NO_WAY_THERE:
    case OBSTACLE_NO_WAY_BACK:
        return because(entry, REASON_UNREACHABLE,
                       "No roads lead from %s, even through other stops. Check its address, and "
                       "its %s of the matrix.",
                       there ? "it back to the depot" : "the depot to it",
                       there ? "row" : "column");
    case OBSTACLE_NO_DIRECT_ROAD:
        return because(entry, REASON_UNREACHABLE,
                       "A vehicle has room for it, but it has no direct road %s the depot, and no "
                       "route through other "
                       "stops was found that can take it. Add the missing roads to the matrix.",
                       isinf(drive_leg(problem, &best.route, 0).distance) ? "from" : "to");
    case OBSTACLE_IN_USE:
        return because(entry, REASON_FLEET_FULL,
                       "Every vehicle that could serve it is in use, and no way was found to add "
                       "it to a route. Add a "
                       "vehicle like \"%s\", raise its priority, or move a stop to another day.",
                       vehicle->id.text);
    case OBSTACLE_NONE:
        return because(entry, REASON_FLEET_FULL,
                       "The plan leaves it out, although a vehicle is idle. Give it a route of its "
                       "own on \"%s\", or solve again.",
                       vehicle->id.text);
    default:
        return explain_rule(problem, &best, entry);
    }
}

bool reasons_explain(const struct problem *problem, const bool *served, const int *used,
                     struct solution *solution)
{
    size_t stops = (size_t)problem->stop_count;
    size_t left_out = 0;
    for (size_t i = 0; i < stops; i++)
        left_out += !served[i];
    if (left_out == 0)
        return true;

    struct inquiry inquiry = {
        .problem = problem,
        .solution = solution,
        .used = used,
        .connected = calloc(2 * (size_t)problem->depot_count, sizeof(bool *)),
        .order = calloc(stops, sizeof(int)),
    };
    solution->unassigned = calloc(left_out, sizeof *solution->unassigned);
    bool done = inquiry.connected && inquiry.order && solution->unassigned;
    for (int i = 0; done && i < problem->stop_count; i++) {
        struct unassigned entry = {.stop = i};
        if (!served[i] && (done = explain(&inquiry, &entry)))
            solution->unassigned[solution->unassigned_count++] = entry;
    }
    for (int i = 0; inquiry.connected && i < 2 * problem->depot_count; i++)
        free(inquiry.connected[i]);
    free(inquiry.connected);
    free(inquiry.order);
    return done && !inquiry.out_of_memory;
}

const char *reason_name(enum reason reason)
{
    static const char *const names[] = {
        [REASON_DEMAND_EXCEEDS_CAPACITY] = "demand_exceeds_capacity",
        [REASON_FLEET_FULL] = "fleet_full",
        [REASON_UNREACHABLE] = "unreachable",
        [REASON_TIME_WINDOW] = "time_window",
        [REASON_SKILLS] = "skills",
        [REASON_ROUTE_LIMIT] = "route_limit",
    };
    return names[reason];
}
