/* Removing routes, where a vehicle costs far more than its route does. One route is given up, and
 * ruin and recreate then seeks room for its stops with no rule broken. It counts how often each
 * task stays out, and prefers to leave out those that seldom do (Christiaens and Vanden Berghe,
 * 2020). */
#ifndef QVRP_SOLVER_ANNEAL_ROUTE_REMOVAL_H
#define QVRP_SOLVER_ANNEAL_ROUTE_REMOVAL_H

#include "solver/plan/draft.h"

struct route_removal {
    struct replica *replica;
    struct draft *draft;
    int64_t *absences; /* for each stop */
    int routes;        /* that the plan is to do with */
};

/* For a replica that has its first plan. */
bool route_removal_suits(const struct replica *replica);

/* False without memory. The replica's penalties must be forbidding. */
bool route_removal_init(struct route_removal *removal, struct replica *replica,
                        struct draft *draft);
void route_removal_free(struct route_removal *removal);

/* Takes this many steps. A plan that serves all becomes the replica's best, and the next route is
 * given up. False if none can be. */
bool route_removal_sweep(struct route_removal *removal, const struct run *run, int steps);

#endif
