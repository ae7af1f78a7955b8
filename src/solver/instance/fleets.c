/* From the problem's vehicles to fleets. */
#include "solver/instance/fleets.h"

#include <stdlib.h>
#include <string.h>

static int compare_numbers(const double (*pairs)[2], size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (pairs[i][0] != pairs[i][1])
            return pairs[i][0] < pairs[i][1] ? -1 : 1;
    return 0;
}

static int compare_lists(const void *a, const void *b, int count, size_t size)
{
    return count == 0 ? 0 : memcmp(a, b, (size_t)count * size);
}

static int compare_breaks(const struct vehicle_break *a, const struct vehicle_break *b)
{
    const double numbers[][2] = {
        {a->duration, b->duration},
        {a->window_count, b->window_count},
        {a->always, b->always},
        {a->limits_load, b->limits_load},
    };
    int order = compare_numbers(numbers, sizeof numbers / sizeof numbers[0]);
    if (order == 0)
        order = compare_lists(a->windows, b->windows, a->window_count, sizeof *a->windows);
    return order != 0 ? order : memcmp(a->max_load, b->max_load, sizeof a->max_load);
}

static int type_of(const struct instance *instance, const struct vehicle *vehicle)
{
    return instance->type_of ? instance->type_of[vehicle - instance->problem->vehicles] : NONE;
}

/* An order in which vehicles that differ only in name are equal. */
static int compare_vehicles(const struct instance *instance, int one, int other)
{
    const struct vehicle *a = &instance->problem->vehicles[one];
    const struct vehicle *b = &instance->problem->vehicles[other];
    const double numbers[][2] = {
        {a->start, b->start},
        {a->end, b->end},
        {a->shift.earliest, b->shift.earliest},
        {a->shift.latest, b->shift.latest},
        {a->max_duration, b->max_duration},
        {a->max_distance, b->max_distance},
        {a->max_stops, b->max_stops},
        {a->fixed_cost, b->fixed_cost},
        {a->cost_per_distance, b->cost_per_distance},
        {a->cost_per_duration, b->cost_per_duration},
        {a->skills.words, b->skills.words},
        {a->profile, b->profile},
        {a->speed_factor, b->speed_factor},
        {a->max_travel_time, b->max_travel_time},
        {a->cost_per_travel_time, b->cost_per_travel_time},
        {a->cost_per_service_time, b->cost_per_service_time},
        {a->overtime.after, b->overtime.after},
        {a->overtime.cost, b->overtime.cost},
        {a->break_count, b->break_count},
        {a->rest.after_travel, b->rest.after_travel},
        {a->rest.duration, b->rest.duration},
        {a->reloads.allowed, b->reloads.allowed},
        {a->reloads.depot_count, b->reloads.depot_count},
        {a->reloads.service, b->reloads.service},
        {a->reloads.max, b->reloads.max},
        {type_of(instance, a), type_of(instance, b)},
    };
    int order = compare_numbers(numbers, sizeof numbers / sizeof numbers[0]);
    if (order == 0)
        order = memcmp(a->capacity, b->capacity, sizeof a->capacity);
    if (order == 0)
        order = compare_lists(a->skills.bits, b->skills.bits, a->skills.words, sizeof(uint64_t));
    if (order == 0)
        order = compare_lists(a->reloads.depots, b->reloads.depots, a->reloads.depot_count,
                              sizeof(int));
    for (int i = 0; order == 0 && i < a->break_count; i++)
        order = compare_breaks(&a->breaks[i], &b->breaks[i]);
    return order;
}

static int by_kind_then_index(const void *left, const void *right, void *instance)
{
    int a = *(const int *)left;
    int b = *(const int *)right;
    int order = compare_vehicles(instance, a, b);
    return order != 0 ? order : a - b;
}

/* Leaves in fleet_of, for each vehicle, the first that is like it. */
static bool find_alike(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    int *sorted = calloc((size_t)problem->vehicle_count, sizeof *sorted);
    if (!sorted)
        return false;
    for (int i = 0; i < problem->vehicle_count; i++)
        sorted[i] = i;
    qsort_r(sorted, (size_t)problem->vehicle_count, sizeof *sorted, by_kind_then_index, instance);
    for (int i = 0, first = sorted[0]; i < problem->vehicle_count; i++) {
        if (compare_vehicles(instance, first, sorted[i]) != 0)
            first = sorted[i];
        instance->fleet_of[sorted[i]] = first;
    }
    free(sorted);
    return true;
}

int fleets_add(struct instance *instance, const struct vehicle *vehicle)
{
    instance->fleets[instance->fleet_count] = (struct fleet){
        .vehicle = vehicle,
        .start = vehicle->start == START_OPEN ? instance->metric.nowhere
                                              : instance->stop_count + vehicle->start,
        .end = vehicle->end == END_OPEN ? instance->metric.nowhere
                                        : instance->stop_count + vehicle->end,
        .capacity = vehicle->capacity[0],
        .fixed_cost = vehicle->fixed_cost,
        .cost_per_distance = vehicle->cost_per_distance,
        .given = NONE,
        .metric = instance_metric_of(instance, vehicle),
        .slowness = 1 / vehicle->speed_factor,
        .type = type_of(instance, vehicle),
    };
    return instance->fleet_count++;
}

static void enlist(struct instance *instance, int index)
{
    const struct vehicle *vehicle = &instance->problem->vehicles[index];
    int first = instance->fleet_of[index];
    int fleet = first == index ? fleets_add(instance, vehicle) : instance->fleet_of[first];
    instance->fleet_of[index] = fleet;
    int *count = &instance->fleets[fleet].count;
    *count = vehicle->count < COUNT_UNLIMITED - *count ? *count + vehicle->count : COUNT_UNLIMITED;
}

bool instance_read_fleets(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    int seed_routes = problem->routes ? problem->routes->route_count : 0;
    instance->fleets =
        calloc((size_t)problem->vehicle_count + (size_t)seed_routes, sizeof *instance->fleets);
    instance->fleet_of = calloc((size_t)problem->vehicle_count, sizeof *instance->fleet_of);
    if (!instance->fleets || !instance->fleet_of || !find_alike(instance))
        return false;
    int64_t vehicles = 0;
    instance->fleet_count = 0;
    for (int index = 0; index < problem->vehicle_count; index++) {
        enlist(instance, index);
        vehicles += problem->vehicles[index].count;
    }
    instance->max_routes = vehicles < instance->stop_count ? (int)vehicles : instance->stop_count;
    return true;
}
