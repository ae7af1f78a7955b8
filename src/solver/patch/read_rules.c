/* Setting up a patch with rules: what its nodes stand for, its kinds, and the scale of its times.
 */
#include <stddef.h>
#include <string.h>

#include "solver/patch/times.h"
#include "solver/rules/distance.h"
#include "solver/rules/rules.h"

/* Any more is as good as a ban, and would only drown the costs. */
#define MAX_PENALTY 1e7

struct reader {
    struct patch *patch;
    struct patch_rules *rules;
    const struct instance *instance;
    double clock; /* on the route that is being read, to tell which windows it uses */
};

static void begin_piece(struct patch_rules *rules, int piece)
{
    rules->facts[piece] = (struct piece_facts){.time.latest = INFINITY};
    memset(rules->loads[piece], 0, (size_t)rules->dimensions * sizeof rules->loads[0][0]);
}

/* Adds a stop to the end of a piece. Within one, it is `distance` and `travel` from the last. */
static void add_stop(struct reader *reader, int piece, int stop, double distance, double travel)
{
    const struct instance *instance = reader->instance;
    const struct terms *terms = &instance->terms[stop];
    struct patch_rules *rules = reader->rules;
    struct piece_facts *facts = &rules->facts[piece];
    facts->distance += lesser(distance, rules->missing_leg);
    facts->weight += terms->weight;
    for (int kind = 0; instance->barred && kind < reader->patch->kind_count; kind++)
        facts->barred |= (uint32_t)access_bars(instance, stop, reader->patch->kinds[kind].fleet)
                         << kind;
    for (int d = 0; d < rules->dimensions; d++)
        rules->loads[piece][d] =
            load_merge(rules->loads[piece][d], load_segment_of(terms->stop, d));
    facts->length++;
    if (!rules->timed)
        return;
    struct window window = window_at(instance, terms, reader->clock);
    struct time_segment own = {terms->service, 0, window.earliest, window.latest};
    facts->time = time_merge(facts->time, travel, own);
    reader->clock = larger(lesser(reader->clock, window.latest), window.earliest) + terms->service;
    rules->has_windows |= terms->stop->window_count > 0;
    if (piece >= reader->patch->stop_count || reader->patch->members[piece].count > 1 ||
        terms->stop->window_count < 2)
        return;
    facts->choice = terms->stop;
    rules->times.window[piece] = 0;
    while (terms->stop->windows[rules->times.window[piece]].latest < window.latest)
        rules->times.window[piece]++;
}

/* Reads the visits at positions `first` to `last` into a piece. The leg to the first of them is the
 * patch's own, unless the piece `begins` the route. */
static void read_visits(struct reader *reader, int piece, const struct route *route, int first,
                        int last, bool begins)
{
    const struct instance *instance = reader->instance;
    for (int at = first; at <= last; at++) {
        int from = route->visits[at - 1].node;
        int to = route->visits[at].node;
        bool is_inner = at > first || begins;
        double distance =
            is_inner || instance->several_windows ? instance_distance(instance, from, to) : 0;
        double travel = instance_travel(instance, from, to, distance);
        reader->clock += travel;
        struct piece_facts *facts = &reader->rules->facts[piece];
        if (at <= route->length) {
            add_stop(reader, piece, to, is_inner ? distance : 0, is_inner ? travel : 0);
        } else if (is_inner) {
            facts->distance += lesser(distance, reader->rules->missing_leg);
            facts->time =
                time_merge(facts->time, travel, (struct time_segment){.latest = INFINITY});
        }
    }
}

static void read_route(struct reader *reader, const struct replica *replica, int index)
{
    struct patch *patch = reader->patch;
    struct piece_facts *facts = reader->rules->facts;
    const struct patch_route *own = &patch->routes[index];
    struct window shift = patch_fleet(patch, own->kind)->vehicle->shift;
    int end = PATCH_NODES + index;
    facts[own->anchor].time.earliest = shift.earliest;
    if (own->slot != NONE) {
        const struct route *route = &replica->routes[own->slot];
        reader->clock = route->departure;
        int at = 1;
        int node = own->anchor;
        do {
            int last = node < patch->stop_count ? at + patch->members[node].count - 1
                                                : patch->subroutes[node - patch->stop_count].from;
            read_visits(reader, node, route, at, last, node == own->anchor);
            at = last + 1;
            node = patch->now.next[node];
        } while (node != own->anchor);
        read_visits(reader, end, route, at, route->length + 1, false);
    }
    facts[end].time = time_merge(facts[end].time, 0, (struct time_segment){.latest = shift.latest});
}

