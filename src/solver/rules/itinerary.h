/* A route of a detailed instance, spelt out: a station for each stop, each reload and the end, with
 * the leg that leads to it. Each rule adds its part. */
#ifndef QVRP_SOLVER_RULES_ITINERARY_H
#define QVRP_SOLVER_RULES_ITINERARY_H

#include "model/timetable/timetable.h"
#include "solver/plan/route.h"
#include "solver/rules/legs.h"

struct station {
    int node;
    int position; /* on the route; a reload has that of the visit after it */
    struct fleet_leg leg;
};

struct itinerary {
    /* Room for any route. */
    struct station *stations;
    struct call *calls; /* one for each station */
    int64_t *loads;     /* on each station's leg, in each dimension */
    int *station_of;    /* for each stop; stale unless that station has it */

    const struct instance *instance;
    struct route *route;
    const struct fleet *fleet;
    int count;
    int first_open; /* the station after those that are locked */
    int first_call; /* the timetable's: the same if the vehicle has left, or else 0 */
    int trips;
    struct fleet_leg legs; /* their sum */
    double service;
    double overload; /* in mean stops */
    bool barred;
    struct timetable timetable;
};

/* False without memory; itinerary_free is safe either way. Empty unless the instance is detailed.
 */
bool itinerary_init(struct itinerary *itinerary, const struct instance *instance);
void itinerary_free(struct itinerary *itinerary);

/* Lists the stations and their calls, with each stop's own windows and service. */
void itinerary_list(struct itinerary *itinerary, struct route *route);

/* The parts of the rules that reach along the route. Reloads come first, before it is listed. */
void reloads_mend(const struct instance *instance, struct route *route);
void trips_load(struct itinerary *itinerary);
void trips_release(struct itinerary *itinerary);
void shipments_pair(struct itinerary *itinerary);
void breaks_limit_loads(struct itinerary *itinerary);
void past_apply(struct itinerary *itinerary);

static inline bool itinerary_is_stop(const struct itinerary *itinerary, int station)
{
    return itinerary->stations[station].node < itinerary->instance->stop_count;
}

/* The station of the stop, or NONE if the route does not have it. */
static inline int itinerary_find(const struct itinerary *itinerary, int stop)
{
    int station = itinerary->station_of[stop];
    return station < itinerary->count && itinerary->stations[station].node == stop ? station : NONE;
}

static inline int64_t *itinerary_load(const struct itinerary *itinerary, int station)
{
    return &itinerary->loads[(size_t)station * (size_t)itinerary->instance->problem->dimensions];
}

#endif
