/* What breaking a rule costs. Prices follow the search: they rise while too many routes break a
 * rule and fall while none does, which holds it at the edge of what is feasible. */
#ifndef QVRP_SOLVER_ANNEAL_PENALTIES_H
#define QVRP_SOLVER_ANNEAL_PENALTIES_H

#include "solver/plan/route.h"

/* These rank the aims by magnitude: keep the rules, then serve the stops, then cost least. */
#define PRICE_FORBIDDEN 1e100
#define PRICE_UNSERVED 1e40

struct prices {
    double of[EXCESS_KINDS];
    double least;    /* any lower, and routes would merge that cannot be parted again */
    bool forbidding; /* all are PRICE_FORBIDDEN, and stay so */
    int observations;
    int broken[EXCESS_KINDS]; /* the observations in which too many routes broke the rule */
    int streak[EXCESS_KINDS]; /* the adjustments in a row at which that was all of them */
};

struct prices prices_adaptive(double least);
struct prices prices_forbidding(void);

/* Call after each move, with how many routes break each rule, and how many may. */
void prices_observe(struct prices *prices, const struct instance *instance,
                    const int breaking[EXCESS_KINDS], int tolerated);

#endif
