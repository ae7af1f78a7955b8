/* Which vehicle may serve a stop: skills, and stops that are locked or tied to one. These are never
 * broken at a penalty. */
#ifndef QVRP_SOLVER_RULES_ACCESS_H
#define QVRP_SOLVER_RULES_ACCESS_H

#include "solver/plan/route.h"

static inline bool access_bars(const struct instance *instance, int stop, int fleet)
{
    const struct terms *terms = &instance->terms[stop];
    if (!instance->barred)
        return false;
    if (terms->locked_fleet != NONE && terms->locked_fleet != fleet)
        return true;
    return skills_lack(&instance->fleets[fleet].vehicle->skills, &terms->stop->skills) >= 0;
}

/* Whether the route has a stop that it may not have, or lacks its locked stops in their places. */
static inline bool access_bars_route(const struct instance *instance, const struct route *route)
{
    int locked = instance->fleets[route->fleet].locked;
    for (int at = 1; instance->barred && at <= route->length; at++) {
        int stop = route->visits[at].node;
        const struct terms *terms = &instance->terms[stop];
        if (access_bars(instance, stop, route->fleet) ||
            (at <= locked && terms->locked_position != at))
            return true;
    }
    return route->length < locked;
}

#endif
