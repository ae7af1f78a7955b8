/* Two routes trade whole trips. That seldom changes the cost, but it moves the time that vehicles
 * have to spare, which no move of a few stops can do. */
#include "solver/moves/splice.h"
#include "solver/rules/reloads.h"

/* The position at which a trip begins, drawn from those after `after`; the route's end counts too.
 */
static int draw_trip_start(struct random *random, const struct route *route, int after)
{
    int chosen = route->length + 1;
    for (int at = after + 1, count = 1; at <= route->length; at++)
        if ((at == 1 || route->visits[at].reload != NO_RELOAD) &&
            random_below(random, ++count) == 0)
            chosen = at;
    return chosen;
}

static struct piece draw_trips(struct replica *replica, const struct route *route,
                               bool may_be_empty)
{
    int first =
        draw_trip_start(&replica->random, route, replica->instance->fleets[route->fleet].locked);
    if (may_be_empty && random_below(&replica->random, 3) == 0)
        return piece_of(route, first, first - 1);
    return piece_of(route, first, draw_trip_start(&replica->random, route, first) - 1);
}

static void begin_trip(const struct draft *draft, struct route *route, int at)
{
    struct visit *visit = &route->visits[at];
    if (at > 1 && at <= route->length && visit->reload == NO_RELOAD)
        visit->reload = reloads_best_depot(draft->instance, &draft->instance->fleets[route->fleet],
                                           visit[-1].node, visit->node);
}

static void replace_trips(struct draft *draft, int slot, struct piece out, struct piece in)
{
    const struct route *old = &draft->replica->routes[slot];
    int first = (int)(out.first - old->visits);
    struct route *route = splice_join(draft, slot, piece_of(old, 1, first - 1), in,
                                      piece_of(old, first + out.count, old->length));
    begin_trip(draft, route, first);
    begin_trip(draft, route, first + in.count);
    route_measure(draft->instance, route);
}

bool move_trade_trips(struct draft *draft, double allowance)
{
    struct replica *replica = draft->replica;
    int one = random_below(&replica->random, replica->slot_count);
    int other = random_below(&replica->random, replica->slot_count);
    if (one == other || replica->routes[one].length == 0 || replica->routes[other].length == 0)
        return false;
    struct piece given = draw_trips(replica, &replica->routes[one], false);
    struct piece taken = draw_trips(replica, &replica->routes[other], true);
    if (given.count == 0)
        return false;
    replace_trips(draft, other, taken, given);
    if (draft_change(draft) - replica->routes[one].cost -
            splice_most_saved(draft, &replica->routes[one]) >
        allowance)
        return false;
    replace_trips(draft, one, given, taken);
    return true;
}
