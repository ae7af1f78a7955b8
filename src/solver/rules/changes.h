/* Staying near the given plan: the cost of a change, and insert_only. That a stop keeps its vehicle
 * is up to access.h. */
#ifndef QVRP_SOLVER_RULES_CHANGES_H
#define QVRP_SOLVER_RULES_CHANGES_H

#include "solver/plan/route.h"

static inline double change_cost(const struct instance *instance, int stop, int fleet)
{
    return instance->terms[stop].seed_route != NONE &&
                   instance->details[stop].given_fleet != fleet &&
                   !instance_is_delivery(instance, stop)
               ? instance->problem->objective.change
               : 0;
}

static inline bool stop_is_kept(const struct instance *instance, int stop)
{
    return instance->problem->objective.insert_only && instance->terms[stop].seed_route != NONE;
}

static inline int given_position(const struct instance *instance, int stop)
{
    return instance->history.stops[instance->nodes[stop].stop].position;
}

static inline bool route_keeps_order(const struct instance *instance, const struct route *route)
{
    for (int at = 1, last = NONE; at <= route->length; at++) {
        int stop = route->visits[at].node;
        if (!stop_is_kept(instance, stop))
            continue;
        if (given_position(instance, stop) < last)
            return false;
        last = given_position(instance, stop);
    }
    return true;
}

#endif
