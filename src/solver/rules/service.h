/* The time at a stop: by the vehicle's type, and with its setup unless that has just been spent. */
#ifndef QVRP_SOLVER_RULES_SERVICE_H
#define QVRP_SOLVER_RULES_SERVICE_H

#include "solver/instance/instance.h"

static inline double time_for_type(const struct typed_times *times, const int *types, int type,
                                   double otherwise)
{
    for (int i = 0; i < times->count; i++)
        if (types[i] == type)
            return times->list[i].time;
    return otherwise;
}

static inline double service_of(const struct instance *instance, const struct fleet *fleet,
                                int node)
{
    const struct stop *stop = instance->terms[node].stop;
    return fleet->type == NONE
               ? stop->service
               : time_for_type(&stop->service_by_type, instance->details[node].types, fleet->type,
                               stop->service);
}

static inline bool are_one_place(const struct fleet *fleet, const struct place *a,
                                 const struct place *b)
{
    return (fleet->metric->rows && a->row == b->row) ||
           (a->location.known && b->location.known && a->location.x == b->location.x &&
            a->location.y == b->location.y);
}

/* Either node may be a depot. */
static inline double setup_of(const struct instance *instance, const struct fleet *fleet, int from,
                              int node)
{
    if (!instance->has_setups || node >= instance->stop_count)
        return 0;
    const struct stop *stop = instance->terms[node].stop;
    if (from < instance->stop_count &&
        are_one_place(fleet, &instance->terms[from].stop->place, &stop->place))
        return 0;
    if (fleet->type == NONE)
        return stop->setup;
    return time_for_type(&stop->setup_by_type,
                         instance->details[node].types + stop->service_by_type.count, fleet->type,
                         stop->setup);
}

#endif
