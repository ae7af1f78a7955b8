/* Looking around each stop: who its neighbours are, and how far apart stops typically lie. */
#include <stdlib.h>

#include "solver/instance/instance.h"
#include "solver/moves/detour.h"
#include "travel/nearest.h"

#define SPACING_NEIGHBOURS 5
#define SPACING_SAMPLES 1024

static int compare_doubles(const void *a, const void *b)
{
    double left = *(const double *)a;
    double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* The mean distance to the nearest stops at other addresses; 0 if none is known. */
static double spacing_at(const struct instance *instance, int stop)
{
    const int *neighbours = instance_neighbours(instance, stop);
    double sum = 0;
    int count = 0;
    for (int i = 0; i < instance->neighbour_count && count < SPACING_NEIGHBOURS; i++) {
        double distance = instance_distance(instance, stop, neighbours[i]);
        /* A leap like this is a huge number that stands for "no road". */
        if (isinf(distance) || (count > 0 && distance > 1000 * sum))
            break;
        sum += distance;
        count += distance > 0;
    }
    if (count > 0)
        return sum / count;
    return instance->nodes[stop].depot_distance / 10;
}

/* A mean in which no outlier counts for more than ten medians. */
static double typical_spacing(const struct instance *instance)
{
    double samples[SPACING_SAMPLES];
    int count = 0;
    int stride = instance->stop_count / SPACING_SAMPLES + 1;
    for (int stop = 0; stop < instance->stop_count; stop += stride) {
        samples[count] = spacing_at(instance, stop);
        count += samples[count] > 0;
    }
    if (count == 0)
        return 1;
    qsort(samples, (size_t)count, sizeof *samples, compare_doubles);
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += fmin(samples[i], 10 * samples[count / 2]);
    return sum / count;
}

/* The time that a unit of distance takes between near stops. */
static double typical_pace(const struct instance *instance)
{
    double distances = 0;
    double durations = 0;
    for (int stop = 0; instance->neighbour_count > 0 && stop < instance->stop_count; stop++) {
        int nearest = instance_neighbours(instance, stop)[0];
        double distance = instance_distance(instance, stop, nearest);
        if (isinf(distance))
            continue;
        distances += distance;
        durations += metric_duration(&instance->metric, stop, nearest, distance);
    }
    return distances > 0 && durations > 0 ? durations / distances : 1;
}

static void set_scales(struct instance *instance, double near_distance)
{
    double pace = instance->metric.pace > 0 ? instance->metric.pace : typical_pace(instance);
    double rate = 0;
    double fixed_cost = 0;
    for (int i = 0; i < instance->fleet_count; i++) {
        const struct vehicle *vehicle = instance->fleets[i].vehicle;
        rate += (vehicle->cost_per_distance + pace * vehicle->cost_per_duration) /
                instance->fleet_count;
        fixed_cost += vehicle->fixed_cost / instance->fleet_count;
    }
    /* Where only vehicles cost anything, the search still needs a temperature. */
    instance->spacing = rate > 0 ? rate * near_distance : fixed_cost > 0 ? fixed_cost / 10 : 1;
    instance->distance_rate = instance->spacing / near_distance;
    instance->time_rate = 2 * instance->distance_rate / pace;
}

bool instance_find_neighbours(struct instance *instance, const struct run *run)
{
    int stops = instance->stop_count;
    int wanted = stops > 20000 ? 32 : 128;
    if (wanted >= stops)
        wanted = stops > 0 ? stops - 1 : 0;
    instance->neighbours = malloc(((size_t)stops * (size_t)wanted + 1) * sizeof(int));
    bool by_lookup = instance->constrained || instance->least_detour == detour_by_lookup;
    if (!instance->neighbours || (by_lookup && !metric_tabulate(&instance->metric)))
        return false;
    for (int stop = 0; stop < stops; stop++) {
        if (stop % 256 == 255 && run_must_end(run))
            return true;
        int *nearest = instance->neighbours + (size_t)stop * (size_t)wanted;
        if (instance->metric.points)
            nearest_in_tree(instance->tree, stops, stop, wanted, nearest);
        else
            nearest_in_matrix(&instance->metric, stops, stop, wanted, nearest);
    }
    free(instance->tree);
    instance->tree = NULL;
    instance->neighbour_count = wanted;
    set_scales(instance, typical_spacing(instance));
    return true;
}
