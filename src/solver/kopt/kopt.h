/* The move for long routes, which strings of a dozen stops cannot reshape: a double bridge kicks
 * the route out of its local optimum, a k-opt descent finds another, and the annealer's rule judges
 * the two together. It sees only the cost of legs, so the route is measured before it is stored. */
#ifndef QVRP_SOLVER_KOPT_KOPT_H
#define QVRP_SOLVER_KOPT_KOPT_H

#include "solver/anneal/sweep.h"
#include "solver/kopt/descent.h"

/* Whether the replica's next sweep goes to this move. The more of its stops are on long routes, the
 * more often it does. */
bool kopt_takes_sweep(struct replica *replica);

/* Works on long routes for as long as this many steps in a patch would take, on average. */
void kopt_sweep(struct descent *descent, struct draft *draft, struct replica *replica,
                const struct sweep *sweep, int steps, struct tally *tally);

#endif
