/* One route as a travelling salesman's path. Its first point is the vehicle's start or its last
 * locked stop, its last point is the vehicle's end, and neither moves. Stops that follow each other
 * at one door are one point. Costs are whole numbers, so that no rounding can pass for a gain. */
#ifndef QVRP_SOLVER_KOPT_PATH_H
#define QVRP_SOLVER_KOPT_PATH_H

#include "solver/plan/draft.h"

#define PATH_UNITS_PER_SPACING 4096
/* The cost of a missing road, and the most that any leg can have. */
#define PATH_NO_ROAD (1 << 30)
#define KOPT_MAX 7

/* A point, and the cost of a leg to it. */
struct arc {
    int point;
    int cost;
};

struct path {
    const struct instance *instance;
    int slot;
    int last;      /* points and positions go from 0 to this */
    bool directed; /* no part may be driven backwards */
    double unit;   /* of cost */
    double per_distance;
    double per_duration; /* 0 unless durations have a matrix of their own */

    int *nodes;    /* the route's, as it was lifted */
    int *firsts;   /* where each point's begin in `nodes`, and then their end */
    int *node_of;  /* each point's first */
    int *point_of; /* for each stop; NONE unless it is one of a point */

    struct arc *order; /* each with the leg from the one before */
    int *position;
    struct arc *spare;

    /* What path_undo goes back to. It differs only at positions `changed_from` to `changed_to`. */
    struct arc *kept;
    int *kept_position;
    int changed_from;
    int changed_to;
    int64_t change; /* in cost */
};

/* A k-opt move. It cuts the legs between ends 0 and 1, 2 and 3, and so on, which are positions. It
 * joins each end to its mate. */
struct kopt_move {
    int k;
    int ends[2 * KOPT_MAX];
    int mates[2 * KOPT_MAX];
};

/* False without memory; path_free is safe either way. */
bool path_init(struct path *path, const struct instance *instance);
void path_free(struct path *path);

/* Whether a leg may cost this fleet more in one direction than in the other. */
bool path_is_directed(const struct instance *instance, int fleet);

/* Each path_lift is followed by path_release. */
void path_lift(struct path *path, const struct replica *replica, int slot);
void path_release(struct path *path);

/* Gives the route, which is a copy of the lifted one, the path's order. It is not measured. */
void path_write(const struct path *path, struct route *route);

/* Whether the move leaves one path, and no loop beside it. */
bool kopt_move_is_valid(const struct kopt_move *move);

/* Makes a move that is valid, and returns the number of points that it shifted. */
int path_apply(struct path *path, const struct kopt_move *move);

void path_keep(struct path *path);
void path_undo(struct path *path);

/* How many more edges the path shares with these spins than the kept one does. */
int path_shared_gain(const struct path *path, const struct spins *spins);

static inline int path_cost(const struct path *path, int from, int to)
{
    const struct metric *metric = &path->instance->metric;
    double distance = metric_distance(metric, path->node_of[from], path->node_of[to]);
    double cost = path->per_distance * distance;
    if (path->per_duration > 0)
        cost += path->per_duration *
                metric_duration(metric, path->node_of[from], path->node_of[to], distance);
    return cost < PATH_NO_ROAD ? (int)cost : PATH_NO_ROAD;
}

/* Whether the kept path has this leg. */
static inline bool path_had_leg(const struct path *path, int from, int to)
{
    int apart = path->kept_position[to] - path->kept_position[from];
    return apart == 1 || (apart == -1 && !path->directed);
}

#endif
