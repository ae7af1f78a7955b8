/* Drops a reload, adds one, or moves one past a stop. */
#include "solver/moves/moves.h"
#include "solver/rules/reloads.h"

/* The first at or after the position, or else the end. */
static int next_reload(const struct route *route, int at)
{
    while (at <= route->length && route->visits[at].reload == NO_RELOAD)
        at++;
    return at;
}

bool move_shift_reload(struct draft *draft, double allowance)
{
    (void)allowance;
    const struct instance *instance = draft->instance;
    struct replica *replica = draft->replica;
    struct placement placement = replica->placements[replica_next_stop(replica)];
    if (placement.slot == NONE)
        return false;
    struct route *route = draft_edit(draft, placement.slot, 0);
    int old = next_reload(route, placement.position);
    int way = random_below(&replica->random, 4);
    int new = old > route->length ? placement.position
              : way == 0          ? old - 1
              : way == 1          ? old + 1
                                  : 0;
    if (old <= route->length)
        route->visits[old].reload = NO_RELOAD;
    if (new > 1 && new <= route->length)
        route->visits[new].reload =
            reloads_best_depot(instance, &instance->fleets[route->fleet],
                               route->visits[new - 1].node, route->visits[new].node);
    route_measure(instance, route);
    return true;
}
