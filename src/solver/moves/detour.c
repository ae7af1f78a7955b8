#include "solver/moves/detour.h"

#include "solver/vectors.h"

static inline void keep_shorter(struct detour *best, float detour, int position)
{
    best->position = detour < best->distance ? position : best->position;
    best->distance = detour < best->distance ? detour : best->distance;
}

struct detour detour_by_lookup(const struct instance *instance, const struct visit *visits,
                               int first, int last, int stop)
{
    struct detour best = {INFINITY, first};
    bool symmetric = instance->metric.symmetric;
    double there = instance_distance(instance, visits[first - 1].node, stop);
    for (int at = first; at <= last; at++) {
        double back = instance_distance(instance, stop, visits[at].node);
        keep_shorter(&best, (float)(there + back - visits[at].leg), at);
        there = symmetric ? back : instance_distance(instance, visits[at].node, stop);
    }
    return best;
}

struct detour detour_on_plane(const struct instance *instance, const struct visit *visits,
                              int first, int last, int stop)
{
    struct detour best = {INFINITY, first};
    const struct node *node = &instance->nodes[stop];
    float there = detour_distance(&visits[first - 1], node, instance->rounder);
    for (int at = first; at <= last; at++) {
        float back = detour_distance(&visits[at], node, instance->rounder);
        keep_shorter(&best, there + back - visits[at].leg, at);
        there = back;
    }
    return best;
}

detour_function *detour_choose(const struct travel *travel)
{
    if (travel->type != TRAVEL_EUCLIDEAN || travel->rounding > ROUNDING_NEAREST)
        return detour_by_lookup;
#ifdef __x86_64__
    if (vector_bits() >= 256)
        return detour_on_plane_avx2;
#endif
    return detour_on_plane;
}
