/* Measuring a route of a detailed instance: it is spelt out as an itinerary, each rule adds its
 * part, and model/timetable/ finds its times. The cost is exact. */
#ifndef QVRP_SOLVER_RULES_DETAILED_H
#define QVRP_SOLVER_RULES_DETAILED_H

#include "solver/rules/itinerary.h"

/* For a route with stops. It leaves the itinerary filled in, and notes no gaps. */
void detailed_measure(struct itinerary *itinerary, struct route *route);

static inline double duration_cost(const struct vehicle *vehicle, double duration)
{
    double overtime = duration - vehicle->overtime.after;
    return vehicle->cost_per_duration * duration +
           (overtime > 0 ? vehicle->overtime.cost * overtime : 0);
}

static inline double travel_time_limit(const struct fleet *fleet)
{
    return fleet->past ? fleet->past->max_travel_time : fleet->vehicle->max_travel_time;
}

#endif
