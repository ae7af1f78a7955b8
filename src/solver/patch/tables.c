/* What a patch knows of its nodes: distances, the neighbours' edges, loads and orders. */
#include <string.h>

#include "solver/moves/detour.h"
#include "solver/patch/scans.h"

/* Far from overflowing a float. */
#define MAX_LOAD_PENALTY 1e25

/* The instance's nodes at which legs leave and reach each of the patch's. */
struct ends {
    int tails[PATCH_NODES];
    int heads[PATCH_NODES];
};

static void find_ends(const struct patch *patch, const struct replica *replica, struct ends *ends)
{
    const struct fleet *fleet = &patch->instance->fleets[0];
    for (int node = 0; node < patch->node_count; node++) {
        ends->tails[node] = node < patch->stop_count ? patch->stops[node] : fleet->start;
        ends->heads[node] = node < patch->stop_count ? patch->stops[node] : fleet->end;
    }
    for (int i = 0; i < patch->subroute_count; i++) {
        const struct subroute *subroute = &patch->subroutes[i];
        if (patch->slots[subroute->route] == NONE)
            continue;
        const struct visit *visits = replica->routes[patch->slots[subroute->route]].visits;
        ends->tails[patch->stop_count + i] = visits[subroute->from].node;
        ends->heads[patch->stop_count + i] = visits[subroute->to].node;
    }
}

static void measure_on_plane(struct patch *patch, const struct ends *ends)
{
    const struct node *nodes = patch->instance->nodes;
    float rounder = patch->instance->rounder;
    float x[PATCH_NODES] = {0};
    float y[PATCH_NODES] = {0};
    for (int to = 0; to < patch->node_count; to++) {
        x[to] = nodes[ends->heads[to]].x;
        y[to] = nodes[ends->heads[to]].y;
    }
    for (int from = 0; from < patch->node_count; from++) {
        struct node tail = nodes[ends->tails[from]];
        for (int block = 0; block < patch->node_count; block += PATCH_BLOCK)
            for (int i = 0; i < PATCH_BLOCK; i++)
                patch->legs[from][block + i] = detour_distance(
                    &(struct visit){.x = x[block + i], .y = y[block + i]}, &tail, rounder);
    }
}

static void measure_by_lookup(struct patch *patch, const struct ends *ends)
{
    for (int from = 0; from < patch->node_count; from++)
        for (int to = 0; to < patch->node_count; to++)
            patch->legs[from][to] =
                (float)instance_distance(patch->instance, ends->tails[from], ends->heads[to]);
}

static void roughen_row(int16_t *restrict rough, const float *restrict legs, int count, float scale)
{
    for (int block = 0; block < count; block += PATCH_BLOCK)
        for (int i = 0; i < PATCH_BLOCK; i++) {
            float leg = legs[block + i] * scale + 0.5F;
            leg = leg < ROUGH_MAX_LEG ? leg : ROUGH_MAX_LEG;
            rough[block + i] = (int16_t)(leg > ROUGH_MIN_LEG ? leg : ROUGH_MIN_LEG);
        }
}

/* The longest leg fits, unless that would blur the distances between near stops. */
static void roughen(struct patch *patch, double spacing)
{
    float reach = (float)spacing;
    for (int node = 0; node < patch->node_count; node++)
        reach = patch->legs[0][node] > reach ? patch->legs[0][node] : reach;
    float scale = (float)fmax(ROUGH_MAX_LEG / 2.0 / reach, 8 / spacing);
    for (int node = 0; node < patch->node_count; node++)
        roughen_row(patch->rough_from[node], patch->legs[node], patch->node_count, scale);
    for (int anchor = patch->stop_count; anchor < patch->node_count; anchor++)
        if (patch->legs[anchor][anchor] < 0)
            patch->rough_from[anchor][anchor] =
                (int16_t)fmaxf(patch->legs[anchor][anchor] * scale, ROUGH_MIN_EMPTY);
    int mirrored = patch->instance->metric.symmetric ? patch->stop_count : 0;
    for (int stop = 0; stop < patch->stop_count; stop++) {
        memcpy(patch->rough_into[stop], patch->rough_from[stop], sizeof patch->rough_into[0]);
        for (int node = mirrored; node < patch->node_count; node++)
            patch->rough_into[stop][node] = patch->rough_from[node][stop];
    }
    for (int route = 0; route < patch->route_count; route++)
        patch->rough_load_penalty[route] = patch->load_penalty[route] * scale;
    if (patch->scans->prepare)
        patch->scans->prepare(patch);
}

/* A vehicle without stops stays where it is, and saves its fixed cost. */
static void penalty_empty_routes(struct patch *patch, const struct ends *ends,
                                 double route_surcharge)
{
    const struct instance *instance = patch->instance;
    for (int anchor = patch->stop_count; anchor < patch->node_count; anchor++)
        if (ends->tails[anchor] >= instance->stop_count &&
            ends->heads[anchor] >= instance->stop_count)
            patch->legs[anchor][anchor] =
                (float)(-(instance->fleets[0].fixed_cost + route_surcharge) /
                        instance->fleets[0].cost_per_distance);
}

