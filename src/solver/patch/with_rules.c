/* Ruin and recreate in a patch with rules. The scan weighs distance, loads, skills and windows for
 * every place at once. A limit that it does not know is checked afterwards, cheapest place first.
 */
#include <string.h>

#include "solver/patch/edit.h"

#define MEAN_STOPS_CUT (int)TUNE(MC, 11)
#define MOST_RECALLED 6
#define EXPECTED_SHARE TUNE(ES, 0)
#define GROUP_CHANCE 0.02
#define MOST_PLACES_TRIED 6
/* A move is abandoned once it would take more shared edges than this to save it. */
#define MOST_EDGES_GAINED 4

#define INLINE __attribute__((always_inline)) static inline

struct insertion {
    int before; /* NONE for nowhere */
    int window;
    struct route_totals totals; /* of the route, afterwards */
    double energy;              /* that it adds */
    double unseen;              /* of that, what the scan did not know of */
};

static void recall(struct edit *edit, int stop)
{
    __uint128_t before = edit->ruin.removed;
    ruin_note(&edit->ruin, stop);
    if (edit->ruin.removed != before)
        edit->unserved -= edit->rules->facts[stop].weight;
}

/* Each is the nearer to the centre of two that are left out. */
static void recall_some(struct edit *edit, int centre)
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
static void swap_for_group(struct edit *edit, int centre)
{
    const struct patch_rules *rules = edit->rules;
    edit_clear_route(edit, random_below(&edit->ruin.random, edit->patch->route_count));
    for (int i = 0; i < rules->left_out_count; i++)
        recall(edit, rules->left_out[i]);
    edit->group_centre = centre;
}

static int take_nearest_to_group(struct edit *edit)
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
static const int16_t *distances_from(struct edit *edit, int centre, int16_t *restrict scratch)
{
    const int16_t *distances = edit->patch->rough.into[centre];
    if (!edit->rules->has_windows || edit->patch->now.leg[centre] == PATCH_NO_LEG ||
        random_unit(&edit->ruin.random) > TUNE(RT, 0.5))
        return distances;
    const struct patch_rules *rules = edit->rules;
    const int16_t *ready = rules->times_now.ready;
    int16_t time = ready[centre];
    int16_t weight =
        (int16_t)fmin(INT16_MAX, TUNE(RW, 0.25) * 0x1p16 * rules->time_unit *
                                     edit->patch->rough_scale / edit->patch->instance->pace);
    for (int node = 0; node < PATCH_NODES; node++) {
        int16_t apart = (int16_t)(ready[node] - time);
        apart = (int16_t)(apart < 0 ? -apart : apart);
        scratch[node] = (int16_t)(distances[node] + (int16_t)(apart * weight >> 16));
    }
    return scratch;
}

/* One string from each of the routes nearest to a random stop. */
INLINE void ruin(struct edit *edit, bool counts_duration)
{
    struct patch *patch = edit->patch;
    const struct patch_rules *rules = edit->rules;
    int strings =
        ruin_begin(&edit->ruin, patch,
                   rules->has_windows ? (int)TUNE(TOC, TIMED_ORDER_CHOICES) : PLAIN_ORDER_CHOICES);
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
        if (--strings == 0)
            break;
    }
    edit_change_vehicles(edit, centre);
}

static inline struct rough_window window_of(const struct patch_rules *rules, int stop, int window)
{
    const struct stop *choice = rules->facts[stop].choice;
    return choice ? rough_window_of(rules, choice->windows[window])
                  : (struct rough_window){rules->times.opens[stop], rules->times.closes[stop]};
}

