/* The two algorithms of Crispin and Syrichas (2013); docs/paper.md lists how we read them. Each has
 * the three functions that solver.c asks of an algorithm. */
#ifndef QVRP_SOLVER_PAPER_QACVRP_H
#define QVRP_SOLVER_PAPER_QACVRP_H

#include "solver/run.h"

bool qacvrp_accepts(const struct problem *problem, const struct parameters *parameters,
                    struct faults *faults);
void qacvrp_set_defaults(const struct problem *problem, struct parameters *parameters);
bool qacvrp_solve(struct run *run);

bool sa_accepts(const struct problem *problem, const struct parameters *parameters,
                struct faults *faults);
void sa_set_defaults(const struct problem *problem, struct parameters *parameters);
bool sa_solve(struct run *run);

#endif
