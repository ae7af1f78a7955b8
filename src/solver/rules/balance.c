#include "solver/rules/balance.h"

#define FIRST_SQUARINGS 3
#define LAST_SQUARINGS 8
/* Of the slope that each has while all are equally long. */
#define BASE_SHARE 0.1

struct balance balance_for(const struct instance *instance, const struct route *routes, int count,
                           double phase)
{
    struct balance balance = {
        .weight = instance->longest_route_cost,
        .base = BASE_SHARE / fmax(1, instance->max_routes),
        .squarings = FIRST_SQUARINGS + (int)(phase * (LAST_SQUARINGS - FIRST_SQUARINGS + 1)),
    };
    double longest = 1e-9;
    for (int i = 0; i < count; i++)
        longest = fmax(longest, routes[i].duration);
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += balance_power(&balance, routes[i].duration / longest);
    double p = 1 << balance.squarings;
    double norm = longest * pow(fmax(sum, 1), 1 / p);
    balance.per_norm = 1 / norm;
    balance.norm_over_p = norm / p;
    return balance;
}
