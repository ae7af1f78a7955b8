/* What a patch knows of its nodes: distances, the neighbours' edges, loads and orders. */
#include <string.h>

#include "solver/patch/rules.h"

/* Far from overflowing a float, and from drowning the costs in a double. */
#define MAX_PLAIN_PENALTY 1e25
#define MAX_LOAD_PENALTY 1e7
/* In spacings: the leg that stands for a missing road. */
#define MISSING_LEG 1e6
/* A patch ignores limits that none of its routes comes this near. If one is passed after all, the
 * replica's measure shows it. */
#define NEAR_LIMIT 0.85

static bool is_plain(const struct patch *patch, const struct replica *replica)
{
    const struct instance *instance = patch->instance;
    const struct vehicle *vehicle = patch_fleet(patch, 0)->vehicle;
    if (patch->kind_count > 1 || replica->penalties.forbidding || instance->has_windows ||
        instance->has_pickups || instance->barred || instance->metric.missing_roads ||
        instance->detailed || instance->has_optional || instance->longest_route_cost > 0 ||
        vehicle->cost_per_duration > 0 || vehicle->cost_per_distance == 0)
        return false;
    for (int route = 0; instance->constrained && route < patch->route_count; route++)
        if (patch->routes[route].slot != NONE &&
            replica->routes[patch->routes[route].slot].usage > NEAR_LIMIT)
            return false;
    return true;
}

/* The longest leg fits, unless that would blur the distances between near stops. */
static void roughen(struct patch *patch, double spacing)
{
    float reach = (float)spacing;
    for (int node = 0; node < patch->node_count; node++)
        reach = patch->legs[0][node] > reach ? patch->legs[0][node] : reach;
    float scale = patch->rough_scale = (float)fmax(ROUGH_MAX_LEG / 2.0 / reach, 8 / spacing);
    rough_table_fill(&patch->rough, patch, patch->legs[0], scale, ROUGH_MAX_LEG, patch->mirrored);
    for (int route = 0; route < patch->route_count; route++) {
        int anchor = patch->routes[route].anchor;
        if (patch->legs[anchor][anchor] < 0)
            patch->rough.from[anchor][anchor] =
                (int16_t)fmaxf(patch->legs[anchor][anchor] * scale, ROUGH_MIN_EMPTY);
        patch->rough_load_penalty[route] = patch->load_penalty[route] * scale;
    }
    for (int node = 0; node < PATCH_NODES; node++)
        patch->now.leg[node] = PATCH_NO_LEG;
    for (int i = 0; i < patch->subroute_count; i++) {
        patch_trace(patch, i);
        const uint8_t *nodes = patch->subroutes[i].nodes;
        for (int at = 0; at <= patch->subroutes[i].length; at++)
            patch->now.leg[nodes[at]] = patch->rough.from[nodes[at]][nodes[at + 1]];
    }
}

/* A vehicle without stops stays where it is. In a plain patch, what that saves is its leg. */
static void measure_empty_routes(struct patch *patch, double surcharge)
{
    const struct fleet *fleet = patch_fleet(patch, 0);
    int stops = patch->instance->stop_count;
    for (int route = 0; route < patch->route_count; route++) {
        int anchor = patch->routes[route].anchor;
        if (patch->tails[anchor] < stops || patch->heads[anchor] < stops)
            continue;
        patch->legs[anchor][anchor] =
            patch->is_plain ? (float)(-(fleet->fixed_cost + surcharge) / fleet->cost_per_distance)
                            : 0;
        if (!patch->is_plain)
            patch->rules->travel[anchor][anchor] = 0;
    }
}

static void share_edge(struct patch *patch, int from, int to)
{
    patch->shared[from][to]++;
    if (patch->is_plain)
        patch->legs[from][to] -= patch->coupling;
}

