#include "solver/anneal/shadow_prices.h"

/* As a share of a route's cost. */
#define STEP 4e-4

void shadow_prices_adjust(struct shadow_prices *prices, const struct instance *instance,
                          const int *in_use, double route_cost, bool may_rise)
{
    if (instance->fleet_count > MAX_PRICED_FLEETS)
        return;
    double least = INFINITY;
    for (int fleet = 0; fleet < instance->fleet_count; fleet++) {
        double *price = &prices->of[fleet];
        if (in_use[fleet] < instance->fleets[fleet].count)
            *price = fmax(0, *price - STEP * route_cost);
        else if (may_rise)
            *price += STEP * route_cost;
        least = fmin(least, *price);
    }
    /* A price on every vehicle alike would only push the search to overload them. */
    prices->in_force = false;
    for (int fleet = 0; fleet < instance->fleet_count; fleet++) {
        prices->of[fleet] -= least;
        prices->in_force |= prices->of[fleet] > 0;
    }
}
