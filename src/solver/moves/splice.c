#include "solver/moves/splice.h"

static struct visit *copy_piece(struct visit *to, struct piece piece)
{
    for (ptrdiff_t i = 0; i < piece.count; i++)
        *to++ = piece.first[i * piece.step];
    return to;
}

struct route *splice_join(struct draft *draft, int slot, struct piece front, struct piece middle,
                          struct piece back)
{
    int length = front.count + middle.count + back.count;
    int growth = length - draft->replica->routes[slot].length;
    struct route *route = draft_edit(draft, slot, growth > 0 ? growth : 0);
    copy_piece(copy_piece(copy_piece(&route->visits[1], front), middle), back);
    route->length = length;
    return route;
}

void splice_rebuild(struct draft *draft, int slot, struct piece front, struct piece middle,
                    struct piece back)
{
    route_measure(draft->instance, splice_join(draft, slot, front, middle, back));
}
