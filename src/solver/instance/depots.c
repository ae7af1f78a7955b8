/* Which fleets start near each stop. */
#include <stdlib.h>

#include "solver/instance/instance.h"
#include "travel/nearest.h"

/* A matrix gives no way to find the nearest depot but to try each. This bounds the legs tried. */
#define MAX_LEGS 4e6

/* `depots` are those that a fleet starts from, labelled with their nodes. */
static int nearest_depot(const struct instance *instance, const struct kd_item *depots, int count,
                         int stop)
{
    if (instance->metric.points)
        return nearest_to_point(depots, count, &instance->metric.points[stop]);
    int stride = 1 + (int)((double)count * instance->stop_count / MAX_LEGS);
    int nearest = 0;
    double least = INFINITY;
    for (int i = stop % stride; i < count; i += stride) {
        double distance = instance_distance(instance, depots[i].label, stop);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

/* Counts each depot's fleets in `places`, and lists the depots that have any. */
static int list_depots(const struct instance *instance, struct kd_item *depots, int *places)
{
    int count = 0;
    for (int fleet = 0; fleet < instance->fleet_count; fleet++) {
        int start = instance->fleets[fleet].start;
        if (places[start - instance->stop_count]++ > 0)
            continue;
        depots[count].label = start;
        if (instance->metric.points)
            depots[count].point = instance->metric.points[start];
        count++;
    }
    if (instance->metric.points)
        kd_tree_arrange(depots, count);
    return count;
}

static void locate(struct instance *instance, struct kd_item *depots, int *places)
{
    int count = list_depots(instance, depots, places);
    for (int i = 0, end = 0; i < count; i++) {
        int *place = &places[depots[i].label - instance->stop_count];
        end = *place += end;
    }
    for (int fleet = instance->fleet_count - 1; fleet >= 0; fleet--)
        instance->fleets_by_place[--places[instance->fleets[fleet].start - instance->stop_count]] =
            fleet;
    for (int stop = 0; stop < instance->stop_count; stop++) {
        int depot = depots[nearest_depot(instance, depots, count, stop)].label;
        double distance = instance_distance(instance, depot, stop);
        instance->nodes[stop].depot_distance = isinf(distance) ? 0 : (float)distance;
        instance->terms[stop].nearest_fleet = places[depot - instance->stop_count];
    }
}

bool instance_locate_fleets(struct instance *instance)
{
    size_t count = (size_t)instance->problem->depot_count + 1; /* an open start counts as one */
    struct kd_item *depots = calloc(count, sizeof *depots);
    int *places = calloc(count, sizeof *places);
    instance->fleets_by_place = calloc((size_t)instance->fleet_count, sizeof(int));
    bool done = depots && places && instance->fleets_by_place;
    if (done)
        locate(instance, depots, places);
    free(depots);
    free(places);
    return done;
}
