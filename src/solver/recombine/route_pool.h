/* The feasible routes that the replicas have passed through: for each set of stops and kind of
 * vehicle, the cheapest order seen. */
#ifndef QVRP_SOLVER_RECOMBINE_ROUTE_POOL_H
#define QVRP_SOLVER_RECOMBINE_ROUTE_POOL_H

#include "solver/plan/replica.h"

#define POOL_MAX_ROUTES 32768
#define POOL_MAX_STOPS (16 * POOL_MAX_ROUTES)
#define POOL_MAX_LENGTH 64

struct pooled_route {
    uint64_t key; /* a hash of its fleet and its set of stops */
    double cost;
    double plan_energy; /* of the best plan that had it */
    int fleet;
    int length;
    int *stops;
};

struct route_pool {
    int count;
    struct pooled_route *routes;
    int *index; /* open addressing by key: a route's number plus one */
    int *stops;
    int stops_used;
};

/* False without memory; route_pool_free is safe either way. */
bool route_pool_init(struct route_pool *pool);
void route_pool_free(struct route_pool *pool);

/* Takes in the replica's routes. A full pool forgets those that came from the poorer plans. */
void route_pool_harvest(struct route_pool *pool, const struct replica *replica);

#endif