/* Notes the edges from a stop to the instance's node `after`, and from `before` to it. */
static void share_links(struct patch *patch, int stop, int before, int after)
{
    int stops = patch->instance->stop_count;
    int used = patch->stop_count + patch->subroute_count;
    if (after != NONE && after < stops && patch->local[after] != NONE) {
        if (patch->heads[patch->local[after]] == after)
            share_edge(patch, stop, patch->local[after]);
    } else {
        for (int anchor = patch->stop_count; anchor < used; anchor++)
            if (patch->heads[anchor] == after)
                share_edge(patch, stop, anchor);
    }
    if (before >= stops || (before != NONE && patch->local[before] == NONE))
        for (int anchor = patch->stop_count; anchor < used; anchor++)
            if (patch->tails[anchor] == before)
                share_edge(patch, anchor, stop);
}

static void couple(struct patch *patch, const struct spins *spins)
{
    for (int stop = 0; stop < patch->stop_count; stop++) {
        struct links head = spins->links[patch->heads[stop]];
        struct links tail = spins->links[patch->tails[stop]];
        share_links(patch, stop, head.before, tail.after);
        if (patch->instance->metric.symmetric && head.before != head.after)
            share_links(patch, stop, head.after, tail.before);
    }
}

/* By falling key; ties stay in the random order. */
static void rank_stops(struct patch *patch, struct order *order, const float *keys)
{
    int32_t unique[PATCH_NODES] = {0};
    for (int stop = 0; stop < patch->stop_count; stop++) {
        memcpy(&unique[stop], &keys[stop], sizeof(float));
        unique[stop] =
            (unique[stop] & ~(PATCH_NODES - 1)) | patch->orders[ORDER_RANDOM].rank_of[stop];
    }
    for (int stop = 0; stop < patch->stop_count; stop++) {
        int rank = 0;
        for (int other = 0; other < PATCH_NODES; other++)
            rank += unique[other] > unique[stop];
        order->rank_of[stop] = (uint8_t)rank;
        order->stop_at[rank] = (uint8_t)stop;
    }
}

/* Where not all can be served, "largest" is the most weight for the least room. */
static void order_for_rules(struct patch *patch)
{
    const struct patch_rules *rules = patch->rules;
    float keys[PATCH_NODES];
    for (int stop = 0; rules->has_windows && stop < patch->stop_count; stop++)
        keys[stop] =
            (float)(1 /
                    (1e-3 +
                     larger(rules->facts[stop].time.latest - rules->facts[stop].time.earliest, 0)));
    if (rules->has_windows)
        rank_stops(patch, &patch->orders[ORDER_NARROWEST], keys);
    if (!rules->leaves_out || random_below(&patch->random, 4) == 0)
        return;
    for (int stop = 0; stop < patch->stop_count; stop++)
        keys[stop] =
            (float)(rules->facts[stop].weight > 0 ? 0x1p50 * (double)rules->facts[stop].weight
                                                  : rules->facts[stop].penalty) /
            (1e-3F + patch->size[stop]);
    rank_stops(patch, &patch->orders[ORDER_LARGEST], keys);
}

static void list_stops(struct patch *patch)
{
    const struct node *nodes = patch->instance->nodes;
    float remoteness[PATCH_NODES];
    int shuffled[PATCH_NODES];
    for (int stop = 0; stop < patch->stop_count; stop++) {
        patch->demand[stop] = 0;
        for (int i = 0; i < patch->members[stop].count; i++)
            patch->demand[stop] += nodes[patch->members[stop].stops[i]].demand;
        patch->size[stop] = (float)patch->demand[stop] * patch->per_amount;
        remoteness[stop] = nodes[patch->heads[stop]].depot_distance;
        shuffled[stop] = stop;
    }
    random_shuffle(&patch->random, shuffled, patch->stop_count);
    for (int rank = 0; rank < patch->stop_count; rank++) {
        patch->orders[ORDER_RANDOM].stop_at[rank] = (uint8_t)shuffled[rank];
        patch->orders[ORDER_RANDOM].rank_of[shuffled[rank]] = (uint8_t)rank;
    }
    rank_stops(patch, &patch->orders[ORDER_LARGEST], patch->size);
    rank_stops(patch, &patch->orders[ORDER_FARTHEST], remoteness);
}

