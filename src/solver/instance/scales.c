/* What is typical of a problem: the cost between near stops, and what distance and time are worth.
 * Temperatures and penalties are multiples of these. */
#include <stdlib.h>

#include "solver/instance/instance.h"
#include "solver/rules/legs.h"

/* The fleets that set the scale are the cheapest that can carry this many times the demand. */
#define AMPLE_ROOM 1.5
#define CLEARLY_DEARER 1.5
#define SPACING_NEIGHBOURS 5
#define SPACING_SAMPLES 1024
#define RATE_SAMPLES 32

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
        int nearest = instance_neighbours(instance, stop)[instance->neighbour_count > 1];
        double distance = instance_distance(instance, stop, nearest);
        if (isinf(distance))
            continue;
        distances += distance;
        durations += metric_duration(&instance->metric, stop, nearest, distance);
    }
    return distances > 0 && durations > 0 ? durations / distances : 1;
}

/* A fleet with legs of its own is compared with the others by what it pays for some short ones. */
static void estimate_rate(const struct instance *instance, struct fleet *fleet)
{
    double distance = 0;
    double cost = 0;
    for (int stop = 0; instance->neighbour_count > 0 && stop < instance->stop_count;
         stop += 1 + instance->stop_count / RATE_SAMPLES) {
        int near = instance_neighbours(instance, stop)[instance->neighbour_count / 8];
        struct fleet_leg leg = fleet_leg(fleet, stop, near);
        if (leg.missing || isinf(instance_distance(instance, stop, near)))
            continue;
        distance += instance_distance(instance, stop, near);
        cost += leg.cost;
    }
    if (distance > 0 && !instance->only_breaks)
        fleet->cost_per_distance = cost / distance;
}

struct offering {
    double rate;
    double fixed_cost;
    double cost_per_stop;
    double stops; /* that the whole fleet can carry */
    int fleet;
};

static int by_cost_per_stop(const void *left, const void *right)
{
    const struct offering *a = left;
    const struct offering *b = right;
    int order = compare_doubles(&a->cost_per_stop, &b->cost_per_stop);
    return order != 0 ? order : compare_doubles(&a->rate, &b->rate);
}

/* The mean over the vehicles that a plan is likely to use, so that a dear spare has no say. */
static struct offering likely_vehicle(const struct instance *instance, struct offering *offerings,
                                      double near_distance)
{
    double stops = fmax(instance->stop_count, 1);
    double round_trip = 0;
    for (int stop = 0; stop < instance->stop_count; stop++)
        round_trip += 2 * instance->nodes[stop].depot_distance / stops;
    for (int i = 0; i < instance->fleet_count; i++) {
        const struct fleet *fleet = &instance->fleets[i];
        double share = fmax(fleet->stop_share, 1 / stops);
        double rate = fleet->cost_per_distance + instance->pace * fleet->vehicle->cost_per_duration;
        offerings[i] = (struct offering){rate, fleet->fixed_cost,
                                         share * (fleet->fixed_cost + rate * round_trip) +
                                             rate * near_distance,
                                         fleet->count / share, i};
    }
    qsort(offerings, (size_t)instance->fleet_count, sizeof *offerings, by_cost_per_stop);
    struct offering mean = {0};
    for (int i = 0;
         i < instance->fleet_count && (mean.stops < AMPLE_ROOM * stops || mean.rate == 0); i++) {
        double weight = fmin(offerings[i].stops, AMPLE_ROOM * stops);
        mean.rate += weight * offerings[i].rate;
        mean.fixed_cost += weight * offerings[i].fixed_cost;
        mean.stops += weight;
    }
    mean.rate /= fmax(mean.stops, 1);
    mean.fixed_cost /= fmax(mean.stops, 1);
    return mean;
}

bool instance_set_scales(struct instance *instance)
{
    struct offering *offerings = calloc((size_t)instance->fleet_count, sizeof *offerings);
    if (!offerings)
        return false;
    double near_distance = typical_spacing(instance);
    instance->pace = instance->metric.pace > 0 ? instance->metric.pace : typical_pace(instance);
    for (int i = 0; instance->detailed && i < instance->fleet_count; i++)
        estimate_rate(instance, &instance->fleets[i]);
    struct offering likely = likely_vehicle(instance, offerings, near_distance);
    /* Routes of equal length share the cost of the longest. */
    likely.rate += instance->longest_route_cost * instance->pace / fmax(1, instance->max_routes);
    instance->main_fleet =
        instance->fleet_count == 1 ||
                (offerings[0].stops >= instance->stop_count &&
                 offerings[1].cost_per_stop > CLEARLY_DEARER * offerings[0].cost_per_stop)
            ? offerings[0].fleet
            : NONE;
    free(offerings);
    /* Where only vehicles cost anything, the search still needs a temperature. */
    instance->spacing = likely.rate > 0         ? likely.rate * near_distance
                        : likely.fixed_cost > 0 ? likely.fixed_cost / 10
                                                : 1;
    instance->distance_rate = instance->spacing / near_distance;
    instance->time_rate = 2 * instance->distance_rate / instance->pace;
    return true;
}
