/* The inner loop of pimc: moves on one replica, between its two neighbours in the ring. */
#ifndef QVRP_SOLVER_ANNEAL_METROPOLIS_H
#define QVRP_SOLVER_ANNEAL_METROPOLIS_H

#include "solver/kopt/kopt.h"
#include "solver/patch/batch.h"
#include "solver/plan/draft.h"

/* What a thread works with. */
struct workspace {
    struct draft draft;
    struct batch batch;
    struct descent descent;
    struct tally tally;
};

/* Takes this many steps, or fewer if the run must end. */
void metropolis_sweep(struct replica *replica, struct workspace *workspace,
                      const struct sweep *sweep, int steps);

#endif
