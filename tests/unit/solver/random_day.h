#ifndef QVRP_TESTS_RANDOM_DAY_H
#define QVRP_TESTS_RANDOM_DAY_H

#include "random_problem.h"

/* A problem with a random mix of the dispatch fields, on any terrain. */
struct problem *random_day(struct random *random, int stops);

/* Makes the solution the plan that the problem starts from. */
void start_from(struct problem *problem, const struct solution *solution);

#endif
