/* Ruin and recreate in a patch with rules: a move is built on rough figures, and one that looks
 * good enough is measured exactly. */
#include <string.h>

#include "solver/patch/insertion.h"
#include "solver/patch/removal.h"
#include "solver/rules/optional.h"

#define MEAN_STOPS_CUT 11
#define MEAN_STOPS_CUT_IF_MIXED 8
/* A move is abandoned once it would fail if each stop still out took back this share of what the
 * mean one saved, up to so many spacings. Few such moves succeed, and the rest take time. */
#define EXPECTED_SHARE 0.5
#define MOST_EXPECTED 2

static inline void leave_out(struct edit *edit, int stop)
{
    const struct piece_facts *facts = &edit->rules->facts[stop];
    edit->patch->trial.route[stop] = PATCH_LEFT_OUT;
    edit->patch->trial.next[stop] = 0;
    edit->unserved += facts->weight;
    edit->penalties_due += facts->penalty;
    edit->energy += facts->penalty;
}

/* What the move may win by mending routes whose breaks do not fit, unseen. */
static double unseen_penalties(const struct patch_rules *rules, unsigned routes)
{
    double sum = 0;
    for (unsigned left = routes; left; left &= left - 1)
        sum += rules->verdicts[__builtin_ctz(left)].unseen_penalty;
    return sum;
}

/* False as soon as the move cannot be accepted. Serving more outranks any cost. */
INLINE bool recreate(struct edit *edit, double allowance, bool counts_duration)
{
    int left = ruin_count(&edit->ruin);
    double expected = edit->rules->selective
                          ? 0
                          : EXPECTED_SHARE * lesser(larger(-edit->energy, 0) / (left + 1),
                                                    edit->patch->instance->spacing * MOST_EXPECTED);
    double eagerness =
        edit->patch->instance->has_optional ? optional_draw_eagerness(&edit->ruin.random) : 1;
    if (edit->rules->break_count > 0)
        allowance += unseen_penalties(edit->rules, edit->routes);
    while (edit->ruin.removed) {
        int stop =
            edit->group_centre == NONE ? ruin_take(&edit->ruin) : take_nearest_to_group(edit);
        bool starts_route = edit->new_route_stops > 0;
        struct insertion insertion = find_place(edit, stop, counts_duration);
        const struct piece_facts *facts = &edit->rules->facts[stop];
        bool may_stay_out = (edit->rules->selective || facts->weight == 0) &&
                            edit->patch->route_count <= PATCH_LEFT_OUT;
        bool goes_in = insertion.before != NONE &&
                       !(edit->rules->selective && breaks_rule(edit, &insertion)) &&
                       !(may_stay_out && facts->weight == 0 && !starts_route &&
                         insertion.energy > eagerness * facts->penalty);
        if (goes_in)
            insert(edit, stop, &insertion, counts_duration);
        else if (may_stay_out)
            leave_out(edit, stop);
        else
            return false;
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

static double longest_of(const struct patch *patch, const struct route_state *state)
{
    double longest = patch->rules->longest_elsewhere;
    for (int route = 0; route < patch->route_count; route++)
        longest = larger(longest, state->totals[route].duration);
    return longest;
}

static void accept(struct edit *edit, const struct route_verdict *verdicts)
{
    struct patch *patch = edit->patch;
    struct patch_rules *rules = edit->rules;
    patch->score.cost += edit->penalties_due / (1 + patch->replica->penalties.bonus);
    if (rules->balance.weight > 0)
        patch->score.cost += rules->balance.weight *
                             (longest_of(patch, &rules->trial) - longest_of(patch, &rules->now));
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
    for (int stop = 0; rules->leaves_out && stop < patch->stop_count; stop++)
        if (patch->now.leg[stop] == PATCH_NO_LEG)
            rules->left_out[rules->left_out_count++] = (uint8_t)stop;
    patch_note_record(patch);
}

static bool is_unchanged(const struct patch *patch, int route)
{
    int anchor = patch->routes[route].anchor;
    int node = anchor;
    while (patch->trial.next[node] == patch->now.next[node])
        if ((node = patch->now.next[node]) == anchor)
            return patch->rules->trial.kind[route] == patch->rules->now.kind[route];
    return false;
}

/* The acceptance rule, on exact energies; see metropolis.c. */
static void decide(struct edit *edit, double threshold)
{
    struct patch_rules *rules = edit->rules;
    struct route_verdict verdicts[PATCH_ROUTES];
    double potential = edit->penalties_due;
    int kinetic = 0;
    for (unsigned left = edit->routes; left; left &= left - 1) {
        int route = __builtin_ctz(left);
        verdicts[route] = patch_measure(edit->patch, route);
        potential += rules->trial.totals[route].energy - rules->now.totals[route].energy;
        kinetic += verdicts[route].shared_edges - rules->verdicts[route].shared_edges;
    }
    double allowance = larger(threshold + rules->coupling * kinetic, 0);
    for (unsigned left = edit->routes; edit->patch->instance->detailed && left; left &= left - 1) {
        int route = __builtin_ctz(left);
        if (edit->unserved == 0 && potential - unseen_penalties(rules, left) > allowance)
            return;
        if (is_unchanged(edit->patch, route))
            verdicts[route] = rules->verdicts[route];
        else
            patch_measure_breaks(edit->patch, route, &verdicts[route]);
        potential += verdicts[route].unseen_energy - rules->verdicts[route].unseen_energy;
    }
    for (unsigned left = edit->routes; rules->selective && left; left &= left - 1) {
        const bool *breaks = verdicts[__builtin_ctz(left)].breaks;
        if (breaks[EXCESS_LOAD] || breaks[EXCESS_RULES])
            return;
    }
    if (edit->unserved < 0 || potential <= allowance)
        accept(edit, verdicts);
}

INLINE void anneal(struct patch *patch, int steps, bool counts_duration)
{
    struct patch_rules *rules = patch->rules;
    int mean_cut =
        instance_is_large_and_mixed(patch->instance) ? MEAN_STOPS_CUT_IF_MIXED : MEAN_STOPS_CUT;
    struct edit edit = {
        .patch = patch, .rules = rules, .ruin = ruin_for(patch, mean_cut, rules->has_windows)};
    for (int step = 0; step < steps; step++) {
        double threshold = -patch->temperature * logf((float)random_unit(&edit.ruin.random));
        patch->trial = patch->now;
        memcpy(&rules->trial, &rules->now, rules->state_size);
        memcpy(&rules->times, &rules->times_now, rules->times_size);
        edit.energy = 0;
        edit.unserved = 0;
        edit.penalties_due = 0;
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
