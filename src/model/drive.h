/* The checker's account of one route: when it is where, and with what on board. */
#ifndef QVRP_MODEL_DRIVE_H
#define QVRP_MODEL_DRIVE_H

#include "model/history.h"
#include "model/visit.h"

/* Drives one route after another, and holds what the rules need to know of the last. */
struct driver {
    const struct problem *problem;
    const struct history *history;

    /* What the route goes on from, if its vehicle has left; else NULL. */
    const struct route_history *past;
    int done; /* so many of its visits have happened */
    double now;
    /* The vehicle's limits, or as its history raises them. */
    double latest_return;
    double max_duration;
    double max_travel_time;

    int *positions; /* by stop; see drive_position */
    struct call *calls;
    int call_room;
    struct pause *pauses;
};

/* False without memory; driver_free is safe either way. */
bool driver_init(struct driver *driver, const struct problem *problem,
                 const struct history *history);
void driver_free(struct driver *driver);

/* The place at a position: -1 is the start, and `length` the end. NULL for one that is open. */
const struct place *drive_place(const struct problem *problem, const struct solution_route *route,
                                int at);

/* The leg that leads to a position. */
struct leg drive_leg(const struct problem *problem, const struct solution_route *route, int at);

/* The same, but a leg without a road is empty, so that totals stay numbers that can be written. */
struct leg drive_known_leg(const struct problem *problem, const struct solution_route *route,
                           int at);

/* Fills in a route from its vehicle, `given` and its visits' stops, whatever rules it breaks. Its
 * pauses are the driver's, until the next route. False without memory. */
bool drive_route(struct driver *driver, struct solution_route *route);

/* The first step of that, which leaves only the times and the cost to be found. */
void drive_prepare(struct driver *driver, struct solution_route *route);

/* Where a stop first is on the route that was driven last, or -1. */
static inline int drive_position(const struct driver *driver, const struct solution_route *route,
                                 int stop)
{
    int at = driver->positions[stop];
    return at < route->length && route->visits[at].stop == stop ? at : -1;
}

/* When the first leg that has not happened begins, and the driving since the last rest by then. */
double drive_resumes_at(const struct driver *driver, const struct solution_route *route);
double drive_driven_before(const struct driver *driver, const struct solution_route *route);

/* The stop's max_lateness, raised if it is a delivery that cannot but be later. */
double drive_max_lateness(const struct driver *driver, int stop);

/* The latest release among the stops from this position up to the next reload. */
double drive_trip_release(const struct problem *problem, const struct solution_route *route,
                          int first);

/* What is on board on the leg that leads to a position. */
static inline const int64_t *drive_load(const struct solution_route *route, int at)
{
    return at == 0 ? route->load : route->visits[at - 1].load;
}

static inline double visit_start(const struct solution_visit *visit)
{
    return visit->arrival + visit->waiting;
}

#endif
