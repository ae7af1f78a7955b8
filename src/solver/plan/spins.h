/* A plan as its edges: the paper's spin matrix without the matrix. An edge is there if one end is
 * the other's successor. This is how replicas see each other, and how plans are kept and copied. */
#ifndef QVRP_SOLVER_PLAN_SPINS_H
#define QVRP_SOLVER_PLAN_SPINS_H

#include "solver/plan/route.h"

struct links {
    int before;
    int after;
};

struct spin_route {
    int first; /* NONE if the slot is empty */
    int fleet;
};

struct spins {
    struct links *links; /* for each stop; meaningless for one that is on no route */
    int *reloads;        /* likewise, the depot on the way to it; NULL if there can be none */
    struct spin_route *routes;
    int route_count;
};

/* No routes. False without memory; spins_free is safe either way. */
bool spins_init(struct spins *spins, const struct instance *instance);
void spins_free(struct spins *spins);

/* Records a route in its slot. */
void spins_write(struct spins *spins, int slot, const struct route *route);

/* Lists the stops of a slot, and returns their number. */
int spins_read(const struct spins *spins, const struct instance *instance, int slot, int *stops);

/* How many of the route's legs are edges of these spins too. Direction counts unless distances are
 * symmetric. */
int spins_shared(const struct spins *spins, const struct instance *instance,
                 const struct route *route);

/* In the problem's own numbering; NULL without memory. */
struct plan *spins_to_plan(const struct spins *spins, const struct instance *instance);

#endif
