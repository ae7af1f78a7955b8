/* A route is no longer than its vehicle's max_distance. */
#include <math.h>

#include "model/rules/rules.h"

void max_distance_validate(struct validation *validation, struct entry entry,
                           const struct vehicle *vehicle)
{
    if (vehicle->max_distance != INFINITY)
        rule_require_range(validation, entry, "/max_distance", vehicle->max_distance, 0,
                           MEASURE_MAX);
}

void max_distance_check(struct check *check, const struct solution_route *route)
{
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    if (exceeds(route->distance, vehicle->max_distance))
        rule_violate(check, VIOLATION_MAX_DISTANCE, NO_STOP,
                     "The route is %.10g long, but \"%s\" has a max_distance of %.10g.",
                     route->distance, vehicle->id.text, vehicle->max_distance);
}

bool max_distance_blocks(const struct trip *trip)
{
    return exceeds(trip->distance, trip->vehicle->max_distance);
}

bool max_distance_explain(const struct trip *trip, struct unassigned *entry)
{
    return rule_explain_limit(trip, entry, "max_distance", trip->distance,
                              trip->vehicle->max_distance);
}
