/* The optimum of a tiny problem, under any mix of rules. */
#ifndef QVRP_SOLVER_EXACT_EXACT_H
#define QVRP_SOLVER_EXACT_EXACT_H

#include "solver/plan/replica.h"

#define EXACT_MAX_STOPS 10

/* Loads the optimum into the replica if it beats the replica's best; otherwise, and with more than
 * EXACT_MAX_STOPS stops, the replica is not touched. `proved` tells whether its best is now known
 * to be optimal, which it is not if the run had to end or the allowance of work ran out. False
 * without memory. */
bool exact_improve(struct replica *replica, const struct run *run, bool *proved);

#endif
