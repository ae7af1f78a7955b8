/* Shadow prices on scarce vehicles. A move sees only a few routes, so it cannot tell that a vehicle
 * would be worth more elsewhere. A fleet with no vehicle idle gets a price that rises until the
 * route that needs it least gives one up, and then falls until the route that needs it most takes
 * it. Prices count in the energy, never in a plan's cost. */
#ifndef QVRP_SOLVER_ANNEAL_SHADOW_PRICES_H
#define QVRP_SOLVER_ANNEAL_SHADOW_PRICES_H

#include "solver/instance/instance.h"

#define MAX_PRICED_FLEETS 32

struct shadow_prices {
    bool in_force; /* some price is above 0 */
    double of[MAX_PRICED_FLEETS];
};

/* One step, from how many vehicles of each fleet are in use and what a route costs on average. */
void shadow_prices_adjust(struct shadow_prices *prices, const struct instance *instance,
                          const int *in_use, double route_cost, bool may_rise);

static inline double shadow_price(const struct shadow_prices *prices, int fleet)
{
    return prices->in_force ? prices->of[fleet] : 0;
}

#endif
