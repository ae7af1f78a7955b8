/* A vehicle that has left can deliver only the goods that it has, until it reloads; and what it
 * has, no other can deliver. */
#include "model/rules/rules.h"

static void check_stop(struct check *check, const struct solution_route *route, int index,
                       bool has_reloaded)
{
    const struct problem *problem = check->problem;
    const struct stop *stop = &problem->stops[index];
    const struct stop_history *own = &check->driver->history->stops[index];
    bool has_goods = stop_has_goods(problem, stop);
    if (own->tied && own->route != route->given)
        rule_violate(check, VIOLATION_NOT_LOADED, index,
                     "%s \"%s\" can be served only by vehicle number %d of \"%s\", which has left "
                     "for it.",
                     stop_in_words(stop), stop->place.id.text,
                     check->driver->history->routes[own->route].vehicle_index + 1,
                     problem->vehicles[problem->routes->routes[own->route].vehicle].id.text);
    else if (check->driver->past && has_goods && own->tied && has_reloaded)
        rule_violate(check, VIOLATION_NOT_LOADED, index,
                     "The goods of stop \"%s\" are on board, so it must come before the next "
                     "reload.",
                     stop->place.id.text);
    else if (check->driver->past && has_goods && !own->tied && !has_reloaded)
        rule_violate(check, VIOLATION_NOT_LOADED, index,
                     "\"%s\" has left without the goods of stop \"%s\", so it must reload first.",
                     problem->vehicles[route->vehicle].id.text, stop->place.id.text);
}

void on_board_check(struct check *check, const struct solution_route *route)
{
    if (!check->driver->history->any_has_left)
        return;
    bool has_reloaded = false;
    for (int at = check->driver->done; at < route->length; at++) {
        if (visit_is_reload(route->visits[at].stop))
            has_reloaded = true;
        else
            check_stop(check, route, route->visits[at].stop, has_reloaded);
    }
}
