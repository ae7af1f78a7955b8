/* The kinds of vehicle in a binary tree, split by where they start. Each branch has a vehicle that
 * is at least as able as any below it, so that one test can rule out thousands. */
#ifndef QVRP_MODEL_VEHICLE_TREE_H
#define QVRP_MODEL_VEHICLE_TREE_H

#include "model/leg.h"

#define VEHICLE_TREE_LEAF 4

struct vehicle_branch {
    struct vehicle best_case;
    double start_radius; /* no kind's start is further than this from `best_case`'s */
    double end_radius;
    bool has_idle;
    const int *kinds; /* indices into problem->vehicles */
    int count;
    struct vehicle_branch *halves; /* two, unless it is a leaf */
};

struct vehicle_tree {
    const struct problem *problem;
    int *kinds;
    struct vehicle_branch *branches; /* the root first */
    int branch_count;
};

/* `used` counts the routes of each kind. False without memory; vehicle_tree_free is safe either
 * way. */
bool vehicle_tree_init(struct vehicle_tree *tree, const struct problem *problem, const int *used);
void vehicle_tree_free(struct vehicle_tree *tree);

/* No kind in the branch has a shorter leg from its start to the stop, or from there to its end. */
struct leg branch_leg_out(const struct problem *problem, const struct vehicle_branch *branch,
                          const struct stop *stop);
struct leg branch_leg_home(const struct problem *problem, const struct vehicle_branch *branch,
                           const struct stop *stop);

#endif
