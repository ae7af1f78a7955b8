/* Distance: its cost, max_distance, and roads that are missing. */
#ifndef QVRP_SOLVER_RULES_DISTANCE_H
#define QVRP_SOLVER_RULES_DISTANCE_H

#include "solver/rules/gap.h"

/* In spacings: the excess for a missing road, which counts as no distance and no time. */
#define MISSING_ROAD_EXCESS 10

/* Comes first: it leaves each leg's travel time in its gap's `busy_after`, for the time rule. */
static inline void distance_measure(struct walk *walk)
{
    const struct instance *instance = walk->instance;
    struct visit *visits = walk->route->visits;
    int end = walk->route->length + 1;
    double distance = 0;
    int missing_roads = 0;
    for (int at = 1; at <= end; at++) {
        struct gap *gap = walk_gap(walk, at);
        double leg = instance_distance(instance, visits[at - 1].node, visits[at].node);
        visits[at].leg = (float)leg;
        missing_roads += gap->missing_roads = leg == INFINITY;
        distance += gap->distance = leg == INFINITY ? 0 : leg;
        gap->busy_after = instance_travel(instance, visits[at - 1].node, visits[at].node, leg);
    }
    for (int at = 1; at <= end; at++) {
        struct gap *gap = walk_gap(walk, at);
        gap->distance = distance - gap->distance;
        gap->missing_roads = missing_roads - gap->missing_roads;
    }
    walk->totals.distance = distance;
    walk->totals.missing_roads = missing_roads;
}

static inline void distance_insert(const struct candidate *candidate, const struct gap *gap,
                                   struct totals *totals)
{
    bool no_way_there = candidate->there == INFINITY;
    bool no_way_back = candidate->back == INFINITY;
    totals->missing_roads = gap->missing_roads + no_way_there + no_way_back;
    totals->distance =
        gap->distance + (no_way_there ? 0 : candidate->there) + (no_way_back ? 0 : candidate->back);
}

/* The excess for each unit past max_distance. */
static inline double distance_excess_rate(const struct instance *instance)
{
    return 2 * instance->distance_rate;
}

static inline double distance_excess(const struct instance *instance, const struct vehicle *vehicle,
                                     const struct totals *totals)
{
    return distance_excess_rate(instance) * beyond(totals->distance, vehicle->max_distance) +
           MISSING_ROAD_EXCESS * instance->spacing * totals->missing_roads;
}

#endif
