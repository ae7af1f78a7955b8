/* Recombination: the stops of some neighbouring routes of a plan are shared out anew among routes
 * from the pool, which may come from any replica and any time. */
#ifndef QVRP_SOLVER_RECOMBINE_RECOMBINE_H
#define QVRP_SOLVER_RECOMBINE_RECOMBINE_H

#include "solver/recombine/partition.h"
#include "solver/recombine/route_pool.h"

struct recombiner {
    struct route_pool pool;
    struct partition partition;
    uint8_t *entries; /* the rows of all columns */
    int *row_of;      /* for each stop, or NONE outside the region */
    int slot_count;
    int slots[PARTITION_MAX_ROWS]; /* the region's routes */
    int stops[PARTITION_MAX_ROWS];
};

/* The pool keeps no reloads, and a route's cost there must not depend on the others. */
static inline bool recombination_suits(const struct instance *instance)
{
    return !instance->has_reloads && instance->problem->relation_count == 0 &&
           instance->longest_route_cost == 0;
}

/* False without memory; recombiner_free is safe either way. */
bool recombiner_init(struct recombiner *recombiner, const struct instance *instance);
void recombiner_free(struct recombiner *recombiner);

/* Improves a feasible replica region by region, until about this much work is done. */
void recombine(struct recombiner *recombiner, struct replica *replica, const struct run *run,
               int64_t work);

#endif
