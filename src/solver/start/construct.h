/* First plans. Each is feasible, and leaves out what it finds no room for. */
#ifndef QVRP_SOLVER_START_CONSTRUCT_H
#define QVRP_SOLVER_START_CONSTRUCT_H

#include "solver/plan/draft.h"

/* Clarke and Wright's savings over the neighbour lists, for symmetric distances and the main
 * fleet. A route may break a rule that it does not know. It gives no routes if the run must end.
 * False without memory. */
bool construct_by_savings(const struct instance *instance, const struct run *run,
                          struct spins *spins);

/* Adds the stops that are left out to the ends of routes, in next to no time. `stops` is scratch
 * with room for all. False without memory. */
bool construct_by_appending(struct replica *replica, struct draft *draft, int *stops);

/* Inserts those of the stops left out that fit as the routes stand, in a bounded number of tries.
 * The replica's penalties must be forbidding. */
void construct_fill_gaps(struct replica *replica, struct draft *draft);

/* Gives a plan to a new replica, in the best way that the time allows. False without memory. */
bool construct_plan(struct replica *replica, struct draft *draft, struct run *run);

#endif
