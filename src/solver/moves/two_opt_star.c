/* 2-opt*: two routes trade their ends, cut so that two near stops follow each other. */
#include "solver/moves/change_vehicle.h"
#include "solver/moves/splice.h"

/* Cut at their starts, two routes trade vehicles. They need not be near each other for that. */
#define TRADE_SHARE 0.2
#define TRIPS_SHARE 0.5

bool move_two_opt_star(struct draft *draft, double allowance)
{
    struct replica *replica = draft->replica;
    if (draft->instance->fleet_count > 1 && random_unit(&replica->random) < TRADE_SHARE)
        return trade_vehicles(draft, allowance);
    if (draft->instance->has_reloads && random_unit(&replica->random) < TRIPS_SHARE)
        return move_trade_trips(draft, allowance);
    struct placement a;
    struct placement b;
    if (!splice_draw_pair(replica, &a, &b) || a.slot == b.slot)
        return false;

    /* The routes are cut after positions i and j. Crosswise, the heads join and the tails join. */
    const struct route *left = &replica->routes[a.slot];
    const struct route *right = &replica->routes[b.slot];
    int way = random_below(&replica->random, 4);
    bool crosswise = way >= 2;
    int i = a.position - way % 2;
    int j = b.position - (crosswise ? way % 2 : 1 - way % 2);
    const struct visit *u = &left->visits[i];
    const struct visit *v = &right->visits[j];
    double change = splice_cost(draft, left,
                                splice_leg(draft, u, v + !crosswise) +
                                    splice_leg(draft, v + crosswise, u + 1) - u[1].leg - v[1].leg) -
                    splice_most_saved(draft, left) - splice_most_saved(draft, right);
    if (change > allowance || !splice_parts_no_shipment(draft->instance, left, i) ||
        !splice_parts_no_shipment(draft->instance, right, j))
        return false;

    struct piece right_head = piece_of(right, 1, j);
    struct piece right_tail = piece_of(right, j + 1, right->length);
    struct piece given = piece_of(left, i + 1, left->length);
    if (crosswise &&
        (piece_is_one_way(draft->instance, given) || piece_is_one_way(draft->instance, right_head)))
        return false;
    if (!crosswise && draft->instance->has_windows &&
        (change += splice_time_penalty(draft, left, i, right, j + 1) +
                   splice_time_penalty(draft, right, j, left, i + 1)) > allowance)
        return false;
    struct piece taken = crosswise ? piece_reversed(right_head) : right_tail;
    int64_t more = piece_load(draft->instance, taken) - piece_load(draft->instance, given);
    if (change + splice_load_penalty(draft, left, more) + splice_load_penalty(draft, right, -more) >
        allowance)
        return false;

    struct piece nothing = piece_of(left, 1, 0);
    splice_rebuild(draft, a.slot, piece_of(left, 1, i), taken, nothing);
    if (crosswise)
        splice_rebuild(draft, b.slot, nothing, piece_reversed(given), right_tail);
    else
        splice_rebuild(draft, b.slot, right_head, given, nothing);
    return true;
}
