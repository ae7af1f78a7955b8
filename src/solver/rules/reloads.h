/* Reloads. One is kept on the visit that follows it, so that moves need not know of them: measuring
 * a route drops or moves those that its vehicle may not make. */
#ifndef QVRP_SOLVER_RULES_RELOADS_H
#define QVRP_SOLVER_RULES_RELOADS_H

#include "solver/instance/instance.h"

static inline int reloads_allowed(const struct fleet *fleet)
{
    return fleet->vehicle->reloads.allowed ? fleet->vehicle->reloads.max : 0;
}

static inline int reloads_depot_count(const struct fleet *fleet)
{
    int listed = fleet->vehicle->reloads.depot_count;
    return reloads_allowed(fleet) == 0 ? 0 : listed > 0 ? listed : 1;
}

/* As a node. */
static inline int reloads_depot(const struct instance *instance, const struct fleet *fleet,
                                int index)
{
    const struct reloads *reloads = &fleet->vehicle->reloads;
    return reloads->depot_count > 0 ? instance->stop_count + reloads->depots[index] : fleet->start;
}

/* The fleet's depot that is least out of the way between two nodes; NO_RELOAD if it has none. */
int reloads_best_depot(const struct instance *instance, const struct fleet *fleet, int from,
                       int to);

#endif
