/* Capacity, in each dimension and on every leg. The excess is counted in mean stops, so that
 * dimensions of any unit add up. */
#ifndef QVRP_SOLVER_RULES_LOAD_H
#define QVRP_SOLVER_RULES_LOAD_H

#include "solver/rules/gap.h"

/* Some visits in a row, in one dimension. */
struct load_segment {
    int64_t delivery;
    int64_t pickup;
    int64_t peak; /* the most of their own goods on board */
};

static inline int64_t larger_load(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline struct load_segment load_segment_of(const struct stop *stop, int dimension)
{
    int64_t delivery = stop->demand[dimension];
    int64_t pickup = stop->pickup[dimension];
    return (struct load_segment){delivery, pickup, larger_load(delivery, pickup)};
}

static inline struct load_segment load_merge(struct load_segment a, struct load_segment b)
{
    return (struct load_segment){a.delivery + b.delivery, a.pickup + b.pickup,
                                 larger_load(a.peak + b.delivery, a.pickup + b.peak)};
}

static inline double load_overload(const struct instance *instance, const struct vehicle *vehicle,
                                   int dimension, int64_t load)
{
    return (double)larger_load(load - vehicle->capacity[dimension], 0) *
           instance->per_amount[dimension];
}

void load_measure(struct walk *walk);

static inline void load_insert(const struct candidate *candidate, struct totals *totals)
{
    const struct instance *instance = candidate->instance;
    const struct stop *stop = instance->terms[candidate->stop].stop;
    int dimensions = instance->tracked_dimensions;
    if (dimensions == 0)
        totals->overload +=
            load_overload(instance, candidate->vehicle, 0,
                          candidate->vehicle->capacity[0] - candidate->route->spare +
                              instance->nodes[candidate->stop].demand);
    const struct peak *peaks =
        &candidate->route->gap_table->peaks[candidate->number * (size_t)dimensions];
    for (int d = 0; d < dimensions; d++)
        totals->overload += load_overload(
            instance, candidate->vehicle, d,
            larger_load(peaks[d].before + stop->demand[d], peaks[d].after + stop->pickup[d]));
}

#endif