/* An empty route is given the load penalty of the dearest. `unit` is the cost of a unit of energy.
 * Returns the cost of the last route. */
static double list_routes(struct patch *patch, const struct replica *replica, double unit)
{
    double penalty =
        fmin(replica->penalties.of[EXCESS_LOAD], patch->is_plain ? INFINITY : MAX_LOAD_PENALTY);
    double dearest = 0;
    double last = 0;
    memcpy(patch->breaking, replica->breaking, sizeof patch->breaking);
    memcpy(patch->breaking_elsewhere, replica->breaking, sizeof patch->breaking);
    for (int index = patch->route_count - 1; index >= 0; index--) {
        int slot = patch->routes[index].slot;
        int fleet = patch->kinds[patch->routes[index].kind].fleet;
        const struct route *route = slot == NONE ? NULL : &replica->routes[slot];
        double cost = route ? route->cost : dearest;
        int64_t spare = route ? route->spare : patch->instance->fleets[fleet].capacity;
        last = dearest == 0 ? cost : last;
        dearest = fmax(dearest, cost);
        patch->now.spare[index] = spare;
        patch->now.overload[index] = (float)-spare * patch->per_amount;
        patch->load_penalty[index] = (float)fmin(
            MAX_PLAIN_PENALTY, penalty * route_load_cost(patch->instance, fleet, cost) / unit);
        for (int kind = 0; route && kind < EXCESS_KINDS; kind++)
            patch->breaking_elsewhere[kind] -= route->excess[kind] > 0;
    }
    return last;
}

void patch_prepare(struct patch *patch, const struct replica *replica, const struct sweep *sweep)
{
    const struct instance *instance = patch->instance;
    patch->replica = replica;
    patch->is_plain = is_plain(patch, replica);
    double unit = patch->is_plain ? patch_fleet(patch, 0)->cost_per_distance : 1;
    double spacing = instance->spacing / instance->distance_rate;
    int used = patch->stop_count + patch->subroute_count;
    patch->node_count = used < 2 * PATCH_BLOCK
                            ? 2 * PATCH_BLOCK
                            : (used + PATCH_BLOCK - 1) / PATCH_BLOCK * PATCH_BLOCK;
    patch->per_amount = (float)instance->per_amount[0];
    patch->temperature = (float)(sweep->conditions.temperature / unit);
    patch->coupling = (float)(sweep->conditions.coupling / unit);
    patch->tolerated = routes_tolerated(replica, sweep);
    patch->score = replica->score;
    patch->record = replica->best_score;
    memset(patch->intolerable_steps, 0, sizeof patch->intolerable_steps);

    double missing_leg = (float)(MISSING_LEG * spacing);
    patch_measure_legs(patch, replica, missing_leg);
    double surcharge = sweep->conditions.route_surcharge * list_routes(patch, replica, unit);
    if (!patch->is_plain) {
        patch->rules->missing_leg = instance->metric.missing_roads ? missing_leg : INFINITY;
        patch->rules->route_surcharge = sweep->conditions.route_surcharge * replica->route_costs /
                                        fmax(1, replica_route_count(replica));
        patch_read_rules(patch, replica, sweep);
        if (instance->timed && patch->rules->pace == 0)
            patch_measure_travel(patch);
    }
    measure_empty_routes(patch, surcharge);
    memset(patch->shared, 0, (size_t)patch->node_count * sizeof patch->shared[0]);
    for (int side = 0; side < 2 && sweep->neighbours[side]; side++)
        couple(patch, sweep->neighbours[side]);
    list_stops(patch);
    roughen(patch, spacing);
    if (patch->is_plain)
        return;
    order_for_rules(patch);
    patch_begin_rules(patch);
}
