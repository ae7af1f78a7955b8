/* No stop is visited twice. */
#include "model/rules/rules.h"

void visit_once_check(struct check *check, const struct solution_route *route,
                      const struct solution_visit *visit)
{
    (void)route;
    if (!check->served)
        return;
    if (check->served[visit->stop])
        rule_violate(check, VIOLATION_REPEATED_STOP, visit->stop,
                     "Stop \"%s\" is visited more than once.",
                     check->problem->stops[visit->stop].place.id.text);
    check->served[visit->stop] = true;
}
