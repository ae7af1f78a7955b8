/* A problem as the annealers see it: numbered nodes, neighbour lists and the scales of things.
 * Nodes 0 to stop_count - 1 are the stops that some vehicle might serve, in an order that keeps
 * neighbours close; the depots follow, and then nowhere, if a route has an open end. Read-only once
 * it is set up.
 *
 * A *task* is what a plan serves or leaves out whole: a stop, a shipment, or one stop of a group.
 */
#ifndef QVRP_SOLVER_INSTANCE_INSTANCE_H
#define QVRP_SOLVER_INSTANCE_INSTANCE_H

#include "model/history.h"
#include "solver/run.h"
#include "travel/kd_tree.h"

/* In stops. A small plan finds its number of routes without a surcharge or cheap excess. */
#define SMALL_PROBLEM 150

#define NONE (-1)
/* In place of a depot's node, which is never 0. */
#define NO_RELOAD 0

/* A node on a route. Single precision is enough to rank insertions, four to a vector register;
 * what a route costs is always worked out again from the metric. */
struct visit {
    union {
        float x;
        int reload; /* instead, in a detailed instance: the depot on the way here, or NO_RELOAD */
    };
    float y;
    float leg; /* the distance from the visit before */
    int node;
};

/* Legs whose time and cost go with their distance. */
struct leg_table {
    const double *distances; /* NULL if they do not, or there is no table */
    unsigned size;
    double pace;
    double rate;
};

/* Vehicles that differ only in name. That of a given route is a fleet of its own if it matters
 * which one it is: it has locked stops, it has left, or a change has a cost. */
struct fleet {
    const struct vehicle *vehicle; /* any of them */
    int count;
    int start;
    int end;
    int locked;        /* how many stops must come first */
    int64_t capacity;  /* in the first dimension */
    double stop_share; /* of the vehicle, that the mean stop takes */
    double fixed_cost;
    double cost_per_distance; /* in a detailed instance, about what any of its legs costs */
    int given;                /* the route whose vehicle it is, or NONE */

    /* The rest is for a detailed instance. */
    const struct metric *metric;
    struct leg_table legs;
    double slowness;                  /* one over the speed factor */
    int type;                         /* a number for its type, or NONE if no stop names that */
    int locked_reload;                /* one that follows the locked stops */
    const struct route_history *past; /* NULL unless it has left */
    int64_t aboard[MAX_DIMENSIONS];   /* the goods that it then has for stops that are not locked */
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
    int64_t weight;      /* of serving it: priority outranks any number of stops; 0 if optional */
    double penalty;      /* for leaving it out; as the weight, a pickup has its shipment's */
    int nearest_fleet;   /* a place in fleets_by_place */
    int seed_route;      /* in problem->routes, or NONE */
    int locked_fleet;    /* the only one that may serve it, or NONE */
    int locked_position; /* or 0 */
};

/* What only a detailed instance, or one with groups, asks about a stop. */
struct details {
    int partner;       /* a shipment's other end, or NONE */
    int next_in_group; /* they form a ring; itself if it has no group */
    int given_fleet;   /* that of its given route, or NONE if that has none of its own */
    int locked_reload;
    bool has_goods;
    bool is_aboard; /* those goods are */
    int relation_count;
    int first_relation; /* in relation_lists */
    int *types;         /* the numbers of those in service_by_type, and then in setup_by_type */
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
    const struct travel *travel;  /* of most vehicles */
    struct metric metric;         /* for that */
    struct metric *other_metrics; /* by profile, from NO_PROFILE on; only those in use are set */
    struct history history;       /* if the problem has routes */
    int stop_count;
    int main_fleet; /* the only one, or an ample one that is clearly the cheapest; else NONE */
    int door_count; /* of distinct places among the stops */
    int fleet_count;
    int max_routes;
    struct node *nodes;
    struct terms *terms;
    struct details *details;
    int *relation_lists; /* indices into problem->relations, stop after stop */
    int *type_lists;
    int *type_of; /* for each of the problem's vehicles; NULL if no stop names a type */
    struct fleet *fleets;
    int *given_fleets; /* for each of problem->routes: its own fleet, or NONE */
    int *fleet_of;     /* for each of the problem's vehicles: where those that are not locked are */
    int *node_of;      /* for each of the problem's stops, or NONE */
    int *fleets_by_place; /* in an order that keeps those with near starts close */
    int64_t weight;       /* of all tasks */
    __int128_t penalties; /* the same, exactly; see rules/optional.h */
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
    bool has_optional;
    bool has_groups;
    /* Some rule needs a route's whole timetable, or its own legs; see rules/detailed.h. */
    bool detailed;
    bool only_breaks;      /* make it so */
    bool checks_estimates; /* as a rule is in force that they do not see whole */
    bool has_shipments;
    bool has_reloads;
    bool has_setups;
    bool has_lateness;
    double longest_route_cost;
    int tracked_dimensions; /* 0 unless the first dimension's total is not all that matters */
    float rounder;          /* adding and subtracting it rounds a distance as the metric does */
    detour_function *least_detour; /* the quickest for this metric and processor */
};

/* The quick part of setting up. False without memory; instance_free is safe either way. */
bool instance_init(struct instance *instance, const struct problem *problem);
void instance_free(struct instance *instance);

/* Whether the problem's instance is detailed. */
bool problem_is_detailed(const struct problem *problem);

/* The travel of most of its vehicles. */
const struct travel *problem_main_travel(const struct problem *problem);

/* Parts of instance_init, in order. `places` are the nodes'. */
bool instance_read_profiles(struct instance *instance, const struct place *const *places);
bool instance_read_tasks(struct instance *instance);
bool instance_read_types(struct instance *instance);
bool instance_read_fleets(struct instance *instance);
bool instance_read_given_routes(struct instance *instance);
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

static inline const struct metric *instance_metric_of(const struct instance *instance,
                                                      const struct vehicle *vehicle)
{
    return vehicle_travel(instance->problem, vehicle) == instance->travel
               ? &instance->metric
               : &instance->other_metrics[vehicle->profile - NO_PROFILE];
}

static inline int instance_partner(const struct instance *instance, int stop)
{
    return instance->has_shipments ? instance->details[stop].partner : NONE;
}

/* One of the stop's, by a number below its relation_count. */
static inline const struct relation *instance_relation(const struct instance *instance, int stop,
                                                       int number)
{
    return &instance->problem->relations
                [instance->relation_lists[instance->details[stop].first_relation + number]];
}

static inline bool instance_is_delivery(const struct instance *instance, int stop)
{
    return instance->has_shipments && instance->terms[stop].stop->role == ROLE_DELIVERY;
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
