/* A reload stands between two stops, at one of the vehicle's reload depots, at most `max` times. */
#include "model/rules/rules.h"

void reloads_validate(struct validation *validation, struct entry entry,
                      const struct vehicle *vehicle)
{
    const struct reloads *reloads = &vehicle->reloads;
    if (!reloads->allowed)
        return;
    rule_require_range(validation, entry, "/reloads/service", reloads->service, 0, MEASURE_MAX);
    if (reloads->max < 0)
        rule_refuse(validation, entry, "/reloads/max", "max must be at least 0, not %d",
                    reloads->max);
    if (reloads->depot_count == 0 && vehicle->start == START_OPEN)
        rule_refuse(validation, entry, "/reloads",
                    "reloads needs depots, since start is \"open\" and gives it none");
    for (int i = 0; i < reloads->depot_count; i++)
        if (reloads->depots[i] < 0 || reloads->depots[i] >= validation->problem->depot_count)
            rule_refuse(validation, entry, "/reloads/depots", "there is no depot %d",
                        reloads->depots[i]);
}

static bool reloads_at(const struct vehicle *vehicle, int depot)
{
    for (int i = 0; i < reload_depot_count(vehicle); i++)
        if (reload_depot(vehicle, i) == depot)
            return true;
    return false;
}

/* What is wrong with its place among the visits, or NULL. */
static const char *misplacement(const struct check *check, const struct solution_route *route,
                                int at)
{
    if (at == 0)
        return "before the route's first stop";
    if (visit_is_reload(route->visits[at - 1].stop))
        return "right after another";
    return at + 1 == route->length && at >= check->driver->done ? "after the route's last stop"
                                                                : NULL;
}

void reloads_check(struct check *check, const struct solution_route *route)
{
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    int count = 0;
    for (int at = 0; at < route->length; at++) {
        int visit = route->visits[at].stop;
        if (!visit_is_reload(visit))
            continue;
        const char *depot = visit_place(check->problem, visit)->id.text;
        const char *wrong = misplacement(check, route, at);
        count++;
        if (!reloads_at(vehicle, visit_reload_depot(visit)))
            rule_violate(check, VIOLATION_RELOAD, NO_STOP,
                         "The route reloads at \"%s\", but \"%s\" has no reloads%s.", depot,
                         vehicle->id.text, vehicle->reloads.allowed ? " there" : "");
        else if (wrong)
            rule_violate(check, VIOLATION_RELOAD, NO_STOP,
                         "The reload at \"%s\" is %s, but must be between two stops.", depot,
                         wrong);
    }
    if (count > vehicle->reloads.max)
        rule_violate(check, VIOLATION_RELOAD, NO_STOP,
                     "The route has %d reloads, but \"%s\" may have at most %d.", count,
                     vehicle->id.text, vehicle->reloads.max);
}
