/* A trip leaves its depot no sooner than the goods of its stops are there, unless it has begun. */
#include "model/rules/rules.h"
#include "model/times.h"

void release_validate(struct validation *validation, struct entry entry, const struct stop *stop)
{
    rule_require_range(validation, entry, "/release", stop->release, 0, MEASURE_MAX);
}

void release_check(struct check *check, const struct solution_route *route)
{
    const struct problem *problem = check->problem;
    double leaves = check->driver->past ? INFINITY : route->departure;
    for (int at = check->driver->done; at < route->length; at++) {
        const struct stop *stop = visit_stop(problem, route->visits[at].stop);
        if (!stop)
            leaves = route->visits[at].departure;
        else if (exceeds(stop->release, leaves))
            rule_violate(check, VIOLATION_RELEASE, route->visits[at].stop,
                         "The trip to stop \"%s\" leaves at %s, but its release is at %s.",
                         stop->place.id.text, time_in_words(problem, leaves).text,
                         time_in_words(problem, stop->release).text);
    }
}
