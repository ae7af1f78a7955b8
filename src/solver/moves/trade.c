/* Insert, swap, cross and string-insert: two routes trade strings, so that the one given away
 * follows a near stop. */
#include "solver/moves/splice.h"
#include "solver/moves/strings.h"

/* The legs that join a piece, which may be empty, to the visits on either side. */
static double joints(const struct draft *draft, const struct visit *before, struct piece piece,
                     const struct visit *after)
{
    if (piece.count == 0)
        return splice_leg(draft, before, after);
    return splice_leg(draft, before, piece.first) +
           splice_leg(draft, piece.first + piece.count - 1, after);
}

static double replacing(const struct draft *draft, struct piece out, struct piece in)
{
    const struct visit *before = out.first - 1;
    const struct visit *after = out.first + out.count;
    return joints(draft, before, in, after) - joints(draft, before, out, after);
}

static struct piece draw_string(struct replica *replica, int slot, int first,
                                struct string_lengths lengths)
{
    const struct route *route = &replica->routes[slot];
    int chance = random_below(&replica->random, 256);
    return piece_of(route, first,
                    first + string_length(lengths, chance, route->length - first + 1) - 1);
}

static void replace(struct draft *draft, int slot, int first, struct piece out, struct piece in)
{
    const struct route *route = &draft->replica->routes[slot];
    splice_rebuild(draft, slot, piece_of(route, 1, first - 1), in,
                   piece_of(route, first + out.count, route->length));
}

static bool trade(struct draft *draft, double allowance, enum operator_kind kind)
{
    struct replica *replica = draft->replica;
    struct placement a;
    struct placement b;
    if (!splice_draw_pair(replica, &a, &b) || a.slot == b.slot)
        return false;
    struct piece given = draw_string(replica, a.slot, a.position, traded_strings[kind][0]);
    struct piece taken = draw_string(replica, b.slot, b.position + 1, traded_strings[kind][1]);
    double most_saved = splice_most_saved(draft, &replica->routes[a.slot]) +
                        splice_most_saved(draft, &replica->routes[b.slot]);
    if (splice_cost(draft, &replica->routes[a.slot],
                    replacing(draft, given, taken) + replacing(draft, taken, given)) -
            most_saved >
        allowance)
        return false;
    replace(draft, a.slot, a.position, given, taken);
    replace(draft, b.slot, b.position + 1, taken, given);
    return true;
}

bool move_insert(struct draft *draft, double allowance)
{
    return trade(draft, allowance, OPERATOR_INSERT);
}

bool move_swap(struct draft *draft, double allowance)
{
    return trade(draft, allowance, OPERATOR_SWAP);
}

bool move_cross(struct draft *draft, double allowance)
{
    return trade(draft, allowance, OPERATOR_CROSS);
}

bool move_string_insert(struct draft *draft, double allowance)
{
    return trade(draft, allowance, OPERATOR_STRING_INSERT);
}
