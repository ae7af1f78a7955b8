/* The times that a timetable proposes hang together: every leg has the time that it takes, besides
 * its pauses, and those are between the visits. No plan can break this, only a wrong timetable. */
#include "model/rules/rules.h"

void timeline_check(struct check *check, const struct solution_route *route)
{
    const struct driver *driver = check->driver;
    if (!route->pauses) /* it needed no timetable */
        return;
    double time = drive_resumes_at(driver, route);
    int next = driver->past ? driver->past->pause_count : 0;
    for (int at = driver->done; at <= route->length; at++) {
        bool at_end = at == route->length;
        double soonest = time + drive_known_leg(check->problem, route, at).duration;
        bool holds = at_end || route->visits[at].waiting >= 0;
        for (; next < route->pause_count && route->pauses[next].after == at; next++) {
            const struct pause *pause = &route->pauses[next];
            holds &= !exceeds(time, pause->start) && pause->end >= pause->start;
            soonest += pause->end - pause->start;
            time = pause->end;
        }
        if (!holds || (at_end && next < route->pause_count) ||
            exceeds(fmax(soonest, time), at_end ? route->arrival : route->visits[at].arrival))
            rule_violate(check, VIOLATION_TIME_WINDOW, at_end ? NO_STOP : route->visits[at].stop,
                         "The timetable gives leg %d less time than it takes.", at + 1);
        if (!at_end)
            time = route->visits[at].departure;
    }
}
