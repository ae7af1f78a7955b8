/* Where a stop goes in a patch with rules. The scan weighs distance, loads, skills and windows for
 * every place at once. A limit that it does not know is checked afterwards, cheapest place first.
 */
#ifndef QVRP_SOLVER_PATCH_INSERTION_H
#define QVRP_SOLVER_PATCH_INSERTION_H

#include "solver/patch/edit.h"

#define MOST_PLACES_TRIED 6
/* In spacings: any less is not worth another scan. */
#define LEAST_UNSEEN 0.3

struct insertion {
    int before; /* NONE for nowhere */
    int window;
    struct route_totals totals; /* of the route, afterwards */
    double energy;              /* that it adds */
    double unseen;              /* of that, what the scan did not know of */
};

static inline struct rough_window window_of(const struct patch_rules *rules, int stop, int window)
{
    const struct stop *choice = rules->facts[stop].choice;
    return choice ? rough_window_of(rules, patch_window(rules, choice->windows[window]))
                  : (struct rough_window){rules->times.opens[stop], rules->times.closes[stop]};
}

static inline float peak_overload_with(struct patch *patch, int stop, int before)
{
    uint8_t *next = patch->trial.next;
    next[stop] = next[before];
    next[before] = (uint8_t)stop;
    float overload = patch_peak_overload(patch, patch->trial.route[before]);
    next[before] = next[stop];
    return overload;
}

/* The scan knows the slope, but not how it rises. */
static inline double unseen_balance(const struct patch *patch, double before, double after)
{
    const struct balance *balance = &patch->rules->balance;
    double unseen = balance_energy(balance, after) - balance_energy(balance, before) -
                    balance_slope(balance, before) * (after - before);
    return unseen > LEAST_UNSEEN * patch->instance->spacing ? unseen : 0;
}

INLINE struct insertion judge(struct edit *edit, int stop, int before, int window,
                              bool counts_duration)
{
    struct patch *patch = edit->patch;
    const struct patch_rules *rules = edit->rules;
    const struct piece_facts *facts = &rules->facts[stop];
    int route = patch->trial.route[before];
    int after = patch->trial.next[before];
    const struct route_totals *old = &rules->trial.totals[route];
    const struct kind_terms *kind = &rules->kinds[rules->trial.kind[route]];
    struct insertion insertion = {.before = before, .window = window, .totals = *old};
    struct route_totals *totals = &insertion.totals;
    totals->distance += facts->distance + patch->legs[before][stop] + patch->legs[stop][after] -
                        patch->legs[before][after];
    totals->length += facts->length;
    totals->overload = edit_overload(edit, route, stop);
    double past = larger(totals->distance - larger(kind->max_distance, old->distance), 0);
    insertion.unseen = rules->distance_penalty * past;
    if (rules->has_windows) {
        struct time_change change =
            times_with(patch, stop, before, window_of(rules, stop, window), counts_duration);
        totals->warp = larger(totals->warp + change.late * rules->time_unit, 0);
        totals->duration = change.duration * rules->time_unit;
    } else if (rules->timed) {
        totals->duration += facts->time.duration + patch_travel(patch, before, stop) +
                            patch_travel(patch, stop, after) - patch_travel(patch, before, after);
        past = larger(totals->duration - larger(kind->max_duration, old->duration), 0);
        insertion.unseen += rules->time_penalty * past;
    }
    if (rules->has_pickups) {
        float peak = peak_overload_with(patch, stop, before);
        insertion.unseen += patch->load_penalty[route] * larger(peak - totals->overload - 1e-3, 0);
        totals->overload = fmaxf(totals->overload, peak);
    }
    if (rules->balance.weight > 0)
        insertion.unseen += unseen_balance(patch, old->duration, totals->duration);
    totals->energy = patch_route_energy(patch, route, totals);
    insertion.energy = totals->energy - old->energy;
    return insertion;
}

/* The scan's best place, over all the stop's windows. */
INLINE struct place_found scan(struct edit *edit, int stop, unsigned barred, int *window)
{
    const struct patch *patch = edit->patch;
    const struct stop *choice = edit->rules->facts[stop].choice;
    struct place_found best = patch->scans->cheapest_with_rules(
        patch, stop, window_of(edit->rules, stop, *window = 0), barred);
    for (int i = 1; choice && i < choice->window_count; i++) {
        struct place_found other =
            patch->scans->cheapest_with_rules(patch, stop, window_of(edit->rules, stop, i), barred);
        /* Ties are common, and always taking the first would never move a route on. */
        if (other.energy < best.energy + random_below(&edit->ruin.random, 2)) {
            best = other;
            *window = i;
        }
    }
    return best;
}

