/* Who visits which stops, in what order. A plan claims nothing else: costs, times and the stops
 * left out are for the checker to work out. */
#ifndef QVRP_MODEL_PLAN_H
#define QVRP_MODEL_PLAN_H

#include <stdbool.h>

#define ANY_INDEX (-1)
/* In place of one of a vehicle's breaks. */
#define PAUSE_REST (-1)

/* A break or a rest on a route. */
struct pause {
    int which; /* index into the vehicle's breaks, or PAUSE_REST */
    int after; /* so many visits come before it */
    double start;
    double end;
};

/* When a locked visit took place. A time that is not known is NAN. */
struct past_visit {
    double arrival;
    double departure;
};

struct plan_route {
    int vehicle;       /* index into problem->vehicles */
    int vehicle_index; /* which one of its kind, or ANY_INDEX */
    int first;         /* index into plan->visits */
    int length;
    /* The rest is only for problem->routes. */
    int locked;       /* so many visits stay first, on this vehicle */
    double departure; /* when it left its depot, or NAN */
    double left_at;   /* when it left its last locked visit, or NAN */
    bool diverted;    /* it is not where its last locked visit and the next would put it */
    int pause_count;
    struct pause *pauses; /* those that it has begun, in order, or NULL if not known; owned */
};

struct plan {
    int route_count;
    int visit_count;
    struct plan_route *routes;
    int *visits;             /* indices into problem->stops, and reloads, route after route */
    struct past_visit *past; /* one for each visit, or NULL */
    bool cut_short;          /* time ran out before a place was sought for every stop */
};

/* A reload stands among the visits as a number below 0. */
static inline bool visit_is_reload(int visit)
{
    return visit < 0;
}

static inline int visit_of_reload(int depot)
{
    return -1 - depot;
}

static inline int visit_reload_depot(int visit)
{
    return -1 - visit;
}

/* An empty plan with room for this many routes and visits; NULL without memory. */
struct plan *plan_new(int max_routes, int max_visits);
struct plan *plan_copy(const struct plan *plan);
void plan_free(struct plan *plan);

/* Appending, within the room that plan_new was asked for. A visit joins the last route. */
void plan_add_route(struct plan *plan, int vehicle);
void plan_add_visit(struct plan *plan, int stop);

#endif