static void read_pieces(struct patch *patch, const struct replica *replica)
{
    struct patch_rules *rules = patch->rules;
    struct reader reader = {patch, rules, patch->instance, 0};
    for (int node = 0; node < patch->stop_count + patch->subroute_count; node++)
        begin_piece(rules, node);
    for (int index = 0; index < patch->route_count; index++) {
        begin_piece(rules, PATCH_NODES + index);
        read_route(&reader, replica, index);
    }
    rules->left_out_count = 0;
    for (int stop = 0; stop < patch->stop_count; stop++) {
        if (rules->facts[stop].length == 0) {
            rules->left_out[rules->left_out_count++] = (uint8_t)stop;
            add_stop(&reader, stop, patch->members[stop].stops[0], 0, 0);
        }
        float *size = rules->sizes[stop];
        for (int d = 0; d < rules->dimensions; d++) {
            double per_amount = patch->instance->per_amount[d];
            *size++ = (float)((double)rules->loads[stop][d].delivery * per_amount);
            if (rules->has_pickups)
                *size++ = (float)((double)rules->loads[stop][d].pickup * per_amount);
        }
        *size = (float)rules->facts[stop].length;
    }
}

/* Whether the anchors of a route of the one would do for the other. */
static bool are_alike(const struct patch_rules *rules, const struct fleet *a, const struct fleet *b)
{
    struct window one = a->vehicle->shift;
    struct window other = b->vehicle->shift;
    return a->start == b->start && a->end == b->end && !a->locked && !b->locked &&
           (!rules->has_windows || (one.earliest == other.earliest && one.latest == other.latest));
}

static void read_kind(struct patch *patch, int index)
{
    struct patch_rules *rules = patch->rules;
    const struct vehicle *vehicle = patch_fleet(patch, index)->vehicle;
    struct kind_terms *kind = &rules->kinds[index];
    double shift = rules->has_windows ? INFINITY : vehicle->shift.latest - vehicle->shift.earliest;
    *kind = (struct kind_terms){
        .fixed_cost = vehicle->fixed_cost,
        .cost_per_distance = vehicle->cost_per_distance,
        .cost_per_duration = vehicle->cost_per_duration,
        .max_distance = vehicle->max_distance,
        .max_duration = lesser(vehicle->max_duration, shift),
    };
    float *room = kind->room;
    for (int d = 0; d < rules->dimensions; d++)
        for (int i = 0; i <= rules->has_pickups; i++)
            *room++ = (float)((double)vehicle->capacity[d] * patch->instance->per_amount[d]);
    *room = (float)vehicle->max_stops;
    for (int other = 0; other < patch->kind_count; other++)
        if (other != index &&
            are_alike(rules, patch_fleet(patch, index), patch_fleet(patch, other)))
            kind->alike |= 1U << other;
    rules->has_alike |= kind->alike != 0;
    rules->costs_duration |= rules->has_windows && vehicle->cost_per_duration > 0;
    rules->counts_duration |=
        rules->costs_duration || (rules->has_windows && isfinite(vehicle->max_duration));
    rules->trial.idle[index] = (uint8_t)patch->kinds[index].idle;
}

void patch_read_rules(struct patch *patch, const struct replica *replica, const struct sweep *sweep)
{
    const struct instance *instance = patch->instance;
    struct patch_rules *rules = patch->rules;
    double penalty = lesser(replica->penalties.of[EXCESS_RULES], MAX_PENALTY);
    rules->timed = instance->timed;
    rules->pace = instance->metric.missing_roads ? 0 : instance->metric.pace;
    rules->has_alike = rules->has_windows = rules->counts_duration = rules->costs_duration = false;
    rules->has_pickups = instance->has_pickups;
    rules->selective = replica->penalties.forbidding;
    rules->dimensions = instance->tracked_dimensions > 0 ? instance->tracked_dimensions : 1;
    rules->columns = rules->dimensions * (1 + rules->has_pickups) + instance->limits_stops;
    rules->time_penalty = penalty * instance->time_rate;
    rules->distance_penalty = penalty * distance_excess_rate(instance);
    rules->least_penalty = penalty * LEAST_EXCESS * instance->spacing;
    rules->per_usual_length = replica_route_count(replica) / (TUNE(UL, 1.3) * instance->stop_count);
    rules->coupling = sweep->neighbours[0] ? sweep->conditions.coupling : 0;
    read_pieces(patch, replica);
    for (int kind = 0; kind < patch->kind_count; kind++)
        read_kind(patch, kind);
}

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
        struct window shift = patch_fleet(patch, patch->routes[route].kind)->vehicle->shift;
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

/* Without windows, time goes with distance nearly enough to rank places. */
static double rate_of(const struct patch *patch, int index)
{
    const struct kind_terms *kind = &patch->rules->kinds[index];
    return kind->cost_per_distance +
           (patch->rules->has_windows ? 0 : kind->cost_per_duration * patch->instance->pace);
}

/* Idle vehicles do not count, so that one that is very dear does not blur the rest. */
static void choose_energy_scale(struct patch *patch)
{
    struct patch_rules *rules = patch->rules;
    rules->top_rate = patch->instance->distance_rate / 2;
    rules->top_duration_rate = 0;
    for (int route = 0; route < patch->route_count; route++)
        if (patch->routes[route].slot != NONE)
            rules->top_rate = larger(rules->top_rate, rate_of(patch, patch->routes[route].kind));
    rules->mixed_rates = false;
    for (int kind = 0; kind < patch->kind_count; kind++) {
        rules->mixed_rates |= rate_of(patch, kind) < rules->top_rate;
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
    state->rate[route] = (int16_t)(ROUGH_ONE * lesser(rate_of(patch, kind) / rules->top_rate, 1));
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
