/* A ring of two replicas that a test drives by hand. */
#ifndef QVRP_TESTS_RIG_H
#define QVRP_TESTS_RIG_H

#include "solver/anneal/ring.h"

struct rig {
    struct problem *problem;
    struct parameters parameters;
    struct faults faults;
    struct run run;
    struct instance instance;
    struct ring ring;
    struct spins spins;
};

/* Takes the problem. The second replica shows the first plan. */
void rig_init(struct rig *rig, struct problem *problem, int seed);
void rig_free(struct rig *rig);

/* Fails the test unless the replica's running figures are the checker's. */
void assert_checker_agrees(struct rig *rig, const struct replica *replica);

#endif
