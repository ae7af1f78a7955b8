/* The distances and travel times between a patch's nodes. */
#include "solver/moves/detour.h"
#include "solver/patch/rules.h"

static void find_ends(struct patch *patch, const struct replica *replica)
{
    for (int node = 0; node < patch->node_count; node++) {
        struct members members = patch->members[node < patch->stop_count ? node : 0];
        patch->heads[node] = members.stops[0];
        patch->tails[node] = members.stops[members.count - 1];
    }
    for (int i = 0; i < patch->subroute_count; i++) {
        const struct subroute *subroute = &patch->subroutes[i];
        const struct patch_route *route = &patch->routes[subroute->route];
        const struct fleet *fleet = patch_fleet(patch, route->kind);
        const struct visit *visits =
            route->slot == NONE ? NULL : replica->routes[route->slot].visits;
        bool is_last = i + 1 == patch->subroute_count || subroute[1].route != subroute->route;
        patch->tails[patch->stop_count + i] = visits ? visits[subroute->from].node : fleet->start;
        patch->heads[is_last ? route->anchor : patch->stop_count + i + 1] =
            visits ? visits[subroute->to].node : fleet->end;
    }
}

static void measure_on_plane(struct patch *patch)
{
    const struct node *nodes = patch->instance->nodes;
    float rounder = patch->instance->rounder;
    float x[PATCH_NODES] = {0};
    float y[PATCH_NODES] = {0};
    for (int to = 0; to < patch->node_count; to++) {
        x[to] = nodes[patch->heads[to]].x;
        y[to] = nodes[patch->heads[to]].y;
    }
    for (int from = 0; from < patch->node_count; from++) {
        struct node tail = nodes[patch->tails[from]];
        for (int block = 0; block < patch->node_count; block += PATCH_BLOCK)
            for (int i = 0; i < PATCH_BLOCK; i++)
                patch->legs[from][block + i] = detour_distance(
                    &(struct visit){.x = x[block + i], .y = y[block + i]}, &tail, rounder);
    }
}

/* Truncated to tenths, as metric_on_plane does it: single precision would make some legs a whole
 * tenth too long or too short. */
static void measure_in_tenths(struct patch *patch)
{
    const struct metric *metric = &patch->instance->metric;
    double x[PATCH_NODES] = {0};
    double y[PATCH_NODES] = {0};
    for (int to = 0; to < patch->node_count; to++) {
        x[to] = metric->points[patch->heads[to]].axis[0];
        y[to] = metric->points[patch->heads[to]].axis[1];
    }
    for (int from = 0; from < patch->node_count; from++) {
        struct point tail = metric->points[patch->tails[from]];
        for (int block = 0; block < patch->node_count; block += PATCH_BLOCK) {
            double tenths[PATCH_BLOCK];
            for (int i = 0; i < PATCH_BLOCK; i++) {
                double dx = x[block + i] - tail.axis[0];
                double dy = y[block + i] - tail.axis[1];
                tenths[i] = 10 * sqrt(dx * dx + dy * dy);
            }
            for (int i = 0; i < PATCH_BLOCK; i++)
                patch->legs[from][block + i] = (float)(int32_t)tenths[i] * 0.1F;
        }
    }
}

/* Whether every leg is well below 2^31 tenths. */
static bool fits_in_tenths(const struct patch *patch)
{
    const struct node *nodes = patch->instance->nodes;
    float reach = 0;
    for (int node = 0; node < patch->node_count; node++) {
        struct node head = nodes[patch->heads[node]];
        struct node tail = nodes[patch->tails[node]];
        reach = fmaxf(reach, fabsf(head.x) + fabsf(head.y) + fabsf(tail.x) + fabsf(tail.y));
    }
    return reach < 1e8F;
}

static void measure_by_lookup(struct patch *patch, double missing_leg)
{
    const struct metric *metric = &patch->instance->metric;
    for (int from = 0; from < patch->node_count; from++) {
        const double *row = metric->table
                                ? metric->table + (size_t)patch->tails[from] * (size_t)metric->size
                                : NULL;
        int first = !row && patch->mirrored && from < patch->stop_count ? from : 0;
        for (int to = 0; to < first; to++)
            patch->legs[from][to] = patch->legs[to][from];
        for (int to = first; to < patch->node_count; to++) {
            double leg = row ? row[patch->heads[to]]
                             : metric_distance(metric, patch->tails[from], patch->heads[to]);
            patch->legs[from][to] = (float)(leg < INFINITY ? leg : missing_leg);
        }
    }
}

void patch_measure_travel(struct patch *patch)
{
    const struct metric *metric = &patch->instance->metric;
    struct patch_rules *rules = patch->rules;
    float missing_leg = (float)rules->missing_leg;
    for (int from = 0; from < patch->node_count; from++) {
        for (int to = 0; to < patch->node_count; to++) {
            float leg = patch->legs[from][to];
            rules->travel[from][to] =
                leg == missing_leg
                    ? 0
                    : (float)metric_duration(metric, patch->tails[from], patch->heads[to], leg);
        }
    }
}

void patch_measure_legs(struct patch *patch, const struct replica *replica, double missing_leg)
{
    const struct instance *instance = patch->instance;
    find_ends(patch, replica);
    if (instance->metric.planar && instance->metric.travel->rounding == ROUNDING_TRUNCATE1 &&
        fits_in_tenths(patch))
        measure_in_tenths(patch);
    else if (instance->least_detour == detour_by_lookup || !instance->metric.planar)
        measure_by_lookup(patch, missing_leg);
    else
        measure_on_plane(patch);
}
