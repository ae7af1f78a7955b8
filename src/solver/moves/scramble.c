/* Scramble: a few stops in a row are shuffled. */
#include "solver/moves/moves.h"
#include "solver/moves/strings.h"

bool move_scramble(struct draft *draft, double allowance)
{
    struct replica *replica = draft->replica;
    struct placement placement = replica->placements[replica_next_stop(replica)];
    if (placement.slot == NONE)
        return false;
    int count = string_length((struct string_lengths){2, LONGEST_SCRAMBLED},
                              random_below(&replica->random, 256),
                              replica->routes[placement.slot].length - placement.position + 1);
    struct route *route = draft_edit(draft, placement.slot, 0);
    draft_cut(draft, route, placement.position, count);
    route_measure(draft->instance, route);
    random_shuffle(&replica->random, draft->removed, count);
    for (int i = 0; i < count; i++)
        route_insert(draft->instance, route, placement.position + i, draft->removed[i]);
    return draft_change(draft) <= allowance;
}
