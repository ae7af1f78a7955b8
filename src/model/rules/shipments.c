/* One vehicle does both ends of a shipment, the pickup first. */
#include "model/rules/rules.h"

void shipments_check(struct check *check, const struct solution_route *route,
                     const struct solution_visit *visit)
{
    const struct stop *stop = &check->problem->stops[visit->stop];
    int other = drive_position(check->driver, route, stop->partner);
    if (stop->role == ROLE_PICKUP && other < 0)
        rule_violate(check, VIOLATION_SHIPMENT, visit->stop,
                     "Shipment \"%s\" is picked up, but this route does not deliver it.",
                     stop->place.id.text);
    else if (stop->role == ROLE_DELIVERY && (other < 0 || other > visit - route->visits))
        rule_violate(check, VIOLATION_SHIPMENT, visit->stop, "Shipment \"%s\" is delivered%s.",
                     stop->place.id.text,
                     other < 0 ? ", but this route does not pick it up"
                               : " before it is picked up");
}
