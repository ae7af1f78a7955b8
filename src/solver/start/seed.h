/* Starting from the plan that a job brings. */
#ifndef QVRP_SOLVER_START_SEED_H
#define QVRP_SOLVER_START_SEED_H

#include "solver/plan/draft.h"

/* The plan that the search starts from, or NULL. */
static inline const struct plan *seed_plan(const struct problem *problem)
{
    return problem->resumed ? problem->resumed : problem->routes;
}

/* Gives an empty replica that plan, less what breaks a rule; its locks must hold. False without
 * memory. */
bool seed_replica(struct replica *replica, struct draft *draft);

#endif
