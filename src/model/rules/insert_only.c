/* With objective.insert_only, the given stops that are served keep their vehicle and their order.
 */
#include "model/rules/rules.h"

void insert_only_check(struct check *check, const struct solution_route *route)
{
    const struct problem *problem = check->problem;
    if (!problem->objective.insert_only || check->ignores_given)
        return;
    int last = -1;
    for (int at = 0; at < route->length; at++) {
        int index = route->visits[at].stop;
        const struct stop *stop = visit_stop(problem, index);
        const struct stop_history *own = stop ? &check->driver->history->stops[index] : NULL;
        if (!own || own->route == NO_ROUTE ||
            own->position >= problem->routes->routes[own->route].length)
            continue;
        if (own->route != route->given || own->position < last)
            rule_violate(check, VIOLATION_INSERT_ONLY, index,
                         "%s \"%s\" has changed its %s, which insert_only forbids.",
                         stop_in_words(stop), stop->place.id.text,
                         own->route != route->given ? "vehicle" : "order");
        if (own->route == route->given)
            last = own->position;
    }
}
