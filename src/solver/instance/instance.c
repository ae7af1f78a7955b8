#include "solver/instance/instance.h"

#include <stdlib.h>

#include "solver/instance/servable.h"
#include "solver/moves/detour.h"

/* Lists the servable stops in instance->tree, in the order that numbers them. */
static bool order_stops(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    bool *servable = servable_stops(problem, &instance->history);
    if (!servable)
        return false;
    for (int stop = 0; stop < problem->stop_count; stop++)
        if (servable[stop])
            instance->tree[instance->stop_count++] = (struct kd_item){
                .point = point_of(instance->travel, &problem->stops[stop].place.location),
                .label = stop,
            };
    free(servable);
    if (instance->travel->type != TRAVEL_MATRIX)
        kd_tree_arrange(instance->tree, instance->stop_count);
    return true;
}

static bool has_open_end(const struct problem *problem)
{
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++)
        if (problem->vehicles[vehicle].end == END_OPEN ||
            problem->vehicles[vehicle].start == START_OPEN)
            return true;
    return false;
}

static void read_stop(struct instance *instance, int node, int index)
{
    const struct stop *stop = &instance->problem->stops[index];
    instance->node_of[index] = node;
    instance->nodes[node] = (struct node){.stop = index, .demand = stop->demand[0]};
    instance->terms[node] = (struct terms){
        .hours = {0, INFINITY},
        .service = stop->service + stop->setup,
        .stop = stop,
        .seed_route = NONE,
        .locked_fleet = NONE,
    };
    if (stop->window_count > 0)
        instance->terms[node].hours =
            (struct window){stop->windows[0].earliest,
                            stop->windows[stop->window_count - 1].latest + stop->max_lateness};
}

static bool read_nodes(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    int size = instance->stop_count + problem->depot_count;
    const struct place **places = calloc((size_t)size + 1, sizeof(const struct place *));
    if (!places)
        return false;
    for (int stop = 0; stop < problem->stop_count; stop++)
        instance->node_of[stop] = NONE;
    struct point middle = instance->tree[instance->stop_count / 2].point;
    for (int i = 0; i < size; i++) {
        if (i < instance->stop_count) {
            read_stop(instance, i, instance->tree[i].label);
            places[i] = &instance->terms[i].stop->place;
        } else {
            places[i] = &problem->depots[i - instance->stop_count];
        }
        instance->nodes[i].x = (float)(places[i]->location.x - middle.axis[0]);
        instance->nodes[i].y = (float)(places[i]->location.y - middle.axis[1]);
    }
    bool done =
        metric_init(&instance->metric, instance->travel, places, size + has_open_end(problem)) &&
        instance_read_profiles(instance, places);
    free(places);
    return done;
}

bool instance_init(struct instance *instance, const struct problem *problem)
{
    size_t places = (size_t)problem->stop_count + (size_t)problem->depot_count + 1;
    *instance = (struct instance){
        .problem = problem,
        .travel = problem_main_travel(problem),
        .detailed = problem_is_detailed(problem),
        .longest_route_cost = problem->objective.longest_route,
        .spacing = 1,
        .distance_rate = 1,
        .time_rate = 1,
        .pace = 1,
        .main_fleet = NONE,
        .nodes = calloc(places, sizeof *instance->nodes),
        .terms = calloc(places, sizeof *instance->terms),
        .node_of = calloc(places, sizeof *instance->node_of),
        .tree = calloc(places, sizeof *instance->tree),
    };
    if (!instance->nodes || !instance->terms || !instance->node_of || !instance->tree ||
        (problem->routes && !history_init(&instance->history, problem)) || !order_stops(instance) ||
        !read_nodes(instance) || !instance_read_tasks(instance) || !instance_read_types(instance) ||
        !instance_read_fleets(instance) || !instance_read_given_routes(instance) ||
        !instance_locate_fleets(instance))
        return false;
    instance_read_rules(instance);
    instance->door_count = instance->stop_count;
    instance->rounder = instance->travel->rounding == ROUNDING_NEAREST ? 0x1p23F : 0;
    instance->least_detour = detour_choose(instance->travel);
    return true;
}

void instance_free(struct instance *instance)
{
    metric_free(&instance->metric);
    for (int i = 0; instance->other_metrics && i <= instance->problem->profile_count; i++)
        metric_free(&instance->other_metrics[i]);
    if (instance->problem && instance->problem->routes)
        history_free(&instance->history, instance->problem);
    free(instance->other_metrics);
    free(instance->details);
    free(instance->relation_lists);
    free(instance->type_lists);
    free(instance->type_of);
    free(instance->given_fleets);
    free(instance->nodes);
    free(instance->terms);
    free(instance->fleets);
    free(instance->fleet_of);
    free(instance->node_of);
    free(instance->fleets_by_place);
    free(instance->tree);
    free(instance->neighbours);
}
