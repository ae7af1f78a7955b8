/* The definitions of what one visit takes, and of a vehicle's legs. A visit is an index into
 * problem->stops, or a reload as in a plan. */
#ifndef QVRP_MODEL_VISIT_H
#define QVRP_MODEL_VISIT_H

#include <math.h>
#include <stddef.h>

#include "model/leg.h"

static inline bool exceeds(double value, double limit)
{
    return value > limit + limit_slack(limit);
}

static inline const struct place *visit_place(const struct problem *problem, int visit)
{
    return visit_is_reload(visit) ? &problem->depots[visit_reload_depot(visit)]
                                  : &problem->stops[visit].place;
}

/* NULL for a reload. */
static inline const struct stop *visit_stop(const struct problem *problem, int visit)
{
    return visit_is_reload(visit) ? NULL : &problem->stops[visit];
}

/* NULL for an open start or end. */
static inline const struct place *depot_place(const struct problem *problem, int depot)
{
    return depot < 0 ? NULL : &problem->depots[depot];
}

/* By the vehicle's profile and speed. There is no leg from or to NULL. */
static inline struct leg vehicle_leg(const struct problem *problem, const struct vehicle *vehicle,
                                     const struct place *from, const struct place *to)
{
    if (!from || !to)
        return (struct leg){0};
    struct leg leg = leg_between(vehicle_travel(problem, vehicle), from, to);
    if (vehicle->speed_factor != 1)
        leg.duration /= vehicle->speed_factor;
    return leg;
}

/* The depots at which it may reload. */
static inline int reload_depot_count(const struct vehicle *vehicle)
{
    const struct reloads *reloads = &vehicle->reloads;
    return !reloads->allowed ? 0 : reloads->depot_count > 0 ? reloads->depot_count : 1;
}

static inline int reload_depot(const struct vehicle *vehicle, int which)
{
    return vehicle->reloads.depot_count > 0 ? vehicle->reloads.depots[which] : vehicle->start;
}

double visit_service(const struct problem *problem, const struct vehicle *vehicle, int visit);

/* `before` is the stop that is visited directly before, or NULL. */
double stop_setup(const struct problem *problem, const struct vehicle *vehicle,
                  const struct stop *stop, const struct stop *before);

/* The least that any vehicle takes, where those of other types take `plain`. */
double typed_times_least(const struct typed_times *times, double plain);

/* How long a vehicle waits for the first window that is still open. After the last, service starts
 * at once, and late. */
double stop_wait(const struct stop *stop, double arrival);

/* The same, if it starts late rather than wait wherever max_lateness lets it. */
double stop_least_wait(const struct stop *stop, double arrival);

/* By how much a start is after the last window that has begun. */
double stop_lateness(const struct stop *stop, double start);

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
