/* A route lies within its vehicle's shift. */
#include "model/rules/rules.h"
#include "model/times.h"

void shift_validate(struct validation *validation, struct entry entry,
                    const struct vehicle *vehicle)
{
    rule_require_window(validation, entry, "/shift", vehicle->shift);
}

void shift_check(struct check *check, const struct solution_route *route)
{
    const struct problem *problem = check->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    if (!check->driver->past && exceeds(vehicle->shift.earliest, route->departure))
        rule_violate(check, VIOLATION_SHIFT, NO_STOP,
                     "The route begins at %s, but the shift of \"%s\" begins at %s.",
                     time_in_words(problem, route->departure).text, vehicle->id.text,
                     time_in_words(problem, vehicle->shift.earliest).text);
    if (exceeds(route->arrival, check->driver->latest_return))
        rule_violate(check, VIOLATION_SHIFT, NO_STOP,
                     "The route ends at %s, but the shift of \"%s\" ends at %s.",
                     time_in_words(problem, route->arrival).text, vehicle->id.text,
                     time_in_words(problem, vehicle->shift.latest).text);
}

bool shift_blocks(const struct trip *trip)
{
    return exceeds(trip->finish, trip->vehicle->shift.latest);
}

bool shift_explain(const struct trip *trip, struct unassigned *entry)
{
    bool has_windows = trip->stop->window_count > 0 || trip->last->window_count > 0;
    return rule_explain(entry, trip->waiting > 0 ? REASON_TIME_WINDOW : REASON_ROUTE_LIMIT,
                        "%s, \"%s\" would finish at %s, but its shift ends at %s.",
                        trip_in_words(trip), trip->vehicle->id.text,
                        time_in_words(trip->problem, trip->finish).text,
                        time_in_words(trip->problem, trip->vehicle->shift.latest).text) &&
           rule_explain_hold(trip, entry) &&
           rule_explain_more(entry, "Lengthen the shift%s.",
                             has_windows ? ", or move the stop's window" : "");
}
