#include "solver/anneal/penalties.h"

#define OBSERVATIONS 50
#define BROKEN_SHARE 0.6
#define ADJUSTMENT 0.01
#define MAX_PRICE 1e18
#define LEAST_IF_RULES_BIND 0.1

struct prices prices_adaptive(double least)
{
    struct prices prices = {.least = least};
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        prices.of[kind] = 1;
    return prices;
}

struct prices prices_forbidding(void)
{
    struct prices prices = {.forbidding = true};
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        prices.of[kind] = PRICE_FORBIDDEN;
    return prices;
}

static void adjust(struct prices *prices, const struct instance *instance, int kind)
{
    double share = (double)prices->broken[kind] / OBSERVATIONS;
    prices->streak[kind] = share == 1 ? prices->streak[kind] + 1 : 0;
    prices->broken[kind] = 0;
    /* A price that is orders of magnitude too low must catch up within the run. A large plan
     * takes longer to answer, so it is given more time first. */
    double stuck = prices->streak[kind] / (10 + instance->stop_count / 10.0);
    double price =
        prices->of[kind] * (1 + ADJUSTMENT * (share - BROKEN_SHARE) * (1 + stuck * stuck));
    prices->of[kind] = fmin(fmax(price, prices->least), MAX_PRICE);
}

/* Windows and limits that bind keep routes apart, so the floor need not. A missing road does not,
 * and a small plan gains nothing by cheaper excess. */
static bool rules_bind(const struct prices *prices, const struct instance *instance)
{
    return prices->broken[EXCESS_RULES] == OBSERVATIONS && instance->stop_count > SMALL_PROBLEM &&
           !instance->metric.missing_roads;
}

void prices_observe(struct prices *prices, const struct instance *instance,
                    const int breaking[EXCESS_KINDS], int tolerated)
{
    if (prices->forbidding)
        return;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        prices->broken[kind] += breaking[kind] > tolerated;
    if (++prices->observations < OBSERVATIONS)
        return;
    prices->observations = 0;
    if (rules_bind(prices, instance))
        prices->least = LEAST_IF_RULES_BIND;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        adjust(prices, instance, kind);
}
