#ifndef QVRP_SOLVER_ANNEAL_PIMC_H
#define QVRP_SOLVER_ANNEAL_PIMC_H

#include "solver/run.h"

bool pimc_accepts(const struct problem *problem, const struct parameters *parameters,
                  struct faults *faults);

/* Fills in what must be known before the run's clock is set. */
void pimc_set_defaults(const struct problem *problem, struct parameters *parameters);

/* Leaves its plan in run->best, or returns false with a fault. */
bool pimc_solve(struct run *run);

#endif
