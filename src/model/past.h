/* The times of what has happened on a route whose vehicle has left. Part of history.c. */
#ifndef QVRP_MODEL_PAST_H
#define QVRP_MODEL_PAST_H

#include "model/drive.h"

/* Fills in `past` as far as `driven`, for one of problem->routes. `whole` has that route's stops,
 * and is written over. False without memory. */
bool past_recall(struct driver *driver, struct solution_route *whole, struct route_history *past);

#endif
