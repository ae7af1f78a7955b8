/* A route has no more stops than its vehicle's max_stops. Each end of a shipment is one. */
#include "model/rules/rules.h"

void max_stops_validate(struct validation *validation, struct entry entry,
                        const struct vehicle *vehicle)
{
    if (vehicle->max_stops < 1)
        rule_refuse(validation, entry, "/max_stops", "max_stops must be at least 1, not %d",
                    vehicle->max_stops);
}

void max_stops_check(struct check *check, const struct solution_route *route)
{
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    int stops = route->length;
    for (int at = 0; route->length > vehicle->max_stops && at < route->length; at++)
        stops -= visit_is_reload(route->visits[at].stop);
    if (stops > vehicle->max_stops)
        rule_violate(check, VIOLATION_MAX_STOPS, NO_STOP,
                     "The route has %d stops, but \"%s\" has a max_stops of %d.", stops,
                     vehicle->id.text, vehicle->max_stops);
}

bool max_stops_blocks(const struct trip *trip)
{
    return trip->last != trip->stop && trip->vehicle->max_stops < 2;
}

bool max_stops_explain(const struct trip *trip, struct unassigned *entry)
{
    return rule_explain(entry, REASON_ROUTE_LIMIT,
                        "A shipment is two stops, but \"%s\" has a max_stops of 1. Raise that.",
                        trip->vehicle->id.text);
}
