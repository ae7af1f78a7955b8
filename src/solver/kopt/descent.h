/* Shortens a path by sequential k-opt moves, in the manner of Lin and Kernighan (1973): cut a leg,
 * join the loose end to a candidate, cut one of that point's legs, and so on while the cuts
 * outweigh the joins. 2-opt and Or-opt moves are the shortest such chains. The path is only touched
 * once a chain closes with a gain. */
#ifndef QVRP_SOLVER_KOPT_DESCENT_H
#define QVRP_SOLVER_KOPT_DESCENT_H

#include "solver/kopt/candidates.h"

struct descent {
    struct path path;
    struct candidates candidates;
    int *waiting; /* the points that have a new leg; no others are looked at */
    int waiting_count;
    bool *is_waiting;
    int64_t work; /* in links of a chain, which stands in for the time so that a run repeats */
};

/* False without memory; descent_free is safe either way. */
bool descent_init(struct descent *descent, const struct instance *instance);
void descent_free(struct descent *descent);

/* Makes a move, for better or worse, and notes its points for descent_finish. */
void descent_move(struct descent *descent, const struct kopt_move *move);

/* Makes a move that cuts one of the point's legs, if it finds one with a gain. */
void descent_begin_at(struct descent *descent, int point);

/* Goes on until no new leg can be improved on, it has looked at `most_points`, or the run must
 * end. */
void descent_finish(struct descent *descent, const struct run *run, int most_points);

#endif
