/* A route's travel, service and waiting stay within its vehicle's max_duration. */
#include <math.h>

#include "model/rules/rules.h"

void max_duration_validate(struct validation *validation, struct entry entry,
                           const struct vehicle *vehicle)
{
    if (vehicle->max_duration != INFINITY)
        rule_require_range(validation, entry, "/max_duration", vehicle->max_duration, 0,
                           MEASURE_MAX);
}

void max_duration_check(struct check *check, const struct solution_route *route)
{
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    if (exceeds(route->duration, check->driver->max_duration))
        rule_violate(check, VIOLATION_MAX_DURATION, NO_STOP,
                     "The route takes %.10g, but \"%s\" has a max_duration of %.10g.",
                     route->duration, vehicle->id.text, vehicle->max_duration);
}

bool max_duration_blocks(const struct trip *trip)
{
    return exceeds(trip->duration, trip->vehicle->max_duration);
}

bool max_duration_explain(const struct trip *trip, struct unassigned *entry)
{
    return rule_explain_limit(trip, entry, "max_duration", trip->duration,
                              trip->vehicle->max_duration);
}
