/* A fleet's own legs: its profile, its speed, and what it pays for them. */
#ifndef QVRP_SOLVER_RULES_LEGS_H
#define QVRP_SOLVER_RULES_LEGS_H

#include "solver/instance/instance.h"

/* A road that is missing counts as no distance, time or cost. */
struct fleet_leg {
    double distance;
    double time;
    double cost;
    int missing;
};

static inline struct fleet_leg fleet_leg(const struct fleet *fleet, int from, int to)
{
    const struct metric *metric = fleet->metric;
    double distance = metric_distance(metric, from, to);
    if (distance == INFINITY)
        return (struct fleet_leg){.missing = 1};
    double time = metric_duration(metric, from, to, distance) * fleet->slowness;
    double cost = metric->travel->costs ? metric_cell(metric, metric->travel->costs, from, to)
                                        : fleet->vehicle->cost_per_distance * distance;
    return (struct fleet_leg){distance, time, cost + fleet->vehicle->cost_per_travel_time * time,
                              0};
}

static inline struct fleet_leg legs_plus(struct fleet_leg a, struct fleet_leg b)
{
    return (struct fleet_leg){a.distance + b.distance, a.time + b.time, a.cost + b.cost,
                              a.missing + b.missing};
}

static inline struct fleet_leg legs_minus(struct fleet_leg a, struct fleet_leg b)
{
    return (struct fleet_leg){a.distance - b.distance, a.time - b.time, a.cost - b.cost,
                              a.missing - b.missing};
}

#endif
