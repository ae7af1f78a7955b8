/* A problem as the annealers see it: numbered nodes, neighbour lists and the scales of things.
 * Nodes 0 to stop_count - 1 are the stops that some vehicle might serve, in an order that keeps
 * neighbours close; the depots follow, and then nowhere, if a route has an open end. Read-only once
 * it is set up. */
#ifndef QVRP_SOLVER_INSTANCE_INSTANCE_H
#define QVRP_SOLVER_INSTANCE_INSTANCE_H

#include "solver/run.h"
#include "travel/kd_tree.h"

/* In stops. A small plan finds its number of routes without a surcharge or cheap excess. */
#define SMALL_PROBLEM 150

#define NONE (-1)

/* A node on a route. Single precision is enough to rank insertions, four to a vector register;
 * what a route costs is always worked out again from the metric. */
struct visit {
    float x;
    float y;
    float leg; /* the distance from the visit before */
    int node;
};

/* Vehicles that differ only in name. One with locked stops is a fleet of its own. */
struct fleet {
    const struct vehicle *vehicle; /* any of them */
    int count;
    int start;
    int end;
    int locked;        /* how many stops must come first */
    int64_t capacity;  /* in the first dimension */
    double stop_share; /* of the vehicle, that the mean stop takes */
    double fixed_cost;
    double cost_per_distance;
};

struct node {
    int stop; /* index into problem->stops */
    float depot_distance;
    float x; /* relative to the middle of the stops, to spare precision */
    float y;
    int64_t demand;
};

/* What only dispatch problems ask about a stop. */
struct terms {
    struct window hours; /* from its first window's start to its last one's end */
    double service;
    const struct stop *stop;
    int64_t weight;    /* of serving it: priority outranks any number of stops */
    int nearest_fleet; /* a place in fleets_by_place */
    int seed_route;    /* in problem->routes, or NONE */
    int locked_fleet;  /* with the next, where it is locked; else NONE */
    int locked_position;
};

/* The position in [first, last] before which a stop adds the least distance. */
struct detour {
    float distance;
    int position;
};
struct instance;
typedef struct detour detour_function(const struct instance *instance, const struct visit *visits,
                                      int first, int last, int stop);

struct instance {
    const struct problem *problem;
    struct metric metric;
    int stop_count;
    int main_fleet; /* the only one, or an ample one that is clearly the cheapest; else NONE */
    int door_count; /* of distinct places among the stops */
    int fleet_count;
    int max_routes;
    struct node *nodes;
    struct terms *terms;
    struct fleet *fleets;
    int *fleet_of; /* for each of the problem's vehicles: where those that are not locked are */
    int *node_of;  /* for each of the problem's stops, or NONE */
    int *fleets_by_place; /* in an order that keeps those with near starts close */
    int64_t weight;       /* of all stops */
    struct kd_item *tree; /* until the neighbours are found */
    int neighbour_count;
    int *neighbours;                   /* neighbour_count for each stop */
    double spacing;                    /* the typical cost between near stops; above 0 */
    double per_amount[MAX_DIMENSIONS]; /* one over the mean demand */
    double distance_rate; /* the typical cost of a unit of distance, its time included */
    double pace;          /* the typical time for a unit of distance */
    double time_rate;     /* about what a unit of time too many could save */
    double least_fixed_cost;
    double least_distance_rate;
    bool overbooked;  /* there is more demand than the whole fleet holds */
    bool constrained; /* where a stop goes within its route can break a rule */
    bool timed;       /* some rule or cost depends on the clock */
    bool counts_duration;
    bool has_windows;
    bool has_pickups;
    bool limits_stops;
    bool several_windows;
    bool barred; /* some fleet may not serve some stop */
    bool prioritised;
    int tracked_dimensions; /* 0 unless the first dimension's total is not all that matters */
    float rounder;          /* adding and subtracting it rounds a distance as the metric does */
    detour_function *least_detour; /* the quickest for this metric and processor */
};

/* The quick part of setting up. False without memory; instance_free is safe either way. */
bool instance_init(struct instance *instance, const struct problem *problem);
void instance_free(struct instance *instance);

/* Parts of instance_init: the fleets, where they are, and which rules are in force. */
bool instance_read_fleets(struct instance *instance);
bool instance_locate_fleets(struct instance *instance);
void instance_read_rules(struct instance *instance);

/* The slow part: neighbours and spacing. False without memory. If the run must end first, it
 * leaves neighbour_count at 0. */
bool instance_find_neighbours(struct instance *instance, const struct run *run);

/* Part of that, once the neighbours are known. False without memory. */
bool instance_set_scales(struct instance *instance);

/* Whether sharing out the kinds of vehicle is the hard part of the problem. */
static inline bool instance_is_large_and_mixed(const struct instance *instance)
{
    return instance->main_fleet == NONE && instance->door_count > SMALL_PROBLEM &&
           !instance->has_windows;
}

/* By more than rounding could explain. */
static inline bool is_past(double value, double limit)
{
    return value > limit + limit_slack(limit) / 10;
}

static inline double instance_distance(const struct instance *instance, int from, int to)
{
    return metric_distance(&instance->metric, from, to);
}

/* The time for a leg of this distance; 0 without a road, or if no rule asks the time. */
static inline double instance_travel(const struct instance *instance, int from, int to,
                                     double distance)
{
    return instance->timed && distance < INFINITY
               ? metric_duration(&instance->metric, from, to, distance)
               : 0;
}

/* Each fleet once as `rank` goes from 0 to fleet_count - 1, those near the stop mostly first. */
static inline int instance_fleet_near(const struct instance *instance, int stop, int rank)
{
    int at = instance->terms[stop].nearest_fleet + (rank % 2 ? (rank + 1) / 2 : -rank / 2);
    at += at < 0 ? instance->fleet_count : at >= instance->fleet_count ? -instance->fleet_count : 0;
    return instance->fleets_by_place[at];
}

static inline const int *instance_neighbours(const struct instance *instance, int stop)
{
    return instance->neighbours + (size_t)stop * (size_t)instance->neighbour_count;
}

#endif
