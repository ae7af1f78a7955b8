/* Which stops a move takes out of a patch with rules, and which it calls back from those left out.
 */
#ifndef QVRP_SOLVER_PATCH_REMOVAL_H
#define QVRP_SOLVER_PATCH_REMOVAL_H

#include "solver/patch/edit.h"

#define MOST_RECALLED 6
#define GROUP_CHANCE 0.02
/* With windows: the share of ruins that seek stops near in time too, and the weight of time. */
#define TIMED_RUIN_SHARE 0.5
#define TIME_WEIGHT 0.25
/* With windows: the share of ruins in which two routes may trade their ends. */
#define TRADE_ENDS_SHARE 0.2

static inline void recall(struct edit *edit, int stop)
{
    __uint128_t before = edit->ruin.removed;
    ruin_note(&edit->ruin, stop);
    if (edit->ruin.removed == before)
        return;
    edit->unserved -= edit->rules->facts[stop].weight;
    edit->penalties_due -= edit->rules->facts[stop].penalty;
    edit->energy -= edit->rules->facts[stop].penalty;
}

/* Each is the nearer to the centre of two that are left out. */
static inline void recall_some(struct edit *edit, int centre)
{
    const struct patch_rules *rules = edit->rules;
    struct random *random = &edit->ruin.random;
    const int16_t *distances = edit->patch->rough.into[centre];
    if (edit->patch->now.leg[centre] == PATCH_NO_LEG)
        recall(edit, centre);
    for (int count = random_below(random, MOST_RECALLED + 1); count > 0; count--) {
        int a = rules->left_out[random_below(random, rules->left_out_count)];
        int b = rules->left_out[random_below(random, rules->left_out_count)];
        recall(edit, distances[a] < distances[b] ? a : b);
    }
}

/* A group far from the routes is never worth going to for one of its stops. So a route is cleared,
 * and built again from that group. */
static inline void swap_for_group(struct edit *edit, int centre)
{
    const struct patch_rules *rules = edit->rules;
    edit_clear_route(edit, random_below(&edit->ruin.random, edit->patch->route_count));
    for (int i = 0; i < rules->left_out_count; i++)
        recall(edit, rules->left_out[i]);
    edit->group_centre = centre;
}

static inline int take_nearest_to_group(struct edit *edit)
{
    const int16_t *distances = edit->patch->rough.into[edit->group_centre];
    struct ruin rest = edit->ruin;
    int nearest = ruin_take(&rest);
    while (rest.removed) {
        int stop = ruin_take(&rest);
        nearest = distances[stop] < distances[nearest] ? stop : nearest;
    }
    edit->ruin.removed ^= ruin_bit(&edit->ruin, nearest);
    return nearest;
}

/* How far each stop is from the centre; with windows, in time too. */
static inline const int16_t *distances_from(struct edit *edit, int centre,
                                            int16_t *restrict scratch)
{
    const int16_t *distances = edit->patch->rough.into[centre];
    if (!edit->rules->has_windows || edit->patch->now.leg[centre] == PATCH_NO_LEG ||
        random_unit(&edit->ruin.random) > TIMED_RUIN_SHARE)
        return distances;
    const struct patch_rules *rules = edit->rules;
    const int16_t *ready = rules->times_now.ready;
    int16_t time = ready[centre];
    int16_t weight =
        (int16_t)fmin(INT16_MAX, TIME_WEIGHT * 0x1p16 * rules->time_unit *
                                     edit->patch->rough_scale / edit->patch->instance->pace);
    for (int node = 0; node < PATCH_NODES; node++) {
        int16_t apart = (int16_t)(ready[node] - time);
        apart = (int16_t)(apart < 0 ? -apart : apart);
        scratch[node] = (int16_t)(distances[node] + (int16_t)(apart * weight >> 16));
    }
    return scratch;
}

/* `cuts` has the node before the cut in each ruined route, the first of which is at the centre. */
static inline void trade_ends_at_random(struct edit *edit, const int *cuts, int count)
{
    if (!edit->rules->has_windows || random_unit(&edit->ruin.random) > TRADE_ENDS_SHARE)
        return;
    for (int i = 1; i < count; i++)
        if (edit_trade_ends(edit, cuts[0], cuts[i]))
            return;
}

/* One string from each of the routes nearest to a random stop. */
INLINE void ruin(struct edit *edit, bool counts_duration)
{
    struct patch *patch = edit->patch;
    const struct patch_rules *rules = edit->rules;
    int strings = ruin_begin(&edit->ruin, patch,
                             rules->has_windows ? TIMED_ORDER_CHOICES : PLAIN_ORDER_CHOICES);
    int centre = random_below(&edit->ruin.random, patch->stop_count);
    unsigned passed_over = rules->left_out_count > 0 ? 1U << PATCH_LEFT_OUT : 0;
    if (patch->now.leg[centre] == PATCH_NO_LEG && random_unit(&edit->ruin.random) < GROUP_CHANCE) {
        swap_for_group(edit, centre);
        return;
    }
    if (rules->left_out_count > 0)
        recall_some(edit, centre);
    _Alignas(32) int16_t scratch[PATCH_NODES];
    const int16_t *distances = distances_from(edit, centre, scratch);
    int stop = patch->now.leg[centre] != PATCH_NO_LEG
                   ? centre
                   : patch->scans->nearest(patch, distances, passed_over);
    int cuts[PATCH_ROUTES];
    int cut_count = 0;
    for (; stop != NONE;
         stop = patch->scans->nearest(patch, distances, edit->routes | passed_over)) {
        struct string string = ruin_string_at(&edit->ruin, patch, stop);
        int route = patch->now.route[stop];
        int last = string.first[-1];
        edit_cut(edit, route, last, string.head);
        if (string.spared)
            edit_cut(edit, route, last = string.first[string.head + string.spared - 1],
                     string.tail);
        edit_settle_route(edit, route, string.first[-1], last, counts_duration);
        cuts[cut_count++] = last;
        if (cut_count == strings)
            break;
    }
    trade_ends_at_random(edit, cuts, cut_count);
    edit_change_vehicles(edit, centre);
}

#endif
