/* The checker. It takes time in proportion to the plan, and trusts nothing in it. */
#include "model/solution.h"

#include <stdlib.h>
#include <string.h>

#include "model/numbering.h"
#include "model/objective.h"
#include "model/reasons.h"
#include "model/rules/rules.h"

static bool plan_matches(const struct problem *problem, const struct plan *plan)
{
    int64_t visits = 0;
    for (int r = 0; r < plan->route_count; r++) {
        const struct plan_route *route = &plan->routes[r];
        if (route->vehicle < 0 || route->vehicle >= problem->vehicle_count || route->first < 0 ||
            route->length < 0 || (int64_t)route->first + route->length > plan->visit_count ||
            (route->vehicle_index < ANY_INDEX && plan != problem->routes))
            return false;
        visits += route->length;
    }
    for (int i = 0; i < plan->visit_count; i++)
        if (plan->visits[i] < -problem->depot_count || plan->visits[i] >= problem->stop_count)
            return false;
    return plan->route_count >= 0 && visits <= plan->visit_count;
}

/* Drives the route, whose visits have their stops, and adds it to the solution. */
static bool add_route(struct check *check, struct solution_route route)
{
    struct solution *solution = check->solution;
    check->route = solution->route_count;
    if (!drive_route(check->driver, &route))
        return false;
    rules_check_route(check, &route);
    size_t size = (size_t)route.pause_count * sizeof *route.pauses;
    struct pause *pauses = size > 0 ? malloc(size) : NULL;
    if (size > 0 && !pauses)
        return false;
    route.pauses = size > 0 ? memcpy(pauses, route.pauses, size) : NULL;
    solution->routes[solution->route_count++] = route;
    solution->cost += route.cost;
    solution->distance += route.distance;
    solution->duration += route.duration;
    return true;
}

static bool add_routes(struct check *check, const struct plan *plan)
{
    struct solution *solution = check->solution;
    struct identity *identities = numbering_plan(check->problem, check->driver->history, plan);
    solution->routes = calloc((size_t)plan->route_count + 1, sizeof *solution->routes);
    solution->visits = calloc((size_t)plan->visit_count + 1, sizeof *solution->visits);
    bool done = identities && solution->routes && solution->visits;
    struct solution_visit *visits = solution->visits;
    for (int r = 0; done && r < plan->route_count; r++) {
        const struct plan_route *route = &plan->routes[r];
        if (route->length == 0)
            continue;
        for (int at = 0; at < route->length; at++)
            visits[at].stop = plan->visits[route->first + at];
        check->repeats_vehicle = identities[r].is_repeat;
        done =
            add_route(check, (struct solution_route){.vehicle = route->vehicle,
                                                     .vehicle_index = identities[r].vehicle_index,
                                                     .given = identities[r].given,
                                                     .length = route->length,
                                                     .visits = visits});
        visits += route->length;
    }
    free(identities);
    return done;
}

static bool check_plan(struct check *check, const struct plan *plan, bool with_reasons)
{
    const struct problem *problem = check->problem;
    bool has_groups = false;
    for (int i = 0; i < problem->stop_count; i++) {
        check->servings[i].route = NO_ROUTE;
        has_groups |= problem->stops[i].group != NULL;
    }
    if ((has_groups && !(check->groups = groups_new(problem))) || !add_routes(check, plan))
        return false;
    rules_check_plan(check);
    objective_add(check);
    return !check->out_of_memory && (!with_reasons || reasons_explain(check, plan->cut_short));
}

static struct solution *judge(const struct problem *problem, const struct plan *plan,
                              bool with_reasons, struct faults *faults)
{
    if (!plan_matches(problem, plan)) {
        faults_add(faults, FAULT_INTERNAL, NULL, "the plan does not belong to this problem");
        return NULL;
    }
    if (plan == problem->routes && !problem_validate_routes(problem, faults))
        return NULL;
    struct history history;
    struct driver driver = {0};
    struct check check = {
        .problem = problem,
        .driver = &driver,
        .ignores_given = plan == problem->routes,
        .solution = calloc(1, sizeof *check.solution),
        .servings = calloc((size_t)problem->stop_count + 1, sizeof *check.servings),
    };
    bool done = history_init(&history, problem) && driver_init(&driver, problem, &history) &&
                check.solution && check.servings && check_plan(&check, plan, with_reasons);
    history_free(&history, problem);
    driver_free(&driver);
    free(check.servings);
    free(check.groups);
    if (done)
        return check.solution;
    solution_free(check.solution);
    faults_no_memory(faults);
    return NULL;
}

struct solution *solution_check(const struct problem *problem, const struct plan *plan,
                                struct faults *faults)
{
    return judge(problem, plan, true, faults);
}

struct solution *solution_check_routes(const struct problem *problem, const struct plan *plan,
                                       struct faults *faults)
{
    return judge(problem, plan, false, faults);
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
