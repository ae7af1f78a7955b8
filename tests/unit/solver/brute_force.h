#ifndef QVRP_TESTS_BRUTE_FORCE_H
#define QVRP_TESTS_BRUTE_FORCE_H

#include "model/solution.h"

/* Past 8, only with a capacity that keeps the routes short. */
#define BRUTE_FORCE_MAX_STOPS 13

/* Fails the test unless the solution is as good as the best of all plans. */
void assert_optimal(const struct problem *problem, const struct solution *solution);

#endif
