#ifndef QVRP_SOLVER_INSTANCE_SERVABLE_H
#define QVRP_SOLVER_INSTANCE_SERVABLE_H

#include "model/history.h"

/* For each stop, false if no plan can serve it, so that the search need not keep trying. The caller
 * frees the array; NULL without memory. `history` counts only if the problem has routes. */
bool *servable_stops(const struct problem *problem, const struct history *history);

#endif
