/* For groups in a row on a route, the stops that make the shortest way through them, by dynamic
 * programming. Changing one at a time cannot shift a stretch of road. */
#include "solver/moves/moves.h"

#define MOST_GROUPS 10
#define MOST_MEMBERS 8

struct layer {
    int count;
    int stops[MOST_MEMBERS];
    double distances[MOST_MEMBERS]; /* of the shortest way to each */
    int previous[MOST_MEMBERS];
};

static void list_members(const struct instance *instance, int stop, struct layer *layer)
{
    layer->count = 0;
    int member = stop;
    do
        layer->stops[layer->count++] = member;
    while (stop < instance->stop_count && instance->terms[stop].locked_fleet == NONE &&
           layer->count < MOST_MEMBERS &&
           (member = instance->details[member].next_in_group) != stop);
}

static void join_layers(const struct instance *instance, const struct layer *from, struct layer *to)
{
    for (int i = 0; i < to->count; i++) {
        to->distances[i] = INFINITY;
        to->previous[i] = 0;
        for (int j = 0; j < from->count; j++) {
            double distance =
                from->distances[j] + instance_distance(instance, from->stops[j], to->stops[i]);
            if (distance < to->distances[i]) {
                to->distances[i] = distance;
                to->previous[i] = j;
            }
        }
    }
}

static void choose_members(struct draft *draft, struct route *route, int first, int count)
{
    const struct instance *instance = draft->instance;
    struct visit *visits = &route->visits[first - 1];
    struct layer layers[MOST_GROUPS + 2];
    layers[0] = (struct layer){.count = 1, .stops = {visits[0].node}};
    for (int i = 1; i <= count + 1; i++) {
        list_members(instance, visits[i].node, &layers[i]);
        layers[i].count = i <= count ? layers[i].count : 1;
        join_layers(instance, &layers[i - 1], &layers[i]);
    }
    for (int i = count, member = layers[count + 1].previous[0]; i >= 1;
         member = layers[i--].previous[member]) {
        if (member == 0)
            continue;
        draft_replace(draft, visits[i].node);
        int reload = visits[i].reload;
        visits[i] = route_visit(instance, layers[i].stops[member]);
        if (instance->has_reloads)
            visits[i].reload = reload;
    }
}

bool move_choose_members(struct draft *draft, double allowance)
{
    (void)allowance;
    struct replica *replica = draft->replica;
    struct placement placement =
        replica->placements[replica_served_for(replica, replica_next_stop(replica))];
    if (placement.slot == NONE)
        return false;
    struct route *route = draft_edit(draft, placement.slot, 0);
    int count = route->length < MOST_GROUPS ? route->length : MOST_GROUPS;
    int first = placement.position - random_below(&replica->random, count);
    first = first < 1 ? 1 : first + count - 1 > route->length ? route->length - count + 1 : first;
    choose_members(draft, route, first, count);
    if (draft->left_out_count == 0)
        return false;
    route_measure(draft->instance, route);
    return true;
}
