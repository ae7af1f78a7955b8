/* What ledger.c writes about a gap and gaps.c reads, and the sums that they share. */
#ifndef QVRP_SOLVER_RULES_GAP_H
#define QVRP_SOLVER_RULES_GAP_H

#include "solver/rules/rules.h"

/* The route without the leg across the gap. */
struct gap {
    double ready;  /* when the vehicle can leave the visit before */
    double latest; /* when it must reach the visit after */
    double warp;
    double distance;
    double busy_before; /* travel and service, without waiting */
    double busy_after;
    double last_departure; /* from the depot, that the windows before allow */
    double first_finish;   /* that the windows after allow */
    int missing_roads;
};

/* The most on board up to the gap, and from it on. */
struct peak {
    int64_t before;
    int64_t after;
};

/* What a route comes to. */
struct totals {
    double distance;
    double duration;
    double warp;
    double overload; /* in mean stops */
    int missing_roads;
    int length;
};

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double beyond(double value, double limit)
{
    return is_past(value, limit) ? value - limit : 0;
}

static inline size_t gap_number(const struct instance *instance, const struct route *route, int at)
{
    return (size_t)(at <= route->length ? route->visits[at].node
                                        : instance->stop_count + route->visits[1].node);
}

/* The first window that is not over at this time, or else the last. */
static inline struct window window_at(const struct instance *instance, const struct terms *terms,
                                      double time)
{
    if (!instance->several_windows || terms->stop->window_count < 2)
        return terms->hours;
    const struct window *window = terms->stop->windows;
    while (window->latest < terms->hours.latest && is_past(time, window->latest))
        window++;
    return *window;
}

static inline double overload_of(const struct instance *instance, const struct vehicle *vehicle,
                                 int dimension, int64_t load)
{
    int64_t over = load - vehicle->capacity[dimension];
    return (double)(over > 0 ? over : 0) * instance->per_amount[dimension];
}

/* Sets the route's cost and excess. */
static inline void totals_settle(const struct instance *instance, struct totals totals,
                                 struct route *route)
{
    const struct vehicle *vehicle = instance->fleets[route->fleet].vehicle;
    route->cost = vehicle->fixed_cost + vehicle->cost_per_distance * totals.distance +
                  vehicle->cost_per_duration * totals.duration;
    if (totals.length > vehicle->max_stops)
        totals.overload += totals.length - vehicle->max_stops;
    route->excess[EXCESS_LOAD] =
        route_excess_cost(instance, route->fleet, route->cost, totals.overload);
    double broken =
        instance->time_rate * (totals.warp + beyond(totals.duration, vehicle->max_duration)) +
        instance->distance_rate * 2 * beyond(totals.distance, vehicle->max_distance);
    route->excess[EXCESS_RULES] =
        broken + instance->spacing * (10 * totals.missing_roads + (broken > 0 ? 0.3 : 0));
}

#endif
