/* The optimum of a tiny problem whose rules the bounds of exact.c do not cover, by trying every
 * route and then every way to put routes together. */
#ifndef QVRP_SOLVER_EXACT_ENUMERATION_H
#define QVRP_SOLVER_EXACT_ENUMERATION_H

#include "solver/plan/replica.h"

static inline bool enumeration_is_needed(const struct instance *instance)
{
    return instance->detailed || instance->has_groups || instance->has_optional ||
           instance->penalties > 0 || instance->longest_route_cost > 0;
}

/* As exact_improve, for up to ENUMERATION_MAX_STOPS stops. */
bool enumeration_improve(struct replica *replica, const struct run *run, bool *proved);

#endif
