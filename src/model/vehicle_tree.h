/* The kinds of vehicle in a binary tree, split by profile and start. Each branch has a vehicle that
 * is at least as able as any below it, so that one test can rule out thousands. */
#ifndef QVRP_MODEL_VEHICLE_TREE_H
#define QVRP_MODEL_VEHICLE_TREE_H

#include "model/trip.h"

#define VEHICLE_TREE_LEAF 4

/* What has become of the vehicles of one kind. */
struct availability {
    int used; /* they have a route, or have left */
    int left;
};

struct vehicle_branch {
    struct vehicle best_case;
    double start_radius; /* no kind's start is further than this from `best_case`'s */
    double end_radius;
    bool mixes_profiles;
    bool has_idle;
    bool has_any_at_start; /* that has not left */
    const int *kinds;      /* indices into problem->vehicles */
    int count;
    struct vehicle_branch *halves; /* two, unless it is a leaf */
};

struct vehicle_tree {
    const struct problem *problem;
    int *kinds;
    struct vehicle_branch *branches; /* the root first */
    int branch_count;
};

/* `fleet` is by kind. False without memory; vehicle_tree_free is safe either
 * way. */
bool vehicle_tree_init(struct vehicle_tree *tree, const struct problem *problem,
                       const struct availability *fleet);
void vehicle_tree_free(struct vehicle_tree *tree);

/* For a trip by the branch's best case. No kind in the branch has a shorter leg. */
struct trip_legs branch_legs(const struct vehicle_branch *branch, const struct trip *trip);

/* The first of those alone. */
struct leg branch_leg_out(const struct problem *problem, const struct vehicle_branch *branch,
                          const struct stop *stop);

#endif
