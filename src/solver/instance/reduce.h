/* A problem without the rules that provably cannot bind. It has the same plans at the same costs,
 * so a field that cannot bind changes nothing, not even the way that the search goes. */
#ifndef QVRP_SOLVER_INSTANCE_REDUCE_H
#define QVRP_SOLVER_INSTANCE_REDUCE_H

#include "model/problem.h"

/* Borrows all that it does not change. */
struct reduction {
    struct problem problem;
    struct stop *own_stops; /* NULL while no stop has changed */
    bool owns_skills;       /* of the vehicles */
};

/* `problem` must outlive it. False without memory; reduction_free is safe either way. */
bool reduction_init(struct reduction *reduction, const struct problem *problem);
void reduction_free(struct reduction *reduction);

#endif
