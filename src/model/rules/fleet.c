/* A kind of vehicle has no more routes than its count. */
#include "model/rules/rules.h"

void fleet_validate(struct validation *validation, struct entry entry,
                    const struct vehicle *vehicle)
{
    if (vehicle->count < 1)
        rule_refuse(validation, entry, "/count", "count must be at least 1, not %d",
                    vehicle->count);
}

void fleet_check(struct check *check, const struct solution_route *route)
{
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    if (route->vehicle_index >= vehicle->count)
        rule_violate(check, VIOLATION_FLEET, NO_STOP,
                     "The route needs vehicle number %d of \"%s\", but the fleet has only %d.",
                     route->vehicle_index + 1, vehicle->id.text, vehicle->count);
    else if (check->repeats_vehicle)
        rule_violate(check, VIOLATION_FLEET, NO_STOP,
                     "Vehicle number %d of \"%s\" has another route too.", route->vehicle_index + 1,
                     vehicle->id.text);
}

bool fleet_explain(const struct trip *trip, struct unassigned *entry)
{
    return rule_explain(entry, REASON_FLEET_FULL,
                        "Every vehicle that could serve it is in use, and no way was found to add "
                        "it to a route.%s Give the job more time, add a vehicle like \"%s\", raise "
                        "its priority, or move a stop to another day.",
                        trip->no_direct_road && trip->last == trip->stop
                            ? " With no direct road between it and the depot, it "
                              "must share a route with other stops."
                            : "",
                        trip->vehicle->id.text);
}