static float peak_overload_with(struct patch *patch, int stop, int before)
{
    uint8_t *next = patch->trial.next;
    next[stop] = next[before];
    next[before] = (uint8_t)stop;
    float overload = patch_peak_overload(patch, patch->trial.route[before]);
    next[before] = next[stop];
    return overload;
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
static struct insertion search_further(struct edit *edit, int stop, struct insertion first,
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
static struct insertion try_empty_routes(struct edit *edit, int stop, struct insertion best)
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

/* False as soon as the move cannot be accepted. Serving more outranks any cost. */
INLINE bool recreate(struct edit *edit, double allowance, bool counts_duration)
{
    int left = __builtin_popcountll((uint64_t)edit->ruin.removed) + __builtin_popcountll((uint64_t)(edit->ruin.removed >> 64));
    double expected = edit->rules->selective ? 0 : EXPECTED_SHARE * lesser(larger(-edit->energy, 0) / (left + 1), edit->patch->instance->spacing * TUNE(EC, 2));
    while (edit->ruin.removed) {
        int stop =
            edit->group_centre == NONE ? ruin_take(&edit->ruin) : take_nearest_to_group(edit);
        struct insertion insertion = find_place(edit, stop, counts_duration);
        if (insertion.before != NONE &&
            !(edit->rules->selective && breaks_rule(edit, &insertion))) {
            insert(edit, stop, &insertion, counts_duration);
        } else if (edit->rules->selective && edit->patch->route_count <= PATCH_LEFT_OUT) {
            edit->patch->trial.route[stop] = PATCH_LEFT_OUT;
            edit->patch->trial.next[stop] = 0;
            edit->unserved += edit->rules->facts[stop].weight;
        } else {
            return false;
        }
        if (edit->unserved > 0 ||
            (edit->unserved == 0 && edit->energy + --left * expected > allowance && !edit->refits))
            return false;
    }
    if (edit->refits)
        edit_fit_vehicles(edit);
    return edit->unserved < 0 || edit->energy <= allowance;
}

static bool has_changed(const struct patch *patch)
{
    const struct patch_rules *rules = patch->rules;
    return memcmp(patch->trial.next, patch->now.next, sizeof patch->now.next) != 0 ||
           memcmp(rules->trial.kind, rules->now.kind, sizeof rules->now.kind) != 0 ||
           (rules->times_size == sizeof rules->times &&
            memcmp(rules->times.window, rules->times_now.window, sizeof rules->times.window) != 0);
}

static void accept(struct edit *edit, const struct route_verdict *verdicts)
{
    struct patch *patch = edit->patch;
    struct patch_rules *rules = edit->rules;
    patch->now = patch->trial;
    memcpy(&rules->now, &rules->trial, rules->state_size);
    memcpy(&rules->times_now, &rules->times, rules->times_size);
    patch->accepted++;
    patch->score.unserved += edit->unserved;
    for (unsigned left = edit->routes; left; left &= left - 1) {
        int route = __builtin_ctz(left);
        patch->score.cost += verdicts[route].cost - rules->verdicts[route].cost;
        for (int kind = 0; kind < EXCESS_KINDS; kind++)
            patch->breaking[kind] +=
                verdicts[route].breaks[kind] - rules->verdicts[route].breaks[kind];
        rules->verdicts[route] = verdicts[route];
    }
    for (int i = 0; i < patch->subroute_count; i++)
        if (edit->routes >> patch->subroutes[i].route & 1)
            patch_trace(patch, i);
    rules->left_out_count = 0;
    for (int stop = 0; rules->selective && stop < patch->stop_count; stop++)
        if (patch->now.leg[stop] == PATCH_NO_LEG)
            rules->left_out[rules->left_out_count++] = (uint8_t)stop;
    patch_note_record(patch);
}

/* The acceptance rule, on exact energies; see metropolis.c. */
static void decide(struct edit *edit, double threshold)
{
    struct patch_rules *rules = edit->rules;
    struct route_verdict verdicts[PATCH_ROUTES];
    double potential = 0;
    int kinetic = 0;
    for (unsigned left = edit->routes; left; left &= left - 1) {
        int route = __builtin_ctz(left);
        struct route_verdict *verdict = &verdicts[route];
        *verdict = patch_measure(edit->patch, route);
        if (rules->selective && (verdict->breaks[EXCESS_LOAD] || verdict->breaks[EXCESS_RULES]))
            return;
        potential += rules->trial.totals[route].energy - rules->now.totals[route].energy;
        kinetic += verdict->shared_edges - rules->verdicts[route].shared_edges;
    }
    if (edit->unserved < 0 || potential <= 0 || potential - rules->coupling * kinetic < threshold)
        accept(edit, verdicts);
}

INLINE void anneal(struct patch *patch, int steps, bool counts_duration)
{
    struct patch_rules *rules = patch->rules;
    struct edit edit = {.patch = patch,
                        .rules = rules,
                        .ruin = ruin_for(patch, MEAN_STOPS_CUT, rules->has_windows)};
    for (int step = 0; step < steps; step++) {
        double threshold = -patch->temperature * logf((float)random_unit(&edit.ruin.random));
        patch->trial = patch->now;
        memcpy(&rules->trial, &rules->now, rules->state_size);
        memcpy(&rules->times, &rules->times_now, rules->times_size);
        edit.energy = 0;
        edit.unserved = 0;
        edit.routes = 0;
        edit.new_route_stops = 0;
        edit.group_centre = NONE;
        edit.refits = false;
        ruin(&edit, counts_duration);
        if (recreate(&edit, threshold + MOST_EDGES_GAINED * rules->coupling, counts_duration) &&
            has_changed(patch))
            decide(&edit, threshold);
        for (int kind = 0; kind < EXCESS_KINDS; kind++)
            patch->intolerable_steps[kind] += patch->breaking[kind] > patch->tolerated;
    }
    patch->random = edit.ruin.random;
}

void patch_anneal_with_rules(struct patch *patch, int steps)
{
    if (patch->rules->counts_duration)
        anneal(patch, steps, true);
    else
        anneal(patch, steps, false);
}
