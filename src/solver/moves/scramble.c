/* Scramble: a few stops in a row are shuffled. */
#include "solver/moves/moves.h"
#include "solver/moves/strings.h"

bool move_scramble(struct draft *draft, double allowance)
{
    struct replica *replica = draft->replica;
    struct seat seat = replica->seats[replica_next_stop(replica)];
    if (seat.slot == NONE)
        return false;
    int count = string_length((struct string_lengths){2, LONGEST_SCRAMBLED},
                              random_below(&replica->random, 256),
                              replica->routes[seat.slot].length - seat.position + 1);
    struct route *route = draft_edit(draft, seat.slot, 0);
    draft_cut(draft, route, seat.position, count);
    random_shuffle(&replica->random, draft->loose, count);
    for (int i = 0; i < count; i++)
        route_insert(draft->instance, route, seat.position + i, draft->loose[i]);
    return draft_change(draft) <= allowance;
}
