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

static inline struct fleet_leg fleet_leg_in_general(const struct fleet *fleet, int from, int to)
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

__attribute__((always_inline)) static inline struct fleet_leg fleet_leg(const struct fleet *fleet,
                                                                        int from, int to)
{
    const struct leg_table *table = &fleet->legs;
    if (!table->distances)
        return fleet_leg_in_general(fleet, from, to);
    double distance = table->distances[(unsigned)from * table->size + (unsigned)to];
    return (struct fleet_leg){distance, distance * table->pace, distance * table->rate, 0};
}

/* Once the fleet's metric has its table, if it is to have one. */
static inline void fleet_find_leg_table(struct fleet *fleet)
{
    const struct metric *metric = fleet->metric;
    double pace = metric->pace * fleet->slowness;
    if (pace > 0 && !metric->missing_roads && !metric->travel->costs)
        fleet->legs = (struct leg_table){metric->table, (unsigned)metric->size, pace,
                                         fleet->vehicle->cost_per_distance +
                                             fleet->vehicle->cost_per_travel_time * pace};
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
