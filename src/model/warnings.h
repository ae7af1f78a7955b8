/* What looks like a mistake in a problem that can still be solved. */
#ifndef QVRP_MODEL_WARNINGS_H
#define QVRP_MODEL_WARNINGS_H

#include "model/problem.h"

/* Adds an entry of kind FAULT_NONE for each, pointing at its field. False without memory. */
bool warnings_find(const struct problem *problem, struct faults *warnings);

#endif
