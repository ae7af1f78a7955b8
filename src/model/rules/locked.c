/* The locked stops of the request's routes stay first, on their kind of vehicle. */
#include <string.h>

#include "model/rules/rules.h"

static void check_lock(struct check *check, const struct plan *plan, const struct plan_route *given)
{
    const struct problem *problem = check->problem;
    const int *locked = &problem->routes->visits[given->first];
    const struct plan_route *route = &plan->routes[check->route_from[locked[0]]];
    if (plan->route_count > 0 && route->vehicle == given->vehicle &&
        route->length >= given->locked &&
        memcmp(&plan->visits[route->first], locked, (size_t)given->locked * sizeof *locked) == 0)
        return;
    rule_violate(check, VIOLATION_LOCKED, locked[0],
                 "No route of \"%s\" begins with its %d locked stops.",
                 problem->vehicles[given->vehicle].id.text, given->locked);
}

void locked_check(struct check *check, const struct plan *plan)
{
    const struct plan *given = check->problem->routes;
    for (int r = 0; given && r < given->route_count; r++)
        if (given->routes[r].locked > 0)
            check_lock(check, plan, &given->routes[r]);
}
