/* The times of what has happened on a route whose vehicle has left. Part of history.c. */
#ifndef QVRP_MODEL_PAST_H
#define QVRP_MODEL_PAST_H

#include "model/drive.h"

/* Fills in `past` as far as `driven`, for one of problem->routes. `whole` has that route's stops,
 * and is written over. False without memory. */
bool past_recall(struct driver *driver, struct solution_route *whole, struct route_history *past);

/* After that: whether the rest of the route keeps the vehicle's own limits of time, allowing for
 * the rounding of given times. False without memory. */
bool past_try_whole(struct driver *driver, struct solution_route *whole, struct route_history *past,
                    bool *holds);

#endif
