/* max_stops. A stop too many counts as one mean stop of overload. */
#ifndef QVRP_SOLVER_RULES_MAX_STOPS_H
#define QVRP_SOLVER_RULES_MAX_STOPS_H

#include "solver/rules/gap.h"

static inline double max_stops_overload(const struct vehicle *vehicle, int length)
{
    return length > vehicle->max_stops ? length - vehicle->max_stops : 0;
}

#endif
