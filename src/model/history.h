/* What the request's routes say has already happened, and what follows from it. Like leg.h this is
 * a definition: the checker and the solver both start from it. */
#ifndef QVRP_MODEL_HISTORY_H
#define QVRP_MODEL_HISTORY_H

#include "model/solution.h"

/* In place of a visit, where none was given after the locked ones. */
#define NO_HEADING INT32_MAX

/* Of one of problem->routes. Only the first two members count unless it has left. */
struct route_history {
    int vehicle_index; /* as given, or else the lowest that no other route of its kind names */
    bool has_left;
    double departure;
    /* Its locked visits and its pauses so far, with their times. Loads are not filled in. */
    int locked;
    struct solution_visit *visits;
    int pause_count;
    struct pause *pauses;
    double lateness_cost; /* of those visits */
    double work; /* their setups and services as planned; `visits` has less if they were quicker */
    /* Its current trip began with the visit at this position, and with these goods. */
    int trip_start;
    int64_t goods[MAX_DIMENSIONS];

    /* The leg after them begins at `ready` if it leads to `heading`, the visit that was given next,
     * or to the route's end. A driver hears of any other no sooner than now, and must then
     * turn back. */
    int heading;
    double ready;
    double ready_if_diverted;
    int first_break; /* those before it were taken, or can no longer be */
    double driven;   /* since its last rest, as that leg begins; below 0 if it rested on that leg */
    double driven_if_diverted;

    /* The vehicle's limits, raised to what it needs to deliver the shipments on board, in their
     * given order, and to get home. */
    double latest_return;
    double max_duration;
    double max_travel_time;
};

/* Of one of the problem's stops. */
struct stop_history {
    /* The first of problem->routes that has it, or NO_ROUTE. A delivery that is on board has its
     * pickup's route; if that does not list it, its position is past the route's end. */
    int route;
    int position;
    /* Only that route's vehicle can serve it: its goods or its shipment are on board, or the
     * vehicle is on the way to it from its depot. */
    bool tied;
    /* For the delivery of a shipment that is on board, when it starts if the vehicle does nothing
     * else; otherwise 0. Neither its windows nor its ride time forbid a start up to then. */
    double excused_until;
};

struct history {
    struct route_history *routes; /* one for each of problem->routes */
    struct stop_history *stops;
    bool any_has_left;
};

/* For a validated problem, with or without routes. False without memory; history_free is safe
 * either way. */
bool history_init(struct history *history, const struct problem *problem);
void history_free(struct history *history, const struct problem *problem);

bool route_has_left(const struct problem *problem, const struct plan_route *route);

static inline bool history_ties(const struct history *history, int stop, int route)
{
    return history->stops[stop].tied && history->stops[stop].route == route;
}

/* The least that one of problem->routes can do: its locked visits, then the deliveries of what they
 * picked up, in their given order and then in that of the pickups. `visits` has room for the
 * route's length and its locked visits again. Returns their number. */
int history_least_completion(const struct history *history, const struct problem *problem,
                             int route, int *visits);

#endif