static void share_edge(struct patch *patch, int from, int to)
{
    patch->shared[from][to]++;
    patch->legs[from][to] -= patch->coupling;
}

/* Discounts the edges between a stop and the nodes before and after it in another replica. */
static void share_links(struct patch *patch, const struct ends *ends, int stop, struct links links)
{
    if (links.after == NONE)
        return;
    if (links.after < patch->instance->stop_count && patch->local[links.after] != NONE)
        share_edge(patch, stop, patch->local[links.after]);
    else
        for (int anchor = patch->stop_count; anchor < patch->node_count; anchor++)
            if (ends->heads[anchor] == links.after)
                share_edge(patch, stop, anchor);
    if (links.before >= patch->instance->stop_count || patch->local[links.before] == NONE)
        for (int anchor = patch->stop_count; anchor < patch->node_count; anchor++)
            if (ends->tails[anchor] == links.before)
                share_edge(patch, anchor, stop);
}

static void couple(struct patch *patch, const struct ends *ends, const struct spins *spins)
{
    for (int stop = 0; stop < patch->stop_count; stop++) {
        struct links links = spins->links[patch->stops[stop]];
        share_links(patch, ends, stop, links);
        if (patch->instance->metric.symmetric && links.before != links.after)
            share_links(patch, ends, stop, (struct links){links.after, links.before});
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

static void list_stops(struct patch *patch)
{
    float remoteness[PATCH_NODES];
    int shuffled[PATCH_NODES];
    for (int stop = 0; stop < patch->stop_count; stop++) {
        const struct node *node = &patch->instance->nodes[patch->stops[stop]];
        patch->demand[stop] = node->demand;
        patch->size[stop] = (float)node->demand * patch->per_amount;
        remoteness[stop] = node->depot_distance;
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

static void list_routes(struct patch *patch, const struct replica *replica)
{
    const struct instance *instance = patch->instance;
    const struct fleet *fleet = &instance->fleets[0];
    patch->overloaded = patch->overloaded_elsewhere = replica->breaking[EXCESS_LOAD];
    double dearest = 0;
    for (int index = patch->route_count - 1; index >= 0; index--) {
        int slot = patch->slots[index];
        double cost = slot == NONE ? dearest : replica->routes[slot].cost;
        int64_t spare = slot == NONE ? fleet->capacity : replica->routes[slot].spare;
        dearest = fmax(dearest, cost);
        patch->now.spare[index] = spare;
        patch->now.overload[index] = (float)-spare * patch->per_amount;
        patch->load_penalty[index] = (float)fmin(
            MAX_LOAD_PENALTY, replica->penalties.of[EXCESS_LOAD] *
                                  route_load_cost(instance, 0, cost) / fleet->cost_per_distance);
        patch->overloaded_elsewhere -= spare < 0;
    }
}

void patch_prepare(struct patch *patch, const struct replica *replica, const struct sweep *sweep)
{
    const struct instance *instance = patch->instance;
    double rate = instance->fleets[0].cost_per_distance;
    int used = patch->stop_count + patch->subroute_count;
    patch->node_count = used < 2 * PATCH_BLOCK
                            ? 2 * PATCH_BLOCK
                            : (used + PATCH_BLOCK - 1) / PATCH_BLOCK * PATCH_BLOCK;
    patch->per_amount = (float)instance->per_amount[0];
    patch->temperature = (float)(sweep->conditions.temperature / rate);
    patch->coupling = (float)(sweep->conditions.coupling / rate);
    patch->tolerated = routes_tolerated(replica, sweep);
    patch->record = replica->best_score.unserved > 0
                        ? -INFINITY
                        : (replica->score.cost - replica->best_score.cost) / rate;
    patch->has_record = false;
    patch->gain = 0;
    patch->accepted = patch->intolerable_steps = 0;

    struct ends ends;
    find_ends(patch, replica, &ends);
    (instance->least_detour == detour_by_lookup ? measure_by_lookup : measure_on_plane)(patch,
                                                                                        &ends);
    penalty_empty_routes(patch, &ends,
                         sweep->conditions.route_surcharge *
                             replica->routes[patch->slots[patch->route_count - 1]].cost);
    memset(patch->shared, 0, (size_t)patch->node_count * sizeof patch->shared[0]);
    for (int side = 0; side < 2 && sweep->neighbours[side]; side++)
        couple(patch, &ends, sweep->neighbours[side]);
    list_stops(patch);
    list_routes(patch, replica);
    roughen(patch, instance->spacing / rate);
    for (int node = 0; node < PATCH_NODES; node++)
        patch->now.leg[node] =
            node < used ? patch->rough_from[node][patch->now.next[node]] : PATCH_NO_LEG;
    for (int subroute = 0; subroute < patch->subroute_count; subroute++)
        patch_trace(patch, subroute);
}
