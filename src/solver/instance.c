#include "solver/instance.h"

#include <stdlib.h>

#include "solver/scan.h"
#include "solver/servable.h"

static void read_fleets(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    double room = 0;
    int64_t vehicles = 0;
    for (int kind = 0; kind < instance->fleet_count; kind++) {
        const struct vehicle *vehicle = &problem->vehicles[kind];
        instance->fleets[kind] = (struct fleet){
            .count = vehicle->count,
            .start = instance->stop_count,
            .end = instance->stop_count,
            .capacity = vehicle->capacity[0],
        };
        vehicles += vehicle->count;
        room += (double)vehicle->count * (double)vehicle->capacity[0];
    }
    instance->max_routes = vehicles < instance->stop_count ? (int)vehicles : instance->stop_count;

    int64_t demand = 0;
    for (int stop = 0; stop < instance->stop_count; stop++)
        demand += instance->nodes[stop].demand;
    instance->per_demand = demand > 0 ? instance->stop_count / (double)demand : 0;
    for (int kind = 0; kind < instance->fleet_count; kind++) {
        struct fleet *fleet = &instance->fleets[kind];
        fleet->stop_share = 1 / fmax(1, (double)fleet->capacity * instance->per_demand);
    }
    instance->overbooked = (double)demand > room;
}

/* Lists the servable stops in instance->tree, in the order that numbers them. */
static bool order_stops(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    bool *servable = servable_stops(problem);
    if (!servable)
        return false;
    for (int stop = 0; stop < problem->stop_count; stop++)
        if (servable[stop])
            instance->tree[instance->stop_count++] = (struct kd_item){
                .point = point_of(&problem->travel, &problem->stops[stop].place.location),
                .label = stop,
            };
    free(servable);
    if (problem->travel.type != TRAVEL_MATRIX)
        kd_tree_arrange(instance->tree, instance->stop_count);
    return true;
}

static bool read_nodes(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    int size = instance->stop_count + problem->depot_count;
    const struct place **places = malloc((size_t)size * sizeof(const struct place *));
    if (!places)
        return false;
    struct point middle = instance->tree[instance->stop_count / 2].point;
    for (int i = 0; i < size; i++) {
        struct node *node = &instance->nodes[i];
        if (i < instance->stop_count) {
            node->stop = instance->tree[i].label;
            node->demand = problem->stops[node->stop].demand[0];
            places[i] = &problem->stops[node->stop].place;
        } else {
            places[i] = &problem->depots[i - instance->stop_count];
        }
        node->x = (float)(places[i]->location.x - middle.axis[0]);
        node->y = (float)(places[i]->location.y - middle.axis[1]);
    }
    bool done = metric_init(&instance->metric, &problem->travel, places, size);
    free(places);
    return done;
}

bool instance_init(struct instance *instance, const struct problem *problem)
{
    size_t places = (size_t)problem->stop_count + (size_t)problem->depot_count;
    *instance = (struct instance){
        .problem = problem,
        .fleet_count = problem->vehicle_count,
        .spacing = 1,
        .nodes = calloc(places, sizeof *instance->nodes),
        .tree = calloc(places, sizeof *instance->tree),
        .fleets = calloc((size_t)problem->vehicle_count, sizeof *instance->fleets),
    };
    if (!instance->nodes || !instance->tree || !instance->fleets || !order_stops(instance) ||
        !read_nodes(instance))
        return false;
    read_fleets(instance);
    instance->constrained = instance->metric.missing_roads;
    instance->rounder = problem->travel.rounding == ROUNDING_NEAREST ? 0x1p23F : 0;
    instance->scan = scan_choose(&problem->travel);
    for (int stop = 0; stop < instance->stop_count; stop++)
        instance->nodes[stop].depot_distance =
            (float)instance_distance(instance, instance->stop_count, stop);
    return true;
}

void instance_free(struct instance *instance)
{
    metric_free(&instance->metric);
    free(instance->nodes);
    free(instance->fleets);
    free(instance->tree);
    free(instance->neighbours);
}
