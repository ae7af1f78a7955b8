/* What the rules share. Measuring a route notes, for each gap between two visits, what comes before
 * it and what comes after, so that putting a stop there is judged without a walk. */
#ifndef QVRP_SOLVER_RULES_GAP_H
#define QVRP_SOLVER_RULES_GAP_H

#include "solver/rules/leg_notes.h"

/* The route without the leg across the gap. */
struct gap {
    double distance;
    int missing_roads;
    double ready;  /* when the vehicle can leave the visit before */
    double latest; /* when it must reach the visit after */
    double warp;
    double busy_before; /* travel and service, without waiting */
    double busy_after;
    double last_departure; /* from the depot, that the windows before allow */
    double first_finish;   /* that the windows after allow */
};

/* The most on board up to the gap, and from it on. */
struct peak {
    int64_t before;
    int64_t after;
};

/* Gaps are filed under the stop that follows, and a route's last under its first stop plus the
 * number of stops. So one table holds all the routes of a plan. */
struct gap_table {
    struct gap *gaps;
    struct peak *peaks; /* one for each tracked dimension of each gap */
    /* A detailed instance has these instead. */
    struct note_table notes;
    struct itinerary itinerary; /* scratch */
};

/* What a route comes to. Each rule fills in its own. */
struct totals {
    double distance;
    int missing_roads;
    double duration;
    double warp;
    double overload; /* in mean stops */
    int length;
};

/* A route that is being measured. */
struct walk {
    const struct instance *instance;
    struct route *route;
    const struct vehicle *vehicle;
    struct totals totals;
    struct gap own_gaps[2]; /* for a route of one stop, which needs no table */
};

/* A stop that might go into a gap. */
struct candidate {
    const struct instance *instance;
    const struct route *route;
    const struct vehicle *vehicle;
    int stop;
    size_t number; /* of the gap */
    int from;
    int to;
    double there; /* the distances of the two new legs */
    double back;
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

/* Of the gap before this position. */
static inline size_t gap_number(const struct instance *instance, const struct route *route, int at)
{
    return (size_t)(at <= route->length ? route->visits[at].node
                                        : instance->stop_count + route->visits[1].node);
}

static inline const struct gap *gap_before(const struct instance *instance,
                                           const struct route *route, int at)
{
    return &route->gap_table->gaps[gap_number(instance, route, at)];
}

static inline struct gap *walk_gap(struct walk *walk, int at)
{
    const struct route *route = walk->route;
    return route->gap_table ? &route->gap_table->gaps[gap_number(walk->instance, route, at)]
                            : &walk->own_gaps[at - 1];
}

#endif
