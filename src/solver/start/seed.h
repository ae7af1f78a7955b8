/* Starting from the plan that a job brings. */
#ifndef QVRP_SOLVER_START_SEED_H
#define QVRP_SOLVER_START_SEED_H

#include "solver/plan/draft.h"

/* Whether the problem's routes, if any, have each stop once, and their locked stops can stay. */
bool seed_is_usable(const struct problem *problem, struct faults *faults);

/* Gives an empty replica the problem's routes, less what breaks a rule. `stops` is scratch, with
 * room for every stop. */
void seed_replica(struct replica *replica, struct draft *draft, int *stops);

#endif
