/* Who visits which stops, in what order. A plan claims nothing else: costs, times and the stops
 * left out are for the checker to work out. */
#ifndef QVRP_MODEL_PLAN_H
#define QVRP_MODEL_PLAN_H

#include <stdbool.h>

struct plan_route {
    int vehicle; /* index into problem->vehicles */
    int first;   /* index into plan->visits */
    int length;
    int locked; /* in problem->routes: so many stops stay first, on this vehicle */
};

struct plan {
    int route_count;
    int visit_count;
    struct plan_route *routes;
    int *visits;    /* indices into problem->stops, route after route */
    bool cut_short; /* time ran out before a place was sought for every stop */
};

/* An empty plan with room for this many routes and visits; NULL without memory. */
struct plan *plan_new(int max_routes, int max_visits);
struct plan *plan_copy(const struct plan *plan);
void plan_free(struct plan *plan);

/* Appending, within the room that plan_new was asked for. A visit joins the last route. */
void plan_add_route(struct plan *plan, int vehicle);
void plan_add_visit(struct plan *plan, int stop);

#endif
