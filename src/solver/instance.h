/* A problem as the annealers see it: numbered nodes, neighbour lists and the scales of things.
 * Nodes 0 to stop_count - 1 are the stops that some vehicle might serve, in an order that keeps
 * neighbours close; the depots follow. Read-only once it is set up. */
#ifndef QVRP_SOLVER_INSTANCE_H
#define QVRP_SOLVER_INSTANCE_H

#include "solver/run.h"
#include "travel/kd_tree.h"

#define NONE (-1)

/* A node on a route. Single precision is enough to rank insertions, four to a vector register;
 * what a route costs is always worked out again from the metric. */
struct visit {
    float x;
    float y;
    float leg; /* the distance from the visit before */
    int node;
};

/* One kind of vehicle. */
struct fleet {
    int count;
    int start;
    int end;
    int64_t capacity;
    double stop_share; /* of the capacity, that the mean demand takes */
};

struct node {
    int stop; /* index into problem->stops */
    float depot_distance;
    float x; /* relative to the middle of the stops, to spare precision */
    float y;
    int64_t demand;
};

/* The position in [first, last] before which a stop adds the least distance. */
struct gap {
    float detour;
    int position;
};
struct instance;
typedef struct gap scan_function(const struct instance *instance, const struct visit *visits,
                                 int first, int last, int stop);

struct instance {
    const struct problem *problem;
    struct metric metric;
    int stop_count;
    int fleet_count;
    int max_routes;
    struct node *nodes;
    struct fleet *fleets;
    struct kd_item *tree; /* until the neighbours are found */
    int neighbour_count;
    int *neighbours;     /* neighbour_count for each stop */
    double spacing;      /* the typical cost between near stops; above 0 */
    double per_demand;   /* one over the mean demand */
    bool overbooked;     /* there is more demand than the whole fleet holds */
    bool constrained;    /* where a stop goes within its route can break a rule */
    float rounder;       /* adding and subtracting it rounds a distance as the metric does */
    scan_function *scan; /* the quickest for this metric and processor */
};

/* The quick part of setting up. False without memory; instance_free is safe either way. */
bool instance_init(struct instance *instance, const struct problem *problem);
void instance_free(struct instance *instance);

/* The slow part: neighbours and spacing. False without memory. If the run must end first, it
 * leaves neighbour_count at 0. */
bool instance_survey(struct instance *instance, const struct run *run);

static inline double instance_distance(const struct instance *instance, int from, int to)
{
    return metric_distance(&instance->metric, from, to);
}

static inline const int *instance_neighbours(const struct instance *instance, int stop)
{
    return instance->neighbours + (size_t)stop * (size_t)instance->neighbour_count;
}

#endif
