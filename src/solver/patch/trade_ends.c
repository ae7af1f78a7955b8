/* 2-opt* as part of a ruin: two routes trade their ends where strings were cut from them. On its
 * own that move seldom fits a tight plan; here the stops that are out go back around it. */
#include "solver/patch/edit.h"

/* In spacings, the most that the new legs may add; in mean stops, the most overload. */
#define MOST_ADDED 2
#define MOST_OVERLOAD 0.5

/* The stops that follow a node to the end of its route. */
struct tail {
    int route;
    int before;
    int count;
    float load;
    uint32_t barred;
    uint8_t stops[PATCH_NODES];
};

/* False if visits that are not in the patch follow. */
static bool read_tail(const struct patch *patch, int before, struct tail *tail)
{
    const struct patch_rules *rules = patch->rules;
    tail->route = patch->trial.route[before];
    tail->before = before;
    tail->count = 0;
    tail->load = 0;
    tail->barred = 0;
    int node = before;
    while ((node = patch->trial.next[node]) < patch->stop_count) {
        tail->stops[tail->count++] = (uint8_t)node;
        tail->load += rules->sizes[node][0];
        tail->barred |= rules->facts[node].barred;
    }
    return node == patch->routes[tail->route].anchor &&
           rules->facts[PATCH_NODES + tail->route].length == 0;
}

/* The distance of the legs that tie `tail` to the route of `own`, in place of that one. */
static double ties(const struct patch *patch, const struct tail *own, const struct tail *tail)
{
    int anchor = patch->routes[own->route].anchor;
    return tail->count == 0 ? patch->legs[own->before][anchor]
                            : patch->legs[own->before][tail->stops[0]] +
                                  patch->legs[tail->stops[tail->count - 1]][anchor];
}

static bool can_take(const struct patch *patch, const struct tail *own, const struct tail *tail)
{
    const struct patch_rules *rules = patch->rules;
    return !(tail->barred & rules->trial.kind_bit[own->route]) &&
           rules->trial.over[0][own->route] + tail->load - own->load <= MOST_OVERLOAD;
}

/* Whether the stops after `other` could follow `node` in time. */
static bool is_in_time(const struct patch *patch, int node, int other)
{
    const struct time_state *times = &patch->rules->times;
    int next = patch->trial.next[other];
    return next >= patch->stop_count ||
           times->ready[node] + patch_rough_travel(patch, node, next) <= times->latest[other];
}

/* Puts `tail` where `own` was cut. */
static void append(struct edit *edit, const struct tail *own, const struct tail *tail)
{
    struct patch *patch = edit->patch;
    struct patch_rules *rules = edit->rules;
    struct route_totals *totals = &rules->trial.totals[own->route];
    int anchor = patch->routes[own->route].anchor;
    int last = own->before;
    for (int i = 0; i < tail->count; last = tail->stops[i++]) {
        int stop = tail->stops[i];
        const struct piece_facts *facts = &rules->facts[stop];
        totals->distance += facts->distance + patch->legs[last][stop] + patch->legs[stop][anchor] -
                            patch->legs[last][anchor];
        totals->length += facts->length;
        for (int column = 0; column < rules->columns; column++)
            rules->trial.over[column][own->route] += rules->sizes[stop][column];
        patch->trial.route[stop] = (uint8_t)own->route;
        edit_join(edit, last, stop);
    }
    edit_join(edit, last, anchor);
    edit_settle_route(edit, own->route, own->before, last, rules->counts_duration);
}

/* It is not if it moves a single stop, or whole routes between vehicles of one kind. */
static bool is_worth_trying(const struct patch *patch, const struct tail *a, const struct tail *b)
{
    const uint8_t *kinds = patch->rules->trial.kind;
    bool whole = a->before >= patch->stop_count && b->before >= patch->stop_count;
    if (a->count + b->count < 2 || (whole && kinds[a->route] == kinds[b->route]))
        return false;
    double added = ties(patch, a, b) + ties(patch, b, a) - ties(patch, a, a) - ties(patch, b, b);
    return added * patch->instance->distance_rate <= MOST_ADDED * patch->instance->spacing;
}

bool edit_trade_ends(struct edit *edit, int one, int other)
{
    struct patch *patch = edit->patch;
    struct tail a;
    struct tail b;
    if (!is_in_time(patch, one, other) || !is_in_time(patch, other, one) ||
        !read_tail(patch, one, &a) || !read_tail(patch, other, &b) || !can_take(patch, &a, &b) ||
        !can_take(patch, &b, &a) || !is_worth_trying(patch, &a, &b))
        return false;
    /* The ends go straight back, so they do not join the stops that are out. */
    __uint128_t removed = edit->ruin.removed;
    edit_cut(edit, a.route, one, a.count);
    edit_cut(edit, b.route, other, b.count);
    edit->ruin.removed = removed;
    append(edit, &a, &b);
    append(edit, &b, &a);
    return true;
}
