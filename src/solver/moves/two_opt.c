/* 2-opt: a part of a route is driven backwards, so that two near stops follow each other. */
#include "solver/moves/splice.h"

/* Mending takes long, and is quickly turned down by a route that needs none. */
#define MENDING_SHARE 0.03
#define CHOOSING_SHARE 0.2
#define RELOAD_SHARE 0.3

bool move_two_opt(struct draft *draft, double allowance)
{
    if (draft->instance->metric.missing_roads &&
        random_unit(&draft->replica->random) < MENDING_SHARE)
        return move_mend_roads(draft, allowance);
    if (draft->instance->has_groups && random_unit(&draft->replica->random) < CHOOSING_SHARE)
        return move_choose_members(draft, allowance);
    if (draft->instance->has_reloads && random_unit(&draft->replica->random) < RELOAD_SHARE)
        return move_shift_reload(draft, allowance);
    struct placement a;
    struct placement b;
    if (!splice_draw_pair(draft->replica, &a, &b) || a.slot != b.slot)
        return false;
    /* The route is cut after positions i and j. */
    int shift = random_below(&draft->replica->random, 2);
    int i = (a.position < b.position ? a.position : b.position) - shift;
    int j = (a.position < b.position ? b.position : a.position) - shift;
    const struct route *route = &draft->replica->routes[a.slot];
    const struct visit *u = &route->visits[i];
    const struct visit *v = &route->visits[j];
    if (j - i < 2 || splice_cost(draft, route,
                                 splice_leg(draft, u, v) + splice_leg(draft, u + 1, v + 1) -
                                     u[1].leg - v[1].leg) > allowance)
        return false;
    if (piece_is_one_way(draft->instance, piece_of(route, i + 1, j)))
        return false;
    splice_rebuild(draft, a.slot, piece_of(route, 1, i), piece_reversed(piece_of(route, i + 1, j)),
                   piece_of(route, j + 1, route->length));
    return true;
}
