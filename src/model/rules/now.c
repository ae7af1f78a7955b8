/* Nothing that has not happened starts before `now`. A rest may, on a leg that has begun. */
#include "model/rules/rules.h"
#include "model/times.h"

void now_validate(struct validation *validation)
{
    if (!(validation->problem->now >= 0 && validation->problem->now <= MEASURE_MAX))
        rule_refuse(validation, entry_of("now", -1), "", "now must be from 0 to %g, not %.15g",
                    MEASURE_MAX, validation->problem->now);
}

static void check_start(struct check *check, const char *what, int stop, double start)
{
    const struct problem *problem = check->problem;
    if (exceeds(problem->now, start))
        rule_violate(check, VIOLATION_NOW, stop, "%s starts at %s, but now is %s.", what,
                     time_in_words(problem, start).text, time_in_words(problem, problem->now).text);
}

void now_check(struct check *check, const struct solution_route *route)
{
    const struct driver *driver = check->driver;
    if (check->problem->now == 0)
        return;
    if (!driver->past)
        check_start(check, "The route", NO_STOP, route->departure);
    for (int at = driver->done; at < route->length; at++)
        check_start(check, "A visit that is not locked", route->visits[at].stop,
                    visit_start(&route->visits[at]));
    for (int i = driver->past ? driver->past->pause_count : 0; i < route->pause_count; i++)
        if (route->pauses[i].which != PAUSE_REST)
            check_start(check, "A break", NO_STOP, route->pauses[i].start);
}
