/* 2-opt*: two routes trade their ends, cut so that two near stops come to follow each other. */
#include <string.h>

#include "solver/moves/moves.h"

#define NEIGHBOURS_ASKED 12

/* Some visits of a route, from `first` in steps of `step`. */
struct piece {
    const struct visit *first;
    int count;
    int step;
};

static struct piece head(const struct route *route, int count)
{
    return (struct piece){&route->visits[1], count, 1};
}

static struct piece tail(const struct route *route, int skipped)
{
    return (struct piece){&route->visits[skipped + 1], route->length - skipped, 1};
}

static struct piece reversed(struct piece piece)
{
    return (struct piece){piece.first + piece.count - 1, piece.count, -1};
}

static void rebuild(struct draft *draft, int slot, struct piece front, struct piece back)
{
    int length = front.count + back.count;
    int growth = length - draft->replica->routes[slot].length;
    struct route *route = draft_edit(draft, slot, growth > 0 ? growth : 0);
    for (ptrdiff_t i = 0; i < front.count; i++)
        route->visits[1 + i] = front.first[i * front.step];
    for (ptrdiff_t i = 0; i < back.count; i++)
        route->visits[1 + front.count + i] = back.first[i * back.step];
    route->length = length;
    route_measure(draft->instance, route);
}

bool move_two_opt_star(struct draft *draft, double allowance)
{
    const struct instance *instance = draft->instance;
    struct replica *replica = draft->replica;
    if (instance->neighbour_count == 0)
        return false;
    int asked =
        instance->neighbour_count < NEIGHBOURS_ASKED ? instance->neighbour_count : NEIGHBOURS_ASKED;
    int stop = replica_next_stop(replica);
    struct seat a = replica->seats[stop];
    struct seat b =
        replica->seats[instance_neighbours(instance, stop)[random_below(&replica->random, asked)]];
    if (a.slot == b.slot || a.slot == NONE || b.slot == NONE)
        return false;

    /* Each route is cut after this many stops. Crosswise, the heads join and the tails join. */
    const struct route *left = &replica->routes[a.slot];
    const struct route *right = &replica->routes[b.slot];
    int way = random_below(&replica->random, 4);
    bool crosswise = way >= 2;
    int i = a.position - way % 2;
    int j = b.position - (crosswise ? way % 2 : 1 - way % 2);
    const struct visit *u = &left->visits[i];
    const struct visit *v = &right->visits[j];
    double change = instance_distance(instance, u[0].node, v[!crosswise].node) +
                    instance_distance(instance, v[crosswise].node, u[1].node) - u[1].leg - v[1].leg;
    if (change > allowance && route_is_feasible(left) && route_is_feasible(right))
        return false;

    if (crosswise) {
        rebuild(draft, a.slot, head(left, i), reversed(head(right, j)));
        rebuild(draft, b.slot, reversed(tail(left, i)), tail(right, j));
    } else {
        rebuild(draft, a.slot, head(left, i), tail(right, j));
        rebuild(draft, b.slot, head(right, j), tail(left, i));
    }
    return true;
}
