/* The rough figures of a patch with rules: the scales of its times and energies, and its first
 * state. */
#include <stddef.h>

#include "solver/patch/times.h"

/* Rough time covers the windows that can bind: from a route's length before the first of their ends
 * to as long after the last of their starts. */
static void choose_time_scale(struct patch *patch)
{
    struct patch_rules *rules = patch->rules;
    struct window shifts = {INFINITY, 0};
    double first_end = INFINITY;
    double last_start = 0;
    double length = 0;
    for (int route = 0; route < patch->route_count; route++) {
        struct window shift =
            patch_window(rules, patch_fleet(patch, patch->routes[route].kind)->vehicle->shift);
        const struct time_segment *end = &rules->facts[PATCH_NODES + route].time;
        shifts = (struct window){lesser(shifts.earliest, shift.earliest),
                                 larger(shifts.latest, shift.latest)};
        first_end = lesser(first_end, end->latest);
        last_start = larger(last_start, end->earliest);
        double busy = end->duration;
        int node = patch->routes[route].anchor;
        do {
            busy +=
                rules->facts[node].time.duration + patch_travel(patch, node, patch->now.next[node]);
            node = patch->now.next[node];
        } while (node != patch->routes[route].anchor);
        length = larger(length, busy);
    }
    for (int node = 0; node < patch->stop_count + patch->subroute_count; node++) {
        const struct piece_facts *facts = &rules->facts[node];
        const struct stop *choice = facts->choice;
        first_end = lesser(first_end, choice ? choice->windows[0].latest : facts->time.latest);
        last_start = larger(last_start, choice ? choice->windows[choice->window_count - 1].earliest
                                               : facts->time.earliest);
        length = larger(length, facts->time.duration);
    }
    rules->time_origin = larger(shifts.earliest, lesser(first_end, last_start) - 2 * length);
    double horizon = lesser(shifts.latest, last_start + 2 * length) - rules->time_origin;
    rules->time_unit = horizon > 0 ? horizon / ROUGH_HORIZON : 1;
    rules->time_unit = larger(rules->time_unit, rules->pace / patch->rough_scale);
    rules->time_scale = 1 / rules->time_unit;
}

static struct rough_factor rough_factor_of(double factor)
{
    factor = lesser(factor, ROUGH_MAX_PENALTY);
    return (struct rough_factor){
        .most = (uint16_t)lesser(ROUGH_MAX_PENALTY / larger(factor, 1e-9), INT16_MAX),
        .whole = (uint16_t)factor,
        .fraction = (uint16_t)((factor - floor(factor)) * UINT16_MAX),
    };
}

static void roughen_piece(struct patch_rules *rules, int piece)
{
    struct time_segment time = rules->facts[piece].time;
    struct rough_window window =
        rough_window_of(rules, (struct window){time.earliest, time.latest});
    rules->times.opens[piece] = window.opens;
    rules->times.closes[piece] = window.closes;
    rules->service[piece] = rough_span(rules, time.duration - time.warp, ROUGH_HORIZON);
}

