/* The first half of ruin and recreate on the whole plan. */
#ifndef QVRP_SOLVER_MOVES_RUIN_H
#define QVRP_SOLVER_MOVES_RUIN_H

#include "solver/plan/draft.h"

/* Greedy insertion alone cannot build every plan. Tiny problems deserve their optimum, and there a
 * blind choice often hits. */
#define TINY_PROBLEM 12

/* Cuts strings around a stop, or any if that is NONE, and recalls some tasks that are left out. */
void ruin_strings(struct draft *draft, int centre);

/* Recalls the task of a stop that is left out, unless the draft has it or is full. */
void ruin_recall(struct draft *draft, int stop);

/* Orders the removed tasks at random, by largest demand, by farthest or nearest to the depot, by
 * narrowest window, or by worth. */
void ruin_order(struct draft *draft);

#endif
