/* The cost of the longest route. A maximum tells the search nothing about the other routes, so the
 * energy has a p-norm of the durations instead, with p rising as the replica cools. That is taken
 * apart into a term for each route, with the norm's slope at the plan as it last was. No cost that
 * qvrp reports includes it. */
#ifndef QVRP_SOLVER_RULES_BALANCE_H
#define QVRP_SOLVER_RULES_BALANCE_H

#include "solver/plan/route.h"

/* All zero if there is no such cost. */
struct balance {
    double weight;
    double per_norm;
    double norm_over_p;
    double base;   /* a slope that every route has, so that none wanders */
    int squarings; /* p is 2 to this power */
};

/* `phase` goes from 0 to 1 in a cycle. */
struct balance balance_for(const struct instance *instance, const struct route *routes, int count,
                           double phase);

static inline double balance_power(const struct balance *balance, double ratio)
{
    for (int i = 0; i < balance->squarings; i++)
        ratio = ratio > 1e-9 ? ratio * ratio : 0;
    return ratio;
}

/* Past the norm it goes on as the maximum does. */
static inline double balance_energy(const struct balance *balance, double duration)
{
    if (balance->weight == 0)
        return 0;
    double ratio = duration * balance->per_norm;
    double term = ratio < 1 ? balance->norm_over_p * balance_power(balance, ratio)
                            : balance->norm_over_p + duration - 1 / balance->per_norm;
    return balance->weight * (term + balance->base * duration);
}

static inline double balance_slope(const struct balance *balance, double duration)
{
    double ratio = duration * balance->per_norm;
    return balance->weight * ((ratio < 1 ? balance_power(balance, ratio) : 1) + balance->base);
}

#endif
