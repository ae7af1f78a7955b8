/* The part of a ruin that questions which vehicles are used. Reinserting stops one by one would
 * never give up a vehicle to save its fixed cost, nor move a route to another kind. */
#ifndef QVRP_SOLVER_MOVES_CHANGE_VEHICLE_H
#define QVRP_SOLVER_MOVES_CHANGE_VEHICLE_H

#include "solver/plan/draft.h"

static inline bool vehicle_changes_apply(const struct instance *instance)
{
    return instance->fleet_count > 1 || instance->least_fixed_cost > 0 || instance->timed;
}

/* Now and then empties one of the draft's routes, gives one another vehicle, or both. False if that
 * has spoilt the draft. */
bool change_vehicles_at_random(struct draft *draft);

/* A move of its own: a route takes an idle vehicle, or trades with any other route. */
bool trade_vehicles(struct draft *draft, double allowance);

#endif
