/* Getting a route off missing roads. Where few roads exist, that is a search for a Hamiltonian
 * path, which moves that weigh distance seldom finish. This one walks on, blind to distance: each
 * step cuts a missing road and two other legs, and swaps the two parts between them. */
#include "solver/moves/moves.h"

/* The legs that one move may look at. */
#define MAX_WORK 20000
/* Of the steps that add a missing road, the share that is taken, to get out of dead ends. */
#define WORSENING_SHARE 0.1

struct path {
    const struct instance *instance;
    struct random *random;
    struct visit *visits;
    int first; /* the legs after positions `first` to `last` may be cut */
    int last;
};

/* From the visit at `from` to the one after `to`. */
static int is_missing(const struct path *path, int from, int to)
{
    return isinf(instance_distance(path->instance, path->visits[from].node,
                                   path->visits[to + 1].node)) != 0;
}

static int following(const struct path *path, int at)
{
    return at < path->last ? at + 1 : path->first;
}

/* One of the legs that is missing if `from` is NONE, or else that a road leads to the end of. */
static int any_leg(const struct path *path, int from)
{
    int chosen = NONE;
    for (int at = path->first, count = 0; at <= path->last; at++)
        if ((from == NONE ? is_missing(path, at, at) : at != from && !is_missing(path, from, at)) &&
            random_below(path->random, ++count) == 0)
            chosen = at;
    return chosen;
}

static void reverse(struct visit *first, struct visit *last)
{
    for (; first < last; first++, last--) {
        struct visit visit = *first;
        *first = *last;
        *last = visit;
    }
}

/* The cuts come in the order of the route, but from any of them on. */
static void swap_parts(struct path *path, int a, int b, int c)
{
    while (a > b || a > c) {
        int first = a;
        a = b;
        b = c;
        c = first;
    }
    reverse(&path->visits[a + 1], &path->visits[b]);
    reverse(&path->visits[b + 1], &path->visits[c]);
    reverse(&path->visits[a + 1], &path->visits[c]);
}

/* Returns the change in the number of missing roads. */
static int step(struct path *path)
{
    int a = any_leg(path, NONE);
    int b = a == NONE ? NONE : any_leg(path, a);
    if (b == NONE)
        return 0;
    int best = NONE;
    int least = 3;
    for (int c = following(path, b), ties = 0; c != a; c = following(path, c)) {
        int change = is_missing(path, b, c) + is_missing(path, c, a) - is_missing(path, c, c);
        ties = change < least ? 0 : ties;
        if (change <= least && random_below(path->random, ++ties) == 0) {
            least = change;
            best = c;
        }
    }
    int change = least - 1 - is_missing(path, b, b);
    if (best == NONE || (change > 0 && random_unit(path->random) > WORSENING_SHARE))
        return 0;
    swap_parts(path, a, b, best);
    return change;
}

bool move_mend_roads(struct draft *draft, double allowance)
{
    (void)allowance;
    struct replica *replica = draft->replica;
    int slot = replica->placements[replica_next_stop(replica)].slot;
    if (slot == NONE || replica->routes[slot].excess[EXCESS_RULES] == 0)
        return false;
    struct route *route = draft_edit(draft, slot, 0);
    struct path path = {draft->instance, &replica->random, route->visits,
                        draft->instance->fleets[route->fleet].locked, route->length};
    if (any_leg(&path, NONE) == NONE)
        return false;
    int change = 0;
    for (int work = 0; change >= 0 && work < MAX_WORK; work += 3 * (route->length + 10))
        change += step(&path);
    route_measure(draft->instance, route);
    return change < 0;
}