static void begin_times(struct patch *patch)
{
    struct patch_rules *rules = patch->rules;
    struct time_state *times = &rules->times;
    choose_time_scale(patch);
    if (rules->pace > 0)
        rules->rough_pace =
            (int16_t)(ROUGH_ONE * rules->time_scale * rules->pace / patch->rough_scale + 0.5);
    else
        rough_table_fill(&rules->rough_travel, patch, rules->travel[0], (float)rules->time_scale,
                         ROUGH_MAX_TRAVEL, false);
    double per_unit = rules->time_unit * rules->energy_scale;
    rules->rough_time_penalty = rough_factor_of(rules->time_penalty * per_unit);
    rules->rough_duration_rate = rough_factor_of(rules->top_duration_rate * per_unit);
    bool has_choice = false;
    for (int node = 0; node < patch->stop_count + patch->subroute_count; node++) {
        roughen_piece(rules, node);
        has_choice |= rules->facts[node].choice != NULL;
        if (patch->now.leg[node] == PATCH_NO_LEG)
            continue;
        times->travel[node] = (int16_t)patch_rough_travel(patch, node, patch->now.next[node]);
        times->previous[patch->now.next[node]] = (uint8_t)node;
    }
    for (int route = 0; route < patch->route_count; route++) {
        int anchor = patch->routes[route].anchor;
        struct time_segment start = rules->facts[anchor].time;
        roughen_piece(rules, PATCH_NODES + route);
        times->ready[anchor] = rough_span(
            rules, start.earliest + start.duration - start.warp - rules->time_origin, ROUGH_NEVER);
        times->busy_before[anchor] = rules->service[anchor];
        times->last_departure[anchor] = times->closes[anchor];
        times_renew(patch, route);
    }
    rules->times_size = has_choice               ? sizeof *times
                        : rules->counts_duration ? offsetof(struct time_state, opens)
                                                 : offsetof(struct time_state, busy_before);
}

/* Idle vehicles do not count, so that one that is very dear does not blur the rest. */
static void choose_energy_scale(struct patch *patch)
{
    struct patch_rules *rules = patch->rules;
    rules->top_rate = patch->instance->distance_rate / 2;
    rules->top_duration_rate = 0;
    for (int route = 0; route < patch->route_count; route++)
        if (patch->routes[route].slot != NONE)
            rules->top_rate = larger(rules->top_rate, rules->kinds[patch->routes[route].kind].rate);
    rules->mixed_rates = rules->balance.weight > 0;
    if (rules->mixed_rates)
        rules->top_rate += patch->instance->pace * balance_slope(&rules->balance, INFINITY);
    for (int kind = 0; kind < patch->kind_count; kind++) {
        rules->mixed_rates |= rules->kinds[kind].rate < rules->top_rate;
        rules->top_duration_rate =
            larger(rules->top_duration_rate, rules->kinds[kind].cost_per_duration);
    }
    rules->energy_scale = (float)(patch->rough_scale / rules->top_rate);
    for (int route = 0; route < patch->route_count; route++)
        patch->rough_load_penalty[route] = patch->load_penalty[route] * rules->energy_scale;
}

void patch_show_kind(struct patch *patch, int route)
{
    struct patch_rules *rules = patch->rules;
    struct route_state *state = &rules->trial;
    int kind = state->kind[route];
    state->kind_bit[route] = 1U << kind;
    state->rate[route] =
        (int16_t)(ROUGH_ONE * lesser(rules->kinds[kind].rate / rules->top_rate, 1));
    if (rules->costs_duration)
        state->duration_rate[route] =
            (int16_t)(ROUGH_ONE * rules->kinds[kind].cost_per_duration / rules->top_duration_rate);
}

void patch_begin_rules(struct patch *patch)
{
    struct patch_rules *rules = patch->rules;
    patch->trial = patch->now;
    choose_energy_scale(patch);
    rules->times_size = 0;
    if (rules->has_windows)
        begin_times(patch);
    for (int route = 0; route < patch->route_count; route++) {
        rules->trial.kind[route] = (uint8_t)patch->routes[route].kind;
        patch_show_kind(patch, route);
        rules->verdicts[route] = patch_measure(patch, route);
        if (patch->instance->detailed)
            patch_measure_breaks(patch, route, &rules->verdicts[route]);
        patch_show_totals(patch, route, patch->routes[route].anchor);
    }
    for (int kind = 0; kind < EXCESS_KINDS; kind++) {
        patch->breaking[kind] = patch->breaking_elsewhere[kind];
        for (int route = 0; route < patch->route_count; route++)
            patch->breaking[kind] += rules->verdicts[route].breaks[kind];
    }
    rules->state_size =
        offsetof(struct route_state, over) + (size_t)rules->columns * sizeof rules->now.over[0];
    rules->now = rules->trial;
    rules->times_now = rules->times;
}
