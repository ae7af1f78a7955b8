/* The checker. It takes time in proportion to the plan, and trusts nothing in it. */
#include "model/solution.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/amount.h"
#include "model/drive.h"
#include "model/reasons.h"
#include "model/times.h"

/* Marks the depot where a stop's index is expected. */
#define NO_STOP (-1)

struct check {
    const struct problem *problem;
    struct solution *solution;
    bool *served;    /* by stop */
    int *route_from; /* by stop: the plan's route that begins with it, or else any */
    int *used;       /* by kind of vehicle */
    int visit_count;
    int violation_room;
    bool out_of_memory;
};

static bool plan_matches(const struct problem *problem, const struct plan *plan)
{
    int64_t visits = 0;
    for (int r = 0; r < plan->route_count; r++) {
        const struct plan_route *route = &plan->routes[r];
        if (route->vehicle < 0 || route->vehicle >= problem->vehicle_count || route->first < 0 ||
            route->length < 0 || (int64_t)route->first + route->length > plan->visit_count)
            return false;
        visits += route->length;
    }
    for (int i = 0; i < plan->visit_count; i++)
        if (plan->visits[i] < 0 || plan->visits[i] >= problem->stop_count)
            return false;
    return plan->route_count >= 0 && visits <= plan->visit_count;
}

static bool make_room_for_violation(struct check *check)
{
    struct solution *solution = check->solution;
    if (solution->violation_count < check->violation_room)
        return true;
    if (check->violation_room > INT_MAX / 4)
        return false;
    int room = 2 * check->violation_room + 8;
    struct violation *grown = realloc(solution->violations, (size_t)room * sizeof *grown);
    if (!grown)
        return false;
    solution->violations = grown;
    check->violation_room = room;
    return true;
}

/* Notes a violation on the route that is being driven. */
__attribute__((format(printf, 4, 5))) static void
violate(struct check *check, enum violation_kind kind, int stop, const char *format, ...)
{
    struct solution *solution = check->solution;
    struct violation violation = {
        .kind = kind, .route = kind == VIOLATION_LOCKED ? -1 : solution->route_count, .stop = stop};
    va_list arguments;
    va_start(arguments, format);
    if (make_room_for_violation(check) && vasprintf(&violation.detail, format, arguments) >= 0)
        solution->violations[solution->violation_count++] = violation;
    else
        check->out_of_memory = true;
    va_end(arguments);
}

static void check_legs(struct check *check, const struct solution_route *route)
{
    const struct problem *problem = check->problem;
    for (int at = 0; problem->travel.type == TRAVEL_MATRIX && at <= route->length; at++)
        if (!isfinite(drive_leg(problem, route, at).distance))
            violate(check, VIOLATION_NO_ROAD, route->visits[at - (at == route->length)].stop,
                    "There is no road from \"%s\" to \"%s\".",
                    drive_place(problem, route, at - 1)->id.text,
                    drive_place(problem, route, at)->id.text);
}

static void check_visit(struct check *check, const struct vehicle *vehicle,
                        const struct solution_visit *visit)
{
    const struct problem *problem = check->problem;
    const struct stop *stop = &problem->stops[visit->stop];
    const char *id = stop->place.id.text;
    if (check->served[visit->stop])
        violate(check, VIOLATION_REPEATED_STOP, visit->stop,
                "Stop \"%s\" is visited more than once.", id);
    check->served[visit->stop] = true;
    if (exceeds(visit->arrival, stop_deadline(stop)))
        violate(check, VIOLATION_TIME_WINDOW, visit->stop,
                "Stop \"%s\" is reached at %s, but its last window ends at %s.", id,
                time_in_words(problem, visit->arrival).text,
                time_in_words(problem, stop_deadline(stop)).text);
    const char *skill = missing_skill(problem, vehicle, stop);
    if (skill)
        violate(check, VIOLATION_SKILLS, visit->stop,
                "Stop \"%s\" needs the skill \"%s\", which \"%s\" lacks.", id, skill,
                vehicle->id.text);
}

/* One violation, where the load is largest. */
static void check_load(struct check *check, const struct solution_route *route, int dimension)
{
    const struct problem *problem = check->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    int64_t most = route->load[dimension];
    int stop = NO_STOP;
    for (int at = 0; at < route->length; at++)
        if (route->visits[at].load[dimension] > most) {
            most = route->visits[at].load[dimension];
            stop = route->visits[at].stop;
        }
    if (most > vehicle->capacity[dimension])
        violate(check, VIOLATION_CAPACITY, stop,
                "The load of %s%s is more than the %s that \"%s\" carries%s.",
                amount_in_words(most).text, stop == NO_STOP ? "" : " after this stop's pickup",
                amount_in_words(vehicle->capacity[dimension]).text, vehicle->id.text,
                dimension_in_words(problem, dimension).text);
}

