/* Setting up a patch with rules: what its nodes stand for, and its kinds of vehicle. */
#include <string.h>

#include "solver/patch/rules.h"
#include "solver/rules/distance.h"
#include "solver/rules/rules.h"

/* Any more is as good as a ban, and would only drown the costs. */
#define MAX_PENALTY 1e7
/* In mean routes: the length at which a route's surcharge levels off. */
#define FULL_ROUTE 1.3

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
    facts->penalty += terms->penalty * (1 + reader->patch->replica->penalties.bonus);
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
    struct window shown = patch_window(rules, window);
    struct time_segment own = {terms->service, 0, shown.earliest, shown.latest};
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
    struct window shift =
        patch_window(reader->rules, patch_fleet(patch, own->kind)->vehicle->shift);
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

static void read_kind(struct patch *patch, const struct replica *replica, int index)
{
    struct patch_rules *rules = patch->rules;
    const struct vehicle *vehicle = patch_fleet(patch, index)->vehicle;
    struct kind_terms *kind = &rules->kinds[index];
    struct window hours = patch_window(rules, vehicle->shift);
    double shift = rules->has_windows ? INFINITY : hours.latest - hours.earliest;
    *kind = (struct kind_terms){
        .fixed_cost = vehicle->fixed_cost,
        .shadow_price = shadow_price(&replica->penalties.prices, patch->kinds[index].fleet),
        /* Without windows, time goes with distance nearly enough to rank places. */
        .rate = vehicle->cost_per_distance +
                (rules->has_windows ? 0 : vehicle->cost_per_duration * patch->instance->pace),
        .cost_per_distance = vehicle->cost_per_distance,
        .cost_per_duration = vehicle->cost_per_duration,
        .max_distance = vehicle->max_distance,
        .max_duration = lesser(larger(vehicle->max_duration - rules->time_on_break, 0), shift),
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
        rules->costs_duration ||
        (rules->has_windows && (isfinite(vehicle->max_duration) || rules->balance.weight > 0));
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
    rules->per_usual_length = replica_route_count(replica) / (FULL_ROUTE * instance->stop_count);
    rules->coupling = sweep->neighbours[0] ? sweep->conditions.coupling : 0;
    rules->leaves_out = rules->selective || instance->has_optional;
    rules->balance = replica->penalties.balance;
    rules->longest_elsewhere = rules->balance.weight > 0 ? replica_longest(replica, false) : 0;
    patch_place_breaks(patch);
    read_pieces(patch, replica);
    for (int kind = 0; kind < patch->kind_count; kind++)
        read_kind(patch, replica, kind);
}
