/* Whether a plan can be made from the request's routes. */
#ifndef QVRP_MODEL_LOCKS_H
#define QVRP_MODEL_LOCKS_H

#include "model/problem.h"

/* For a validated problem, with or without routes; it includes problem_validate_routes. True if no
 * stop is given twice, and the checker passes all the routes with locked visits together, each as
 * its least completion (history.h), or else whole. */
bool locks_hold(const struct problem *problem, struct faults *faults);

#endif
