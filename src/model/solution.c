/* The checker. It takes time in proportion to the plan, and trusts nothing in it. */
#include "model/solution.h"

#include <stdlib.h>

#include "model/reasons.h"
#include "model/rules/rules.h"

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

/* Drives the route, whose visits have their stops, and adds it to the solution. */
static void add_route(struct check *check, struct solution_route route)
{
    struct solution *solution = check->solution;
    check->route = solution->route_count;
    drive_route(check->problem, &route);
    rules_check_route(check, &route);
    solution->routes[solution->route_count++] = route;
    solution->cost += route.cost;
    solution->distance += route.distance;
    solution->duration += route.duration;
}

/* `used` counts the routes of each kind of vehicle. */
static bool check_plan(struct check *check, const struct plan *plan, int *used)
{
    struct solution *solution = check->solution;
    solution->routes = calloc((size_t)plan->route_count + 1, sizeof *solution->routes);
    solution->visits = calloc((size_t)plan->visit_count + 1, sizeof *solution->visits);
    if (!solution->routes || !solution->visits)
        return false;
    struct solution_visit *visits = solution->visits;
    for (int r = 0; r < plan->route_count; r++) {
        const struct plan_route *route = &plan->routes[r];
        if (route->length == 0)
            continue;
        for (int at = 0; at < route->length; at++)
            visits[at].stop = plan->visits[route->first + at];
        add_route(check, (struct solution_route){.vehicle = route->vehicle,
                                                 .vehicle_index = used[route->vehicle]++,
                                                 .length = route->length,
                                                 .visits = visits});
        check->route_from[visits->stop] = r;
        visits += route->length;
    }
    check->route = -1;
    rules_check_plan(check, plan);
    return !check->out_of_memory &&
           reasons_explain(check->problem, check->served, used, plan->cut_short, solution);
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
    };
    int *used = calloc((size_t)problem->vehicle_count + 1, sizeof *used);
    bool done = check.solution && check.served && check.route_from && used &&
                check_plan(&check, plan, used);
    free(check.served);
    free(check.route_from);
    free(used);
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
    for (int i = 0; i < solution->route_count; i++) {
        free(solution->routes[i].pauses);
        free(solution->routes[i].geometry);
    }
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
        [VIOLATION_SHIPMENT] = "shipment",
        [VIOLATION_MAX_RIDE_TIME] = "max_ride_time",
        [VIOLATION_RELEASE] = "release",
        [VIOLATION_GROUP] = "group",
        [VIOLATION_MAX_TRAVEL_TIME] = "max_travel_time",
        [VIOLATION_BREAK] = "break",
        [VIOLATION_REST] = "rest",
        [VIOLATION_RELOAD] = "reload",
        [VIOLATION_RELATION] = "relation",
        [VIOLATION_INSERT_ONLY] = "insert_only",
        [VIOLATION_NOW] = "now",
        [VIOLATION_NOT_LOADED] = "not_loaded",
    };
    return names[kind];
}
