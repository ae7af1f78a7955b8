/* From the problem's vehicles to fleets, and back. */
#include "solver/instance/fleets.h"

#include <stdlib.h>
#include <string.h>

/* An order in which vehicles that differ only in name are equal. */
static int compare_vehicles(const struct vehicle *a, const struct vehicle *b)
{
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
    };
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++)
        if (numbers[i][0] != numbers[i][1])
            return numbers[i][0] < numbers[i][1] ? -1 : 1;
    int order = memcmp(a->capacity, b->capacity, sizeof a->capacity);
    if (order != 0 || a->skills.words == 0)
        return order;
    return memcmp(a->skills.bits, b->skills.bits, (size_t)a->skills.words * sizeof(uint64_t));
}

static int by_kind_then_index(const void *left, const void *right, void *vehicles)
{
    int a = *(const int *)left;
    int b = *(const int *)right;
    int order = compare_vehicles((struct vehicle *)vehicles + a, (struct vehicle *)vehicles + b);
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
    qsort_r(sorted, (size_t)problem->vehicle_count, sizeof *sorted, by_kind_then_index,
            problem->vehicles);
    for (int i = 0, first = sorted[0]; i < problem->vehicle_count; i++) {
        if (compare_vehicles(&problem->vehicles[first], &problem->vehicles[sorted[i]]) != 0)
            first = sorted[i];
        instance->fleet_of[sorted[i]] = first;
    }
    free(sorted);
    return true;
}

static int add_fleet(struct instance *instance, const struct vehicle *vehicle)
{
    instance->fleets[instance->fleet_count] = (struct fleet){
        .vehicle = vehicle,
        .start = instance->stop_count + vehicle->start,
        .end = vehicle->end == END_OPEN ? instance->metric.nowhere
                                        : instance->stop_count + vehicle->end,
        .capacity = vehicle->capacity[0],
        .fixed_cost = vehicle->fixed_cost,
        .cost_per_distance = vehicle->cost_per_distance,
    };
    return instance->fleet_count++;
}

static void enlist(struct instance *instance, int index)
{
    const struct vehicle *vehicle = &instance->problem->vehicles[index];
    int first = instance->fleet_of[index];
    int fleet = first == index ? add_fleet(instance, vehicle) : instance->fleet_of[first];
    instance->fleet_of[index] = fleet;
    int *count = &instance->fleets[fleet].count;
    *count = vehicle->count < COUNT_UNLIMITED - *count ? *count + vehicle->count : COUNT_UNLIMITED;
}

static void read_seed_route(struct instance *instance, const struct plan *plan, int index)
{
    const struct plan_route *route = &plan->routes[index];
    int fleet = NONE;
    if (route->locked > 0) {
        instance->fleets[instance->fleet_of[route->vehicle]].count--;
        fleet = add_fleet(instance, &instance->problem->vehicles[route->vehicle]);
        instance->fleets[fleet].count = 1;
        instance->fleets[fleet].locked = route->locked;
    }
    for (int i = 0; i < route->length; i++) {
        int node = instance->node_of[plan->visits[route->first + i]];
        if (node == NONE)
            continue;
        instance->terms[node].seed_route = index;
        instance->terms[node].locked_fleet = i < route->locked ? fleet : NONE;
        instance->terms[node].locked_position = i + 1;
    }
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
    for (int index = 0; index < seed_routes; index++)
        read_seed_route(instance, problem->routes, index);
    return true;
}

struct naming {
    const struct instance *instance;
    struct plan *plan;
    int *used;      /* for each vehicle */
    int *votes;     /* for each seed route; 0 between uses */
    int *next_free; /* for each fleet: no vehicle before this one is */
};

/* The vehicle that had most of the route's stops in the plan that the job started from. */
static int former_vehicle(const struct naming *naming, const struct plan_route *route)
{
    const struct instance *instance = naming->instance;
    const int *visits = &naming->plan->visits[route->first];
    int most = 0;
    int vehicle = NONE;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < route->length; i++) {
            int seed = instance->terms[instance->node_of[visits[i]]].seed_route;
            if (seed == NONE || !instance->problem->routes)
                continue;
            naming->votes[seed] = pass == 0 ? naming->votes[seed] + 1 : 0;
            if (naming->votes[seed] > most) {
                most = naming->votes[seed];
                vehicle = instance->problem->routes->routes[seed].vehicle;
            }
        }
    return vehicle;
}

static bool is_free(const struct naming *naming, int vehicle, int fleet)
{
    return vehicle != NONE && naming->instance->fleet_of[vehicle] == fleet &&
           naming->used[vehicle] < naming->instance->problem->vehicles[vehicle].count;
}

/* Locked routes choose first, then those that can keep their vehicle, then the rest. */
static int choose_vehicle(const struct naming *naming, const struct plan_route *route, int fleet,
                          int turn)
{
    const struct instance *instance = naming->instance;
    if (turn == 0)
        return instance->fleets[fleet].locked
                   ? (int)(instance->fleets[fleet].vehicle - instance->problem->vehicles)
                   : NONE;
    if (turn == 1) {
        int former = former_vehicle(naming, route);
        return is_free(naming, former, fleet) ? former : NONE;
    }
    int *next = &naming->next_free[fleet];
    while (*next + 1 < instance->problem->vehicle_count && !is_free(naming, *next, fleet))
        ++*next;
    return *next;
}

static unsigned seed_rank(const struct naming *naming, const struct plan_route *route)
{
    const struct instance *instance = naming->instance;
    return (unsigned)instance->terms[instance->node_of[naming->plan->visits[route->first]]]
        .seed_route;
}

/* Within a kind, re-planned routes keep their order, and new ones come last. */
static int by_vehicle(const void *left, const void *right, void *naming)
{
    const struct plan_route *a = left;
    const struct plan_route *b = right;
    if (a->vehicle != b->vehicle)
        return a->vehicle - b->vehicle;
    unsigned rank = seed_rank(naming, a);
    return rank == seed_rank(naming, b)  ? a->first - b->first
           : rank < seed_rank(naming, b) ? -1
                                         : 1;
}

bool fleets_name_vehicles(const struct instance *instance, struct plan *plan)
{
    const struct problem *problem = instance->problem;
    size_t vehicles = (size_t)problem->vehicle_count;
    size_t fleets = (size_t)instance->fleet_count;
    size_t routes = (size_t)plan->route_count;
    size_t seeds = problem->routes ? (size_t)problem->routes->route_count : 0;
    int *numbers = calloc(routes + vehicles + fleets + seeds, sizeof *numbers);
    if (!numbers)
        return false;
    int *is_named = numbers;
    int *used = is_named + routes;
    struct naming naming = {instance, plan, used, used + vehicles + fleets, used + vehicles};
    for (int turn = 0; turn < 3; turn++)
        for (size_t i = 0; i < routes; i++) {
            struct plan_route *route = &plan->routes[i];
            int vehicle = is_named[i] ? NONE : choose_vehicle(&naming, route, route->vehicle, turn);
            if (vehicle == NONE)
                continue;
            route->vehicle = vehicle;
            is_named[i] = true;
            used[vehicle]++;
        }
    qsort_r(plan->routes, routes, sizeof *plan->routes, by_vehicle, &naming);
    free(numbers);
    return true;
}
