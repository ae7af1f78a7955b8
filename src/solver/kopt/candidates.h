/* The few points of a path that a move may join to each one: the nearest, and the nearest in each
 * direction that those leave open, without which a cluster's points would only see each other.
 * They are found when first asked for, as a turn on a long path touches little of it. */
#ifndef QVRP_SOLVER_KOPT_CANDIDATES_H
#define QVRP_SOLVER_KOPT_CANDIDATES_H

#include "solver/kopt/path.h"

#define CANDIDATES_MAX 15
#define DIRECTIONS_MAX 7

struct candidate_list {
    int count;                       /* 0 until they are found */
    struct arc arcs[CANDIDATES_MAX]; /* the cheapest first */
};

/* The nearest stop in each direction. It depends on no plan, so it is found only once. */
struct surroundings {
    int count;
    int stops[DIRECTIONS_MAX];
};

struct candidates {
    struct candidate_list *lists;      /* for each point */
    struct surroundings *surroundings; /* for each stop */
};

/* False without memory; candidates_free is safe either way. */
bool candidates_init(struct candidates *candidates, const struct instance *instance);
void candidates_free(struct candidates *candidates);

/* Call when the path has been lifted. */
void candidates_reset(struct candidates *candidates, const struct path *path);

void candidates_find(struct candidates *candidates, const struct path *path, int point);

static inline const struct candidate_list *candidates_of(struct candidates *candidates,
                                                         const struct path *path, int point)
{
    if (candidates->lists[point].count == 0)
        candidates_find(candidates, path, point);
    return &candidates->lists[point];
}

#endif
