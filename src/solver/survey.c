/* Looking around each stop: who its neighbours are, and how far apart stops typically lie. */
#include <stdlib.h>

#include "solver/instance.h"
#include "solver/scan.h"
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
    double to_depot = instance->nodes[stop].depot_distance;
    return isinf(to_depot) ? 0 : to_depot / 10;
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

bool instance_survey(struct instance *instance, const struct run *run)
{
    int stops = instance->stop_count;
    int wanted = stops > 20000 ? 32 : 128;
    if (wanted >= stops)
        wanted = stops > 0 ? stops - 1 : 0;
    instance->neighbours = malloc(((size_t)stops * (size_t)wanted + 1) * sizeof(int));
    bool by_lookup = instance->constrained || instance->scan == scan_by_lookup;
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
    instance->spacing = typical_spacing(instance);
    return true;
}
