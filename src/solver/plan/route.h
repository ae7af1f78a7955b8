/* One vehicle's visits, in an array: its start at 0, its stops at 1 to length, then its end.
 * A route may break rules while the search goes on; it then has an excess, which has a penalty. */
#ifndef QVRP_SOLVER_PLAN_ROUTE_H
#define QVRP_SOLVER_PLAN_ROUTE_H

#include "solver/instance/instance.h"

/* Each is scaled to the cost that it might save, so that 1 is a fair penalty for it. */
enum excess {
    EXCESS_LOAD,
    EXCESS_RULES, /* lateness, limits passed, and missing roads, which count as no distance */
    EXCESS_KINDS,
};

/* The cost of a route with a stop that it may not have, or without its locked stops. */
#define COST_BARRED 1e200

struct route {
    struct visit *visits;
    struct gap_table *gap_table; /* where measuring notes its gaps, or NULL */
    int length;
    int room; /* how many visits fit in the array */
    int fleet;
    int draft_index; /* its place among the routes that a move or patch is editing, or NONE */
    int64_t spare;   /* capacity left; below 0 when overloaded */
    double cost;     /* exact after route_measure, and close to it after an edit */
    double excess[EXCESS_KINDS];
    double departure; /* one that gives its schedule, if it is timed */
    double duration;  /* likewise */
    bool incomplete;  /* it has one end of a shipment without the other */
    double usage;     /* the largest share used of any limit but the first capacity */
};

/* Fills the route, whose array must have room, and measures it. */
void route_assign(const struct instance *instance, struct route *route, int fleet, const int *stops,
                  int length);

/* Works out everything else from the fleet and the stops' nodes, exactly. */
void route_measure(const struct instance *instance, struct route *route);

/* The stop gets this position. */
void route_insert(const struct instance *instance, struct route *route, int position, int stop);
void route_remove(const struct instance *instance, struct route *route, int first, int count);

/* The same for a detailed route, which must then be measured. A reload that led to
 * any of them leads to the visit after them. */
void route_erase(struct route *route, int first, int count);

bool route_is_feasible(const struct route *route);
bool route_is_same(const struct route *a, const struct route *b);

static inline void route_note_usage(struct route *route, double used, double limit)
{
    if (used > route->usage * limit)
        route->usage = limit > 0 ? used / limit : INFINITY;
}

static inline struct visit route_visit(const struct instance *instance, int node)
{
    if (instance->detailed)
        return (struct visit){.reload = NO_RELOAD, .node = node};
    return (struct visit){.x = instance->nodes[node].x, .y = instance->nodes[node].y, .node = node};
}

/* A mean stop's room on a route of this cost is valued at more than its share of that cost, and
 * more the fuller the route, so that even at the lowest penalty it never pays to save a vehicle by
 * overloading the others. */
#define OVERLOAD_GROWTH 0.1

static inline double route_load_cost(const struct instance *instance, int fleet, double cost)
{
    return 0.5 * instance->spacing + 2.5 * cost * instance->fleets[fleet].stop_share;
}

/* The excess of a route that carries so many mean stops too much. */
static inline double route_excess_cost(const struct instance *instance, int fleet, double cost,
                                       double stops)
{
    return stops * (1 + OVERLOAD_GROWTH * stops) * route_load_cost(instance, fleet, cost);
}

/* The same, from the capacity left in the first dimension. */
static inline double route_overload(const struct instance *instance, int fleet, double cost,
                                    int64_t spare)
{
    return route_excess_cost(instance, fleet, cost,
                             (double)(spare < 0 ? -spare : 0) * instance->per_amount[0]);
}

/* The energy of `route` above that of `other`. Like terms are subtracted first, so that a huge
 * penalty does not drown the difference in cost. */
static inline double route_energy_above(const struct route *route, const struct route *other,
                                        const double penalties[EXCESS_KINDS])
{
    double energy = route->cost - other->cost;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        energy += penalties[kind] * (route->excess[kind] - other->excess[kind]);
    return energy;
}

#endif
