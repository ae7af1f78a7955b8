/* Between a replica and a patch: choosing the subroutes, and putting them back. */
#include <stdlib.h>
#include <string.h>

#include "solver/patch/scans.h"
#include "solver/vectors.h"

#define WIDE_WINDOW 32
#define NARROW_WINDOW 8
/* The share of patches with wide windows, where those hold whole routes and where they do not. */
#define WIDE_ON_SHORT_ROUTES 0.8
#define WIDE_ON_LONG_ROUTES 0.2

struct patch *patch_new(const struct instance *instance)
{
    struct patch *patch = aligned_alloc(_Alignof(struct patch), sizeof *patch);
    if (!patch)
        return NULL;
    memset(patch, 0, sizeof *patch);
    patch->instance = instance;
    patch->scans = patch_scans_within(vector_bits());
    patch->local = malloc((size_t)instance->stop_count * sizeof *patch->local);
    patch->visits = calloc((size_t)instance->stop_count + 2, sizeof *patch->visits);
    if (!patch->local || !patch->visits) {
        patch_free(patch);
        return NULL;
    }
    for (int stop = 0; stop < instance->stop_count; stop++)
        patch->local[stop] = NONE;
    return patch;
}

void patch_free(struct patch *patch)
{
    if (!patch)
        return;
    free(patch->local);
    free(patch->visits);
    free(patch);
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* Takes in up to `width` stops around this one, unless another patch has its route. False if the
 * patch is full. */
static bool take_window(struct patch *patch, struct replica *replica, int stop, int width)
{
    struct placement placement = replica->placements[stop];
    struct route *route = &replica->routes[placement.slot];
    int index = 0;
    while (index < patch->route_count && patch->slots[index] != placement.slot)
        index++;
    if (index == patch->route_count && route->draft_index != NONE)
        return true;
    int count = smaller(smaller(width, route->length),
                        PATCH_NODES - patch->stop_count - patch->subroute_count - 1);
    if (count < smaller(3, route->length) || index == PATCH_ROUTES ||
        patch->subroute_count == PATCH_SUBROUTES)
        return false;
    route->draft_index = index;
    patch->slots[index] = placement.slot;
    patch->route_count += index == patch->route_count;
    patch->subroute_count++;
    int first = smaller(placement.position > count / 2 ? placement.position - count / 2 : 1,
                        route->length - count + 1);
    for (int at = first; at < first + count; at++) {
        int node = route->visits[at].node;
        if (patch->local[node] != NONE)
            continue;
        patch->local[node] = patch->stop_count;
        patch->stops[patch->stop_count++] = node;
    }
    return true;
}

/* Whole routes are best, as long as a few of them fit. Narrow windows let more routes meet. */
static int choose_width(struct patch *patch, const struct replica *replica)
{
    int stops = patch->instance->stop_count;
    int routes = replica_route_count(replica);
    if (stops + routes < PATCH_NODES && routes < PATCH_ROUTES)
        return PATCH_NODES;
    double wide = stops < WIDE_WINDOW * routes ? WIDE_ON_SHORT_ROUTES : WIDE_ON_LONG_ROUTES;
    if (random_unit(&patch->random) < wide)
        return WIDE_WINDOW;
    return NARROW_WINDOW + random_below(&patch->random, NARROW_WINDOW);
}

/* Spreads from the centre through the neighbours of the stops taken so far. */
static void take_windows(struct patch *patch, struct replica *replica, int centre)
{
    const struct instance *instance = patch->instance;
    int width = choose_width(patch, replica);
    take_window(patch, replica, centre, width);
    for (int taken = -1; taken < patch->stop_count && patch->stop_count < instance->stop_count;
         taken++) {
        const int *neighbours =
            instance_neighbours(instance, taken < 0 ? centre : patch->stops[taken]);
        for (int i = 0; i < instance->neighbour_count; i++)
            if (patch->local[neighbours[i]] == NONE &&
                !take_window(patch, replica, neighbours[i], width))
                return;
    }
}

static void add_subroute(struct patch *patch, int route, int from, int to,
                         const struct visit *visits)
{
    struct subroute *subroute = &patch->subroutes[patch->subroute_count];
    int anchor = patch->stop_count + patch->subroute_count++;
    subroute->route = route;
    subroute->from = from;
    subroute->to = to;
    for (int at = from, node = anchor; at < to; at++) {
        patch->now.route[node] = (uint8_t)route;
        node = patch->now.next[node] =
            (uint8_t)(at + 1 < to ? patch->local[visits[at + 1].node] : anchor);
    }
}

/* Windows that touch become one subroute. */
static void find_subroutes(struct patch *patch, int index, const struct route *route)
{
    for (int from = 0, at = 1; at <= route->length + 1; at++) {
        if (at <= route->length && patch->local[route->visits[at].node] != NONE)
            continue;
        if (at > from + 1)
            add_subroute(patch, index, from, at, route->visits);
        from = at;
    }
}

bool patch_lift(struct patch *patch, struct replica *replica, int centre, bool may_open)
{
    if (replica->routes[replica->placements[centre].slot].draft_index != NONE)
        return false;
    patch->now = (struct patch_state){0};
    patch->random.state = random_bits(&replica->random);
    patch->stop_count = 0;
    patch->slots[0] = NONE;
    patch->route_count = patch->subroute_count = may_open;
    take_windows(patch, replica, centre);

    patch->subroute_count = 0;
    if (may_open)
        add_subroute(patch, 0, 0, 1, NULL);
    for (int index = may_open; index < patch->route_count; index++)
        find_subroutes(patch, index, &replica->routes[patch->slots[index]]);
    return true;
}

/* Appends the old route's visits after position `from` and up to `to`. */
static void keep_visits(struct route *route, const struct route *old, int from, int to)
{
    for (int at = from + 1; at <= smaller(to, old->length); at++)
        route->visits[++route->length] = old->visits[at];
}

/* Returns the next route's first subroute. */
static int write_route(struct patch *patch, struct replica *replica, const uint8_t *next, int first)
{
    static const struct route unused;
    int index = patch->subroutes[first].route;
    int *slot = &patch->slots[index];
    const struct route *old = *slot == NONE ? &unused : &replica->routes[*slot];
    struct route route = {.visits = patch->visits};
    int kept = 0;
    int at = first;
    for (; at < patch->subroute_count && patch->subroutes[at].route == index; at++) {
        struct subroute *subroute = &patch->subroutes[at];
        keep_visits(&route, old, kept, subroute->from);
        kept = subroute->to - 1;
        subroute->from = route.length;
        for (int node = next[patch->stop_count + at]; node < patch->stop_count; node = next[node])
            route.visits[++route.length] = route_visit(patch->instance, patch->stops[node]);
        subroute->to = route.length + 1;
    }
    keep_visits(&route, old, kept, old->length);
    route_measure(patch->instance, &route);
    if (*slot == NONE && route.length > 0)
        *slot = replica_empty_slot(replica, 0);
    if (*slot != NONE)
        replica_store(replica, *slot, &route);
    if (route.length == 0)
        *slot = NONE;
    return at;
}

static void write_routes(struct patch *patch, struct replica *replica, const uint8_t *next)
{
    for (int subroute = 0; subroute < patch->subroute_count;)
        subroute = write_route(patch, replica, next, subroute);
    replica_settle(replica);
}

void patch_return(struct patch *patch, struct replica *replica)
{
    for (int index = 0; index < patch->route_count; index++)
        if (patch->slots[index] != NONE)
            replica->routes[patch->slots[index]].draft_index = NONE;
    if (patch->has_record)
        write_routes(patch, replica, patch->record_next);
    if (patch->accepted > 0)
        write_routes(patch, replica, patch->now.next);
    for (int node = 0; node < patch->stop_count; node++)
        patch->local[patch->stops[node]] = NONE;
}
