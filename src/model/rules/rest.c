/* No more driving than rest.after_travel lies between two pauses of rest.duration: each a rest, one
 * break, or one stretch of waiting. */
#include "model/pace.h"
#include "model/rules/rules.h"
#include "model/timetable/timetable.h"

static void require_length(struct validation *validation, struct entry entry, const char *field,
                           double length)
{
    entry.part = "/rest";
    if (!(length > 0 && length <= MEASURE_MAX))
        rule_refuse(validation, entry, field, "%s must be above 0 and at most %g, not %.15g",
                    field + 1, MEASURE_MAX, length);
}

void rest_validate(struct validation *validation, struct entry entry, const struct vehicle *vehicle)
{
    if (vehicle->rest.after_travel == INFINITY)
        return;
    require_length(validation, entry, "/after_travel", vehicle->rest.after_travel);
    require_length(validation, entry, "/duration", vehicle->rest.duration);
}

void rest_check(struct check *check, const struct solution_route *route)
{
    const struct driver *driver = check->driver;
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    if (vehicle->rest.after_travel == INFINITY)
        return;
    struct pace pace = {.rest = vehicle->rest.duration,
                        .limit = vehicle->rest.after_travel,
                        .time = drive_resumes_at(driver, route),
                        .driven = drive_driven_before(driver, route)};
    int next = driver->past ? driver->past->pause_count : 0;
    for (int at = driver->done; at <= route->length; at++) {
        pace.road = drive_known_leg(check->problem, route, at).duration;
        for (; next < route->pause_count && route->pauses[next].after == at; next++)
            pace_pause(&pace, &route->pauses[next]);
        pace_drive(&pace, pace.road);
        /* To arrive when it does, it cannot have stopped at the limit. */
        double arrival = at == route->length ? route->arrival : route->visits[at].arrival;
        if (exceeds(pace.time - limit_slack(arrival), arrival))
            pace.longest = fmax(pace.longest, pace.limit + pace.time - arrival);
        if (at == route->length)
            break;
        pace_stand(&pace, visit_start(&route->visits[at]));
        pace.time = route->visits[at].departure;
    }
    /* The driving was found from times of day, and has their rounding. */
    if (exceeds(pace.longest - limit_slack(route->arrival), vehicle->rest.after_travel))
        rule_violate(
            check, VIOLATION_REST, NO_STOP,
            "The route drives for %.10g without a pause, but \"%s\" must rest after %.10g, "
            "and a route takes at most %d rests.",
            pace.longest, vehicle->id.text, vehicle->rest.after_travel, MAX_RESTS);
}
