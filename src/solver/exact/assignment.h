/* The best way to share the stops among the vehicles, given each fleet's cost for each set: dynamic
 * programming over subsets, one vehicle at a time. */
#ifndef QVRP_SOLVER_EXACT_ASSIGNMENT_H
#define QVRP_SOLVER_EXACT_ASSIGNMENT_H

#include "solver/exact/budget.h"
#include "solver/exact/exact.h"
#include "solver/exact/stop_set.h"

struct assigned_route {
    int fleet;
    stop_set set;
};

struct assignment {
    const struct instance *instance;
    struct budget *budget;
    int stage_count;
    uint16_t *taken;    /* for each stage and set: the part that the stage serves */
    double *least;      /* for each set: the cost of serving all of it */
    double *before;     /* the same without the present stage */
    struct score *best; /* for each set, as if there were no other stops */
    int route_count;    /* of the best plan for all stops */
    struct assigned_route routes[EXACT_MAX_STOPS];
};

/* A stage is one vehicle, or a whole fleet that cannot run short. */
int64_t assignment_stage_count(const struct instance *instance);

/* False without memory; assignment_free is safe either way. */
bool assignment_init(struct assignment *assignment, const struct instance *instance,
                     struct budget *budget);
void assignment_free(struct assignment *assignment);

/* Fills in `best` and the routes. `costs` has a row of sets for each fleet. It charges the budget,
 * but always finishes. */
void assignment_solve(struct assignment *assignment, const double *costs);

/* Of leaving these stops out. A locked one outweighs all that are not. */
int64_t assignment_weight(const struct instance *instance, stop_set set);

#endif
