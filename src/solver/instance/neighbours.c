/* Looking around each stop: who its neighbours are. Stops at one place share a door, and neighbours
 * are found among doors, or the parcels for one address would hide all others. */
#include <stdlib.h>
#include <string.h>

#include "solver/instance/instance.h"
#include "solver/moves/detour.h"
#include "solver/rules/legs.h"
#include "travel/nearest.h"

#define MANY_STOPS 20000
#define NEIGHBOURS_IF_MANY 32
/* For further profiles; each takes up to 12 MB. */
#define MOST_TABLES 4
/* What waiting and lateness count, against travel, in how near two stops are (Vidal et al., 2013).
 */
#define WAITING_WEIGHT 0.05
#define LATENESS_WEIGHT 0.3

struct doors {
    int count;
    int *stops;   /* door after door */
    int *firsts;  /* where each door's begin in `stops`, and then their end */
    int *leaders; /* a stop of each door, in the order of `tree` if there is one */
    int *door_of; /* for each stop */
    struct kd_item *tree;
};

static int compare_points(const struct point *a, const struct point *b)
{
    for (int axis = 0; axis < 3; axis++)
        if (a->axis[axis] != b->axis[axis])
            return a->axis[axis] < b->axis[axis] ? -1 : 1;
    return 0;
}

static int by_place(const void *left, const void *right, void *metric_)
{
    const struct metric *metric = metric_;
    int a = *(const int *)left;
    int b = *(const int *)right;
    int order = metric->points ? compare_points(&metric->points[a], &metric->points[b])
                               : metric->rows[a] - metric->rows[b];
    return order != 0 ? order : a - b;
}

static bool share_door(const struct instance *instance, int a, int b)
{
    const struct metric *metric = &instance->metric;
    if (metric->points)
        return compare_points(&metric->points[a], &metric->points[b]) == 0;
    return instance_distance(instance, a, b) == 0 && instance_distance(instance, b, a) == 0;
}

/* Leaves in `door_of` the first stop at each one's place. A matrix may give one place many rows. */
static void find_first_stops(const struct instance *instance, struct doors *doors)
{
    int *sorted = doors->stops;
    for (int stop = 0; stop < instance->stop_count; stop++)
        sorted[stop] = stop;
    qsort_r(sorted, (size_t)instance->stop_count, sizeof *sorted, by_place,
            (void *)&instance->metric);
    for (int i = 0; i < instance->stop_count; i++) {
        int door = doors->count - 1;
        if (i > 0 && share_door(instance, sorted[i], sorted[i - 1])) {
            doors->door_of[sorted[i]] = doors->door_of[sorted[i - 1]];
            continue;
        }
        while (door >= 0 && !instance->metric.points &&
               !share_door(instance, sorted[i], doors->leaders[door]))
            door--;
        if (door < 0 || instance->metric.points)
            doors->leaders[door = doors->count++] = sorted[i];
        doors->door_of[sorted[i]] = doors->leaders[door];
    }
}

static bool find_doors(struct instance *instance, struct doors *doors)
{
    size_t stops = (size_t)instance->stop_count + 1;
    doors->stops = calloc(4 * stops, sizeof(int));
    if (!doors->stops)
        return false;
    doors->firsts = doors->stops + stops;
    doors->leaders = doors->firsts + stops;
    doors->door_of = doors->leaders + stops;
    find_first_stops(instance, doors);
    doors->tree = instance->tree;
    doors->count = 0;
    for (int stop = 0; stop < instance->stop_count; stop++)
        if (doors->door_of[stop] == stop)
            doors->tree[doors->count++] =
                (struct kd_item){doors->tree[stop].point, stop, doors->tree[stop].axis};
    if (instance->metric.points && doors->count < instance->stop_count)
        kd_tree_arrange(doors->tree, doors->count);
    int *number_of = doors->stops;
    for (int door = 0; door < doors->count; door++)
        number_of[doors->leaders[door] = doors->tree[door].label] = door;
    for (int stop = 0; stop < instance->stop_count; stop++)
        doors->firsts[doors->door_of[stop] = number_of[doors->door_of[stop]]]++;
    for (int door = 1; door <= doors->count; door++)
        doors->firsts[door] += doors->firsts[door - 1];
    for (int stop = instance->stop_count - 1; stop >= 0; stop--)
        doors->stops[--doors->firsts[doors->door_of[stop]]] = stop;
    instance->door_count = doors->count;
    return true;
}