static void check_limits(struct check *check, const struct solution_route *route)
{
    const struct problem *problem = check->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    const char *id = vehicle->id.text;
    if (route->vehicle_index >= vehicle->count)
        violate(check, VIOLATION_FLEET, NO_STOP,
                "The route needs vehicle number %d of \"%s\", but the fleet has only %d.",
                route->vehicle_index + 1, id, vehicle->count);
    if (exceeds(route->arrival, vehicle->shift.latest))
        violate(check, VIOLATION_SHIFT, NO_STOP,
                "The route ends at %s, but the shift of \"%s\" ends at %s.",
                time_in_words(problem, route->arrival).text, id,
                time_in_words(problem, vehicle->shift.latest).text);
    if (exceeds(route->duration, vehicle->max_duration))
        violate(check, VIOLATION_MAX_DURATION, NO_STOP,
                "The route takes %.10g, but \"%s\" has a max_duration of %.10g.", route->duration,
                id, vehicle->max_duration);
    if (exceeds(route->distance, vehicle->max_distance))
        violate(check, VIOLATION_MAX_DISTANCE, NO_STOP,
                "The route is %.10g long, but \"%s\" has a max_distance of %.10g.", route->distance,
                id, vehicle->max_distance);
    if (route->length > vehicle->max_stops)
        violate(check, VIOLATION_MAX_STOPS, NO_STOP,
                "The route has %d stops, but \"%s\" has a max_stops of %d.", route->length, id,
                vehicle->max_stops);
}

static void check_route(struct check *check, int vehicle, const int *stops, int length)
{
    const struct problem *problem = check->problem;
    struct solution *solution = check->solution;
    struct solution_route route = {
        .vehicle = vehicle,
        .vehicle_index = check->used[vehicle]++,
        .length = length,
        .visits = &solution->visits[check->visit_count],
    };
    for (int at = 0; at < length; at++)
        route.visits[at].stop = stops[at];
    drive_route(problem, &route);
    check_legs(check, &route);
    for (int at = 0; at < length; at++)
        check_visit(check, &problem->vehicles[vehicle], &route.visits[at]);
    check_limits(check, &route);
    for (int d = 0; d < problem->dimensions; d++)
        check_load(check, &route, d);

    check->visit_count += length;
    solution->routes[solution->route_count++] = route;
    solution->cost += route.cost;
    solution->distance += route.distance;
    solution->duration += route.duration;
}

static void check_lock(struct check *check, const struct plan *plan, const struct plan_route *given)
{
    const struct problem *problem = check->problem;
    const int *locked = &problem->routes->visits[given->first];
    const struct plan_route *route = &plan->routes[check->route_from[locked[0]]];
    if (plan->route_count > 0 && route->vehicle == given->vehicle &&
        route->length >= given->locked &&
        memcmp(&plan->visits[route->first], locked, (size_t)given->locked * sizeof *locked) == 0)
        return;
    violate(check, VIOLATION_LOCKED, locked[0],
            "No route of \"%s\" begins with its %d locked stops.",
            problem->vehicles[given->vehicle].id.text, given->locked);
}

static bool check_plan(struct check *check, const struct plan *plan)
{
    struct solution *solution = check->solution;
    solution->routes = calloc((size_t)plan->route_count + 1, sizeof *solution->routes);
    solution->visits = calloc((size_t)plan->visit_count + 1, sizeof *solution->visits);
    if (!solution->routes || !solution->visits)
        return false;
    for (int r = 0; r < plan->route_count; r++) {
        const struct plan_route *route = &plan->routes[r];
        if (route->length == 0)
            continue;
        check_route(check, route->vehicle, &plan->visits[route->first], route->length);
        check->route_from[plan->visits[route->first]] = r;
    }
    const struct plan *given = check->problem->routes;
    for (int r = 0; given && r < given->route_count; r++)
        if (given->routes[r].locked > 0)
            check_lock(check, plan, &given->routes[r]);
    return !check->out_of_memory &&
           reasons_explain(check->problem, check->served, check->used, plan->cut_short, solution);
}

struct solution *solution_check(const struct problem *problem, const struct plan *plan,
                                struct faults *faults)
{
    if (!plan_matches(problem, plan)) {
        faults_add(faults, FAULT_INTERNAL, NULL, "the plan does not belong to this problem");
        return NULL;
    }
    struct check check = {
        .problem = problem,
        .solution = calloc(1, sizeof *check.solution),
        .served = calloc((size_t)problem->stop_count + 1, sizeof *check.served),
        .route_from = calloc((size_t)problem->stop_count + 1, sizeof *check.route_from),
        .used = calloc((size_t)problem->vehicle_count + 1, sizeof *check.used),
    };
    bool done = check.solution && check.served && check.route_from && check.used &&
                check_plan(&check, plan);
    free(check.served);
    free(check.route_from);
    free(check.used);
    if (done)
        return check.solution;
    solution_free(check.solution);
    faults_no_memory(faults);
    return NULL;
}

void solution_free(struct solution *solution)
{
    if (!solution)
        return;
    for (int i = 0; i < solution->unassigned_count; i++)
        free(solution->unassigned[i].detail);
    for (int i = 0; i < solution->violation_count; i++)
        free(solution->violations[i].detail);
    for (int i = 0; i < solution->route_count; i++)
        free(solution->routes[i].geometry);
    free(solution->routes);
    free(solution->visits);
    free(solution->unassigned);
    free(solution->violations);
    free(solution);
}

const char *violation_name(enum violation_kind kind)
{
    static const char *const names[] = {
        [VIOLATION_CAPACITY] = "capacity",
        [VIOLATION_FLEET] = "fleet",
        [VIOLATION_NO_ROAD] = "no_road",
        [VIOLATION_REPEATED_STOP] = "repeated_stop",
        [VIOLATION_TIME_WINDOW] = "time_window",
        [VIOLATION_SHIFT] = "shift",
        [VIOLATION_SKILLS] = "skills",
        [VIOLATION_MAX_DURATION] = "max_duration",
        [VIOLATION_MAX_DISTANCE] = "max_distance",
        [VIOLATION_MAX_STOPS] = "max_stops",
        [VIOLATION_LOCKED] = "locked",
    };
    return names[kind];
}
