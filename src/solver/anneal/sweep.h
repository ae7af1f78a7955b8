/* The conditions under which a replica takes its steps, and what it reports. */
#ifndef QVRP_SOLVER_ANNEAL_SWEEP_H
#define QVRP_SOLVER_ANNEAL_SWEEP_H

#include "solver/anneal/schedule.h"
#include "solver/anneal/threads.h"
#include "solver/plan/replica.h"

/* A move is abandoned once it would take more shared edges than this to save it. */
#define MOST_EDGES_GAINED 4

struct sweep {
    const struct run *run;
    struct conditions conditions;
    const struct spins *neighbours[2]; /* NULL for a replica that is alone */
    struct threads *threads;           /* if it has the threads to itself */
};

struct tally {
    int64_t tried;
    int64_t accepted;
};

/* How many of the replica's routes may break a rule before its penalty rises. */
static inline int routes_tolerated(const struct replica *replica, const struct sweep *sweep)
{
    return (int)(sweep->conditions.tolerance * replica_route_count(replica));
}

#endif
