/* The locked visits of the request's routes stay first, on their kind of vehicle; on the very same
 * vehicle, if the request names it or it has left. */
#include "model/rules/rules.h"

static bool is_kept(const struct check *check, int r)
{
    const struct plan *plan = check->problem->routes;
    const struct plan_route *given = &plan->routes[r];
    const int *locked = &plan->visits[given->first];
    if (visit_is_reload(locked[0]) || check->servings[locked[0]].route == NO_ROUTE)
        return false;
    const struct solution_route *route = &check->solution->routes[check->servings[locked[0]].route];
    bool any_of_kind =
        given->vehicle_index == ANY_INDEX && !check->driver->history->routes[r].has_left;
    bool kept = route->vehicle == given->vehicle && route->length >= given->locked &&
                (any_of_kind || route->given == r);
    for (int at = 0; kept && at < given->locked; at++)
        kept = route->visits[at].stop == locked[at];
    return kept;
}

void locked_check(struct check *check)
{
    const struct problem *problem = check->problem;
    const struct plan *plan = problem->routes;
    if (check->ignores_given)
        return;
    for (int r = 0; plan && r < plan->route_count; r++) {
        const struct plan_route *given = &plan->routes[r];
        if (given->locked > 0 && !is_kept(check, r))
            rule_violate(check, VIOLATION_LOCKED, plan->visits[given->first],
                         "No route of \"%s\" begins with its %d locked stops.",
                         problem->vehicles[given->vehicle].id.text, given->locked);
    }
}
