/* Seeded problems for the solver's property tests. */
#ifndef QVRP_TESTS_RANDOM_PROBLEM_H
#define QVRP_TESTS_RANDOM_PROBLEM_H

#include "base/random.h"
#include "solver/solver.h"

enum terrain {
    TERRAIN_PLANE,
    TERRAIN_ROUNDED,
    TERRAIN_TRUNCATED,
    TERRAIN_GLOBE,
    TERRAIN_SYMMETRIC, /* this matrix and the next ignore the triangle inequality */
    TERRAIN_ASYMMETRIC,
    TERRAIN_MISSING_ROADS,
    TERRAIN_COUNT,
};

/* Demands of 1 to 9, and an unlimited fleet of this capacity. */
struct problem *random_problem(struct random *random, enum terrain terrain, int stops,
                               int capacity);

/* The same with several depots and kinds of vehicle. */
struct problem *random_network(struct random *random, enum terrain terrain, int depots, int kinds,
                               int stops, int capacity);

/* Of `size` rows, for a terrain that has one. */
double *random_matrix(struct random *random, enum terrain terrain, int size);

struct parameters steps_and_seed(int steps, int seed);

/* Fails the test unless the problem is valid and the solver gives a plan. */
struct solution *solved(const struct problem *problem, struct parameters parameters);

#endif
