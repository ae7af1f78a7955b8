/* The ring of replicas. Each sees its two neighbours as they were when the sweep began, so the
 * order in which replicas take their turns, and on which threads, has no bearing on the result. */
#ifndef QVRP_SOLVER_ANNEAL_RING_H
#define QVRP_SOLVER_ANNEAL_RING_H

#include "solver/anneal/metropolis.h"
#include "solver/recombine/exchange.h"
#include "solver/recombine/recombine.h"

struct member {
    struct replica replica;
    struct spins shown;
    double energy;  /* averaged over recent sweeps, as one moment is mostly noise */
    char apart[64]; /* so that two threads do not write to one cache line */
};

struct ring {
    const struct instance *instance;
    int size;
    int alive; /* the first members; the others only keep their best plans */
    struct member *members;
    struct threads *threads;
    int workspace_count;
    struct workspace *workspaces; /* one for each thread that takes replicas */
    struct exchange exchange;
    struct recombiner recombiner;
    struct replica incumbent; /* where the best plan is recombined; it takes no steps */
    int64_t sweeps;
};

/* Every replica starts from one first plan. False without memory; ring_free is safe either way. */
bool ring_init(struct ring *ring, const struct instance *instance, const struct schedule *schedule,
               struct run *run);
void ring_free(struct ring *ring);

/* Sends every replica back to the best plan, under these penalties. */
void ring_restart(struct ring *ring, struct penalties penalties);

/* Adds to the best plan the stops that it leaves out but has room for. */
void ring_fill_gaps(struct ring *ring);

/* Shares out this many steps among the replicas. */
void ring_sweep(struct ring *ring, struct sweep sweep, int steps);

/* The next three need a ring that began with several replicas. */

/* Lets each replica take what is better in the next one. */
void ring_exchange(struct ring *ring);

/* Adds the replicas' routes to the pool. */
void ring_harvest(struct ring *ring);

/* Recombines the best plan with the pool. If that improves it, it replaces the worst replica. */
void ring_recombine(struct ring *ring, const struct run *run, int64_t work);

/* Drops the replicas of highest energy until this many are left. */
void ring_shrink(struct ring *ring, int alive);

/* The replica whose best plan is the best of all. */
const struct replica *ring_leader(const struct ring *ring);

struct sample ring_sample(struct ring *ring);

#endif
