#ifndef QVRP_SOLVER_INSTANCE_SERVABLE_H
#define QVRP_SOLVER_INSTANCE_SERVABLE_H

#include "model/problem.h"

/* For each stop, false if no plan can serve it, so that the search need not keep trying. The caller
 * frees the array; NULL without memory. */
bool *servable_stops(const struct problem *problem);

#endif
