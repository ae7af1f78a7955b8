/* No stop is visited twice. */
#include "model/rules/rules.h"

void visit_once_check(struct check *check, const struct solution_route *route,
                      const struct solution_visit *visit)
{
    if (!check->servings)
        return;
    const struct stop *stop = &check->problem->stops[visit->stop];
    if (check->servings[visit->stop].route != NO_ROUTE)
        rule_violate(check, VIOLATION_REPEATED_STOP, visit->stop,
                     "%s \"%s\" is visited more than once.", stop_in_words(stop),
                     stop->place.id.text);
    else
        check->servings[visit->stop] = (struct serving){check->route, (int)(visit - route->visits)};
}
