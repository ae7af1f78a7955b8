#include "model/locks.h"

#include <stdio.h>
#include <stdlib.h>

#include "model/history.h"

struct locking {
    const struct problem *problem;
    struct history history;
    bool *whole; /* by given route: it is to be tried whole */
    struct faults *faults;
};

static bool has_no_repeats(const struct locking *locking)
{
    const struct problem *problem = locking->problem;
    const struct plan *given = problem->routes;
    bool *seen = calloc((size_t)problem->stop_count + 1, sizeof *seen);
    bool ok = seen || faults_no_memory(locking->faults);
    for (int r = 0; seen && r < given->route_count; r++)
        for (int i = 0; i < given->routes[r].length; i++) {
            int stop = given->visits[given->routes[r].first + i];
            if (visit_is_reload(stop))
                continue;
            char pointer[48];
            if (seen[stop] && snprintf(pointer, sizeof pointer, "/routes/%d/stops", r) > 0)
                ok = faults_add(locking->faults, FAULT_INVALID, pointer,
                                "stop \"%s\" is in the routes more than once",
                                problem->stops[stop].place.id.text);
            seen[stop] = true;
        }
    free(seen);
    return ok;
}

/* The routes with locked visits, in their order. */
static struct solution *check_locked(const struct locking *locking)
{
    const struct plan *given = locking->problem->routes;
    struct plan *plan = plan_new(given->route_count, 2 * given->visit_count);
    if (!plan) {
        faults_no_memory(locking->faults);
        return NULL;
    }
    for (int r = 0; r < given->route_count; r++) {
        const struct plan_route *from = &given->routes[r];
        if (from->locked == 0)
            continue;
        plan_add_route(plan, from->vehicle);
        struct plan_route *route = &plan->routes[plan->route_count - 1];
        route->vehicle_index = locking->history.routes[r].vehicle_index;
        for (int i = 0; locking->whole[r] && i < from->length; i++)
            plan_add_visit(plan, given->visits[from->first + i]);
        if (!locking->whole[r])
            plan->visit_count += route->length = history_least_completion(
                &locking->history, locking->problem, r, &plan->visits[route->first]);
    }
    struct solution *solution = solution_check_routes(locking->problem, plan, locking->faults);
    plan_free(plan);
    return solution;
}

/* For each of the solution's routes, its first violation or NULL. The caller frees the list. */
static const char **first_violations(const struct solution *solution, struct faults *faults)
{
    const char **details = calloc((size_t)solution->route_count + 1, sizeof *details);
    if (!details)
        faults_no_memory(faults);
    for (int i = solution->violation_count - 1; details && i >= 0; i--)
        if (solution->violations[i].route >= 0)
            details[solution->violations[i].route] = solution->violations[i].detail;
    return details;
}

/* Tries whole the routes whose least completion fails. Of one that fails both ways, the least
 * completion's violation is the one to tell of. */
static bool hold_when_whole(struct locking *locking, const struct solution *least)
{
    const struct plan *given = locking->problem->routes;
    const char **before = first_violations(least, locking->faults);
    for (int r = 0, route = 0; before && r < given->route_count; r++)
        locking->whole[r] = given->routes[r].locked > 0 && before[route++];
    struct solution *mixed = before ? check_locked(locking) : NULL;
    const char **after = mixed ? first_violations(mixed, locking->faults) : NULL;
    bool hold = after != NULL;
    for (int r = 0, route = -1; after && r < given->route_count; r++) {
        if (given->routes[r].locked == 0 || !after[++route])
            continue;
        char pointer[48];
        snprintf(pointer, sizeof pointer, "/routes/%d/locked", r);
        hold = faults_add(locking->faults, FAULT_INVALID, pointer,
                          "the locked stops break a rule, so lock fewer or relax it: %s",
                          before[route] ? before[route] : after[route]);
    }
    free(before);
    free(after);
    solution_free(mixed);
    return hold;
}

bool locks_hold(const struct problem *problem, struct faults *faults)
{
    if (!problem_validate_routes(problem, faults))
        return false;
    if (!problem->routes)
        return true;
    struct locking locking = {
        .problem = problem,
        .whole = calloc((size_t)problem->routes->route_count + 1, sizeof *locking.whole),
        .faults = faults,
    };
    bool ready = history_init(&locking.history, problem) && locking.whole;
    if (!ready)
        faults_no_memory(faults);
    struct solution *least = ready && has_no_repeats(&locking) ? check_locked(&locking) : NULL;
    bool hold = least && (least->violation_count == 0 || hold_when_whole(&locking, least));
    solution_free(least);
    history_free(&locking.history, problem);
    free(locking.whole);
    return hold;
}
