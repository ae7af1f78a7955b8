/* A route's driving alone stays within its vehicle's max_travel_time. */
#include "model/rules/rules.h"

void max_travel_time_validate(struct validation *validation, struct entry entry,
                              const struct vehicle *vehicle)
{
    if (vehicle->max_travel_time != INFINITY)
        rule_require_range(validation, entry, "/max_travel_time", vehicle->max_travel_time, 0,
                           MEASURE_MAX);
}

void max_travel_time_check(struct check *check, const struct solution_route *route)
{
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    if (exceeds(route->travel_time, check->driver->max_travel_time))
        rule_violate(check, VIOLATION_MAX_TRAVEL_TIME, NO_STOP,
                     "The route drives for %.10g, but \"%s\" has a max_travel_time of %.10g.",
                     route->travel_time, vehicle->id.text, vehicle->max_travel_time);
}

bool max_travel_time_blocks(const struct trip *trip)
{
    return exceeds(trip->travel_time, trip->vehicle->max_travel_time);
}

bool max_travel_time_explain(const struct trip *trip, struct unassigned *entry)
{
    return rule_explain_limit(trip, entry, "max_travel_time", trip->travel_time,
                              trip->vehicle->max_travel_time);
}
