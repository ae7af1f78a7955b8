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