/* Goes on from a first place that blinked, or cost more than the scan knew. A limit on a total
 * rules out the rest of that route; a peak of the load, only the place. */
static inline struct insertion search_further(struct edit *edit, int stop, struct insertion first,
                                              bool blinked)
{
    struct patch *patch = edit->patch;
    bool counts_duration = edit->rules->counts_duration;
    struct insertion best = first;
    best.energy = blinked ? INFINITY : best.energy;
    unsigned barred = 0;
    int hidden[MOST_PLACES_TRIED];
    int hidden_count = 0;
    for (struct insertion last = first; hidden_count < MOST_PLACES_TRIED; blinked = false) {
        patch->trial.leg[hidden[hidden_count++] = last.before] = PATCH_NO_LEG;
        if (!blinked && !edit->rules->has_pickups)
            barred |= 1U << patch->trial.route[last.before];
        int window;
        struct place_found found = scan(edit, stop, barred, &window);
        if (found.node == NONE)
            break;
        last = judge(edit, stop, found.node, window, counts_duration);
        best = last.energy < best.energy ? last : best;
        if (last.energy - last.unseen >= best.energy)
            break;
    }
    for (int i = 0; i < hidden_count; i++)
        patch->trial.leg[hidden[i]] = patch->rough.from[hidden[i]][patch->trial.next[hidden[i]]];
    return best.energy < INFINITY ? best : first;
}

/* Where every rough energy is at its ceiling, an empty route may still be the least bad. */
static inline struct insertion try_empty_routes(struct edit *edit, int stop, struct insertion best)
{
    const struct patch_rules *rules = edit->rules;
    for (int route = 0; route < edit->patch->route_count; route++) {
        if (rules->trial.totals[route].length > 0 ||
            rules->facts[stop].barred & rules->trial.kind_bit[route])
            continue;
        struct insertion alone = judge(edit, stop, edit->patch->routes[route].anchor, best.window,
                                       rules->counts_duration);
        best = alone.energy < best.energy ? alone : best;
    }
    return best;
}

INLINE struct insertion find_place(struct edit *edit, int stop, bool counts_duration)
{
    int window;
    unsigned barred = edit->new_route_stops <= 0 ? 0 : ~(1U << edit->new_route);
    struct place_found found = scan(edit, stop, barred, &window);
    edit->new_route_stops--;
    if (found.node == NONE)
        return try_empty_routes(edit, stop, (struct insertion){.before = NONE, .energy = INFINITY});
    struct insertion best = judge(edit, stop, found.node, window, counts_duration);
    bool blinks = ruin_blinks(&edit->ruin);
    if (!barred && (blinks || best.unseen > 0))
        best = search_further(edit, stop, best, blinks);
    if (!barred && (found.energy >= ROUGH_MAX_PENALTY / 2 || best.unseen > 0))
        best = try_empty_routes(edit, stop, best);
    return best;
}

INLINE void insert(struct edit *edit, int stop, const struct insertion *insertion,
                   bool counts_duration)
{
    struct patch *patch = edit->patch;
    struct patch_rules *rules = edit->rules;
    int before = insertion->before;
    int route = patch->trial.route[stop] = patch->trial.route[before];
    edit_join(edit, stop, patch->trial.next[before]);
    edit_join(edit, before, stop);
    for (int column = 0; column < rules->columns; column++)
        rules->trial.over[column][route] += rules->sizes[stop][column];
    rules->trial.totals[route] = insertion->totals;
    if (rules->facts[stop].choice) {
        struct rough_window window = window_of(rules, stop, insertion->window);
        rules->times.opens[stop] = window.opens;
        rules->times.closes[stop] = window.closes;
        rules->times.window[stop] = (uint8_t)insertion->window;
    }
    if (rules->has_windows) {
        times_forward(patch, route, before, counts_duration);
        times_backward(patch, route, stop, counts_duration);
    }
    patch_show_totals(patch, route, stop);
    edit->energy += insertion->energy;
    edit->routes |= 1U << route;
}

static inline bool breaks_rule(const struct edit *edit, const struct insertion *insertion)
{
    const struct patch_rules *rules = edit->rules;
    int route = edit->patch->trial.route[insertion->before];
    return insertion->totals.overload > 0 || insertion->totals.distance >= rules->missing_leg ||
           patch_rules_penalty(rules, &rules->kinds[rules->trial.kind[route]], &insertion->totals) >
               0;
}

#endif
