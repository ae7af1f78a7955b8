/* The checker's account of one route: when it is where, and with what on board. */
#ifndef QVRP_MODEL_DRIVE_H
#define QVRP_MODEL_DRIVE_H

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

/* The end of the stop's last window. */
double stop_deadline(const struct stop *stop);

/* One of the stop's skills that the vehicle lacks, or NULL. */
const char *missing_skill(const struct problem *problem, const struct vehicle *vehicle,
                          const struct stop *stop);

#endif
