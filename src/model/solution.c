/* The checker. It takes time in proportion to the plan, and trusts nothing in it. */
#include "model/solution.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/amount.h"
#include "model/leg.h"
#include "model/reasons.h"

/* Marks the depot where a stop's index is expected. */
#define NO_STOP (-1)

struct check {
    const struct problem *problem;
    struct solution *solution;
    bool *served; /* by stop */
    int *used;    /* by kind of vehicle */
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
    struct violation violation = {.kind = kind, .route = solution->route_count, .stop = stop};
    va_list arguments;
    va_start(arguments, format);
    if (make_room_for_violation(check) && vasprintf(&violation.detail, format, arguments) >= 0)
        solution->violations[solution->violation_count++] = violation;
    else
        check->out_of_memory = true;
    va_end(arguments);
}

static const struct place *place_of(const struct problem *problem, int stop)
{
    return stop == NO_STOP ? &problem->depots[0] : &problem->stops[stop].place;
}

/* A leg without a road adds nothing, so that the totals stay numbers that can be written. */
static void drive(struct check *check, struct solution_route *route, int from, int to)
{
    const struct place *start = place_of(check->problem, from);
    const struct place *end = place_of(check->problem, to);
    struct leg leg = leg_between(&check->problem->travel, start, end);
    if (!isfinite(leg.distance)) {
        violate(check, VIOLATION_NO_ROAD, to == NO_STOP ? from : to,
                "There is no road from \"%s\" to \"%s\".", start->id.text, end->id.text);
        return;
    }
    route->distance += leg.distance;
    route->duration += leg.duration;
}

static void serve(struct check *check, struct solution_route *route, int index)
{
    const struct stop *stop = &check->problem->stops[index];
    route->visits[route->length++] = (struct solution_visit){index, route->duration};
    if (check->served[index])
        violate(check, VIOLATION_REPEATED_STOP, index, "Stop \"%s\" is visited more than once.",
                stop->place.id.text);
    check->served[index] = true;
    /* Only repeated stops can overflow a load. */
    for (int d = 0; d < check->problem->dimensions; d++)
        if (__builtin_add_overflow(route->load[d], stop->demand[d], &route->load[d]))
            route->load[d] = INT64_MAX;
}

static void check_vehicle(struct check *check, const struct solution_route *route)
{
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    if (route->vehicle_index >= vehicle->count)
        violate(check, VIOLATION_FLEET, NO_STOP,
                "The route needs vehicle number %d of \"%s\", but the fleet has only %d.",
                route->vehicle_index + 1, vehicle->id.text, vehicle->count);
    for (int d = 0; d < check->problem->dimensions; d++)
        if (route->load[d] > vehicle->capacity[d])
            violate(check, VIOLATION_CAPACITY, NO_STOP,
                    "The load of %s is more than the %s that \"%s\" carries.",
                    amount_in_words(route->load[d]).text,
                    amount_in_words(vehicle->capacity[d]).text, vehicle->id.text);
}

static void check_route(struct check *check, int vehicle, const int *stops, int length)
{
    struct solution *solution = check->solution;
    struct solution_route route = {
        .vehicle = vehicle,
        .vehicle_index = check->used[vehicle]++,
        .visits = &solution->visits[check->visit_count],
    };
    int last = NO_STOP;
    for (int i = 0; i < length; i++) {
        drive(check, &route, last, stops[i]);
        serve(check, &route, stops[i]);
        last = stops[i];
    }
    drive(check, &route, last, NO_STOP);
    check_vehicle(check, &route);
    route.cost = route.distance;

    check->visit_count += length;
    solution->routes[solution->route_count++] = route;
    solution->cost += route.cost;
    solution->distance += route.distance;
    solution->duration += route.duration;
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
        if (route->length > 0)
            check_route(check, route->vehicle, &plan->visits[route->first], route->length);
    }
    return !check->out_of_memory &&
           reasons_explain(check->problem, check->served, check->used, solution);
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
        .used = calloc((size_t)problem->vehicle_count + 1, sizeof *check.used),
    };
    bool done = check.solution && check.served && check.used && check_plan(&check, plan);
    free(check.served);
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
    };
    return names[kind];
}
