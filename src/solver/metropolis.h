/* The inner loop of pimc: moves on one replica, between its two neighbours in the ring. */
#ifndef QVRP_SOLVER_METROPOLIS_H
#define QVRP_SOLVER_METROPOLIS_H

#include "solver/draft.h"
#include "solver/schedule.h"

struct surroundings {
    const struct run *run;
    struct climate climate;
    const struct spins *neighbours[2]; /* NULL for a replica that is alone */
};

struct tally {
    int64_t tried;
    int64_t accepted;
};

/* Takes this many steps, or fewer if the run must end. A step tries each of the run's operators. */
void metropolis_sweep(struct replica *replica, struct draft *draft,
                      const struct surroundings *around, int steps, struct tally *tally);

#endif
