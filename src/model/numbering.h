/* Which vehicle of its kind each route has. */
#ifndef QVRP_MODEL_NUMBERING_H
#define QVRP_MODEL_NUMBERING_H

#include "model/history.h"

/* A route's claim to one vehicle. */
struct claim {
    int vehicle;
    int index;
    int route;
};

/* Those of a plan's routes that name their vehicle_index, sorted; routes that name the same one are
 * in their order. The caller frees it; NULL without memory. */
struct claim *numbering_claims(const struct plan *plan, int *count);

/* Gives each of problem->routes its vehicle_index, once `has_left` is known. False without memory.
 */
bool numbering_given(const struct problem *problem, struct route_history *routes);

/* The vehicle of one of a plan's routes. */
struct identity {
    int vehicle_index;
    int given;      /* the one of problem->routes that has the same vehicle, or NO_ROUTE */
    bool is_repeat; /* an earlier route names it too */
};

/* One for each route of the plan; those of empty routes mean nothing. The caller frees it; NULL
 * without memory. */
struct identity *numbering_plan(const struct problem *problem, const struct history *history,
                                const struct plan *plan);

#endif
