/* The inner loop of pimc: moves on one replica, between its two neighbours in the ring. */
#ifndef QVRP_SOLVER_METROPOLIS_H
#define QVRP_SOLVER_METROPOLIS_H

#include "solver/draft.h"
#include "solver/schedule.h"

#define MOVE_TICKETS 64

/* The moves in use, each as many times as it should be drawn. */
struct move_mix {
    int count;
    enum operator_kind tickets[MOVE_TICKETS];
};

struct surroundings {
    const struct run *run;
    const struct move_mix *mix;
    struct climate climate;
    const struct spins *neighbours[2]; /* NULL for a replica that is alone */
};

struct move_mix move_mix_of(unsigned operators);

/* Tries this many moves, or fewer if the run must end. Returns how many changed the replica. */
int metropolis_sweep(struct replica *replica, struct draft *draft,
                     const struct surroundings *around, int count);

#endif