static double detachment_one_way(const struct instance *instance, int from, int to)
{
    const struct terms *a = &instance->terms[from];
    const struct terms *b = &instance->terms[to];
    double distance = instance_distance(instance, from, to);
    double busy = a->service + instance_travel(instance, from, to, distance);
    double wait = b->hours.earliest - (a->hours.latest + busy);
    double late = a->hours.earliest + busy - b->hours.latest;
    return distance +
           ((wait > 0 ? WAITING_WEIGHT * wait : 0) + (late > 0 ? LATENESS_WEIGHT * late : 0)) /
               instance->pace;
}

static int by_key(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* Stops that are near on the map but hours apart do not follow each other. */
static void order_by_time(const struct instance *instance, int stop, int *neighbours)
{
    uint64_t keys[NEAREST_MAX];
    for (int i = 0; i < instance->neighbour_count; i++) {
        float detachment = (float)fmin(detachment_one_way(instance, stop, neighbours[i]),
                                       detachment_one_way(instance, neighbours[i], stop));
        uint32_t bits; /* floats that are not negative sort as their bits do */
        memcpy(&bits, &detachment, sizeof bits);
        keys[i] = (uint64_t)bits << 32 | (uint32_t)neighbours[i];
    }
    qsort(keys, (size_t)instance->neighbour_count, sizeof *keys, by_key);
    for (int i = 0; i < instance->neighbour_count; i++)
        neighbours[i] = (int)(uint32_t)keys[i];
}

/* One stop from each door in turn, its own first; and around again while there is room. Each stop
 * of a door starts from another of the others'. */
static void list_neighbours(const struct instance *instance, const struct doors *doors,
                            const int *near_doors, int near_count, int rank, int *neighbours)
{
    for (int round = 0, count = 0; count < instance->neighbour_count; round++)
        for (int i = 0; i < near_count && count < instance->neighbour_count; i++) {
            int first = doors->firsts[near_doors[i]];
            int size = doors->firsts[near_doors[i] + 1] - first;
            int step = round + (i == 0);
            if (step < size)
                neighbours[count++] = doors->stops[first + (size > 1 ? (rank + step) % size : 0)];
        }
}

/* False if the run must end first. */
static bool find_all(struct instance *instance, const struct doors *doors, const struct run *run)
{
    int near_doors[NEAREST_MAX + 1];
    int wanted =
        instance->neighbour_count < doors->count ? instance->neighbour_count : doors->count - 1;
    for (int door = 0; door < doors->count; door++) {
        if (door % 256 == 255 && run_must_end(run))
            return false;
        near_doors[0] = door;
        if (instance->metric.points)
            nearest_in_tree(doors->tree, doors->count, door, wanted, near_doors + 1);
        else
            nearest_in_matrix(&instance->metric, doors->leaders, doors->count, door, wanted,
                              near_doors + 1);
        for (int at = doors->firsts[door]; at < doors->firsts[door + 1]; at++)
            list_neighbours(instance, doors, near_doors, wanted + 1, at - doors->firsts[door],
                            instance->neighbours +
                                (size_t)doors->stops[at] * (size_t)instance->neighbour_count);
    }
    return true;
}

static bool tabulate(struct instance *instance)
{
    bool done = metric_tabulate(&instance->metric);
    for (int i = 0, tables = 0; instance->other_metrics && i <= instance->problem->profile_count;
         i++)
        if (instance->other_metrics[i].travel && tables++ < MOST_TABLES)
            done = done && metric_tabulate(&instance->other_metrics[i]);
    for (int i = 0; i < instance->fleet_count; i++)
        fleet_find_leg_table(&instance->fleets[i]);
    return done;
}

bool instance_find_neighbours(struct instance *instance, const struct run *run)
{
    int stops = instance->stop_count;
    int wanted = stops > MANY_STOPS ? NEIGHBOURS_IF_MANY : NEAREST_MAX;
    if (stops > 256 && run_must_end(run))
        return true;
    instance->neighbour_count = wanted < stops ? wanted : stops > 0 ? stops - 1 : 0;
    instance->neighbours =
        malloc(((size_t)stops * (size_t)instance->neighbour_count + 1) * sizeof(int));
    bool by_lookup = instance->constrained || instance->least_detour == detour_by_lookup;
    struct doors doors = {0};
    bool done =
        instance->neighbours && (!by_lookup || tabulate(instance)) && find_doors(instance, &doors);
    if (done && find_all(instance, &doors, run))
        done = instance_set_scales(instance);
    else
        instance->neighbour_count = 0;
    for (int stop = 0;
         done && instance->has_windows && stop < stops && !(stop % 256 == 255 && run_must_end(run));
         stop++)
        order_by_time(instance, stop,
                      instance->neighbours + (size_t)stop * (size_t)instance->neighbour_count);
    free(doors.stops);
    free(instance->tree);
    instance->tree = NULL;
    return done;
}
