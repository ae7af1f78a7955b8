/* Optional stops. Their penalties are summed in fixed point, since a plan's is a small difference
 * of sums that may be huge. */
#ifndef QVRP_SOLVER_RULES_OPTIONAL_H
#define QVRP_SOLVER_RULES_OPTIONAL_H

#include "base/random.h"
#include "solver/instance/instance.h"

#define PENALTY_UNIT 0x1p40

static inline __int128_t penalty_exactly(double penalty)
{
    return (__int128_t)(penalty * PENALTY_UNIT);
}

static inline double penalty_as_cost(__int128_t penalty)
{
    return (double)penalty / PENALTY_UNIT;
}

/* How many times its penalty a move may pay to put a stop in. The first of a cluster costs more
 * than it brings, so most moves pay more than once, and the acceptance rule judges the whole. */
static inline double optional_draw_eagerness(struct random *random)
{
    static const double choices[] = {1, 1, 1.3, 1.7, 2.5, 4, 8, 1e6};
    return choices[random_below(random, sizeof choices / sizeof choices[0])];
}

#endif
