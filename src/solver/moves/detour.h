/* The insertion scan of the first plan and of whole-plan moves. Each of these is a
 * detour_function; on a tie each gives the earliest position. */
#ifndef QVRP_SOLVER_MOVES_DETOUR_H
#define QVRP_SOLVER_MOVES_DETOUR_H

#include "solver/instance/instance.h"

/* A scan may read this many visits past `last`, and ignores what it finds there. */
#define DETOUR_OVERREAD 8

detour_function detour_by_lookup; /* for any metric */
detour_function detour_on_plane;

#ifdef __x86_64__
detour_function detour_on_plane_avx2; /* bit for bit the same as detour_on_plane */
#endif

detour_function *detour_choose(const struct travel *travel);

static inline float detour_distance(const struct visit *visit, const struct node *node,
                                    float rounder)
{
    float dx = visit->x - node->x;
    float dy = visit->y - node->y;
    return (sqrtf(dx * dx + dy * dy) + rounder) - rounder;
}

#endif
