/* What breaking a rule costs. Penalties follow the search: they rise while too many routes break a
 * rule and fall while few do, which holds it at the edge of what is feasible. */
#ifndef QVRP_SOLVER_ANNEAL_PENALTIES_H
#define QVRP_SOLVER_ANNEAL_PENALTIES_H

#include "solver/anneal/shadow_prices.h"
#include "solver/rules/balance.h"

/* These rank the aims by magnitude: keep the rules, then serve the stops, then cost least. */
#define PENALTY_FORBIDDEN 1e100
#define PENALTY_UNSERVED 1e40

struct penalties {
    double of[EXCESS_KINDS];
    double least;    /* any lower, and routes would merge that cannot be parted again */
    bool forbidding; /* all are PENALTY_FORBIDDEN, and stay so */
    int observations;
    int broken[EXCESS_KINDS]; /* the observations in which too many routes broke the rule */
    int streak[EXCESS_KINDS]; /* the adjustments in a row at which that was all of them */
    struct shadow_prices prices;
    struct balance balance;
    double bonus; /* on the penalty of each optional stop, as a share of it; see rules/optional.h */
};

/* route_energy_above, with the routes' shares in the cost of the longest. */
static inline double penalties_energy_above(const struct penalties *penalties,
                                            const struct route *route, const struct route *other)
{
    double energy = route_energy_above(route, other, penalties->of);
    if (penalties->balance.weight > 0)
        energy += balance_energy(&penalties->balance, route->duration) -
                  balance_energy(&penalties->balance, other->duration);
    return energy;
}

struct penalties penalties_adaptive(double least);
struct penalties penalties_forbidding(void);

/* Call after each move, with how many routes break each rule, and how many may. */
void penalties_observe(struct penalties *penalties, const struct instance *instance,
                       const int breaking[EXCESS_KINDS], int tolerated);

#endif
