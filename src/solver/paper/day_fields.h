/* The fields of a working day that the paper's problem has no place for. */
#ifndef QVRP_SOLVER_PAPER_DAY_FIELDS_H
#define QVRP_SOLVER_PAPER_DAY_FIELDS_H

#include "model/problem.h"

/* True if the problem uses none. Otherwise adds a fault for each that it uses, at its first use. */
bool has_no_day_fields(const struct problem *problem, const char *algorithm, struct faults *faults);

#endif
