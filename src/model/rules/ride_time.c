/* From leaving a shipment's pickup to starting its delivery takes at most its max_ride_time. */
#include "model/rules/rules.h"

void ride_time_validate(struct validation *validation, struct entry entry, const struct stop *stop)
{
    if (stop->limits_ride)
        rule_require_range(validation, entry_of(entry.list, entry.index), "/max_ride_time",
                           stop->max_ride_time, 0, MEASURE_MAX);
}

void ride_time_check(struct check *check, const struct solution_route *route,
                     const struct solution_visit *visit)
{
    const struct driver *driver = check->driver;
    const struct stop *stop = &check->problem->stops[visit->stop];
    if (stop->role != ROLE_DELIVERY || visit - route->visits < driver->done)
        return;
    const struct stop *shipment = &check->problem->stops[stop->partner];
    int pickup = drive_position(driver, route, stop->partner);
    if (!shipment->limits_ride || pickup < 0)
        return;
    double left = route->visits[pickup].departure;
    double excused = pickup < driver->done ? driver->history->stops[visit->stop].excused_until : 0;
    if (exceeds(visit_start(visit), fmax(left + shipment->max_ride_time, excused)))
        rule_violate(check, VIOLATION_MAX_RIDE_TIME, visit->stop,
                     "Shipment \"%s\" rides for %.10g, but has a max_ride_time of %.10g.",
                     stop->place.id.text, visit_start(visit) - left, shipment->max_ride_time);
}

/* From the latest that the pickup can end to the earliest that the delivery can start. */
static double ride_between_windows(const struct trip *trip)
{
    const struct stop *pickup = trip->stop;
    return trip->last->window_count == 0
               ? 0
               : trip->last->windows[0].earliest - (stop_deadline(pickup) + pickup->max_lateness +
                                                    pickup->setup + pickup->service);
}

bool ride_time_blocks(const struct trip *trip)
{
    return trip->stop->limits_ride &&
           exceeds(fmax(trip->ride, ride_between_windows(trip)), trip->stop->max_ride_time);
}

bool ride_time_explain(const struct trip *trip, struct unassigned *entry)
{
    double limit = trip->stop->max_ride_time;
    if (exceeds(ride_between_windows(trip), limit))
        return rule_explain(entry, REASON_TIME_WINDOW,
                            "Its windows make it ride for at least %.10g, but it has a "
                            "max_ride_time of %.10g. Raise that, or bring the windows closer.",
                            ride_between_windows(trip), limit);
    return rule_explain(entry, REASON_ROUTE_LIMIT,
                        "%s, \"%s\" drives for %.10g between its ends, but it has a max_ride_time "
                        "of %.10g. Raise that.",
                        trip_in_words(trip), trip->vehicle->id.text, trip->ride, limit);
}
