/* The checker's account of one route: when it is where, and with what on board. */
#ifndef QVRP_MODEL_DRIVE_H
#define QVRP_MODEL_DRIVE_H

#include <math.h>

#include "model/leg.h"
#include "model/solution.h"

static inline bool exceeds(double value, double limit)
{
    return value > limit + limit_slack(limit);
}

/* The place at a position: -1 is the start, and `length` the end, which is NULL if it is open. */
const struct place *drive_place(const struct problem *problem, const struct solution_route *route,
                                int at);

/* The leg that leads to a position. */
struct leg drive_leg(const struct problem *problem, const struct solution_route *route, int at);

/* Fills in a route from its vehicle and its visits' stops, whatever rules it breaks. A leg without
 * a road adds nothing, so that the totals stay numbers that can be written. */
void drive_route(const struct problem *problem, struct solution_route *route);

/* How long a vehicle waits for the first window that is still open. After the last, service starts
 * at once, and late. */
double stop_wait(const struct stop *stop, double arrival);

/* The end of the stop's last window. */
static inline double stop_deadline(const struct stop *stop)
{
    return stop->window_count > 0 ? stop->windows[stop->window_count - 1].latest : INFINITY;
}

/* The larger of a stop's demand and pickup. */
static inline int64_t stop_peak_load(const struct stop *stop, int dimension)
{
    return stop->demand[dimension] > stop->pickup[dimension] ? stop->demand[dimension]
                                                             : stop->pickup[dimension];
}

#endif
