#include "model/paths.h"

#include <stdlib.h>

/* Enough for both ways at one depot among 2,000 stops, or at 16 among 500. */
#define LEGS_IN_ALL 8000000

/* Where a search begins, and which way it goes. */
struct source {
    const struct travel *travel;
    const struct place *place;
    enum direction direction;
};

bool paths_init(struct paths *paths, const struct problem *problem)
{
    *paths = (struct paths){
        .problem = problem,
        .count = problem->stop_count,
        .counts_service = true,
        .networks = calloc((size_t)problem->profile_count + 1, sizeof *paths->networks),
        .legs_left = LEGS_IN_ALL,
    };
    for (int i = 0; i < problem->vehicle_count; i++) {
        if (problem->vehicles[i].reloads.allowed)
            paths->count = problem->stop_count + problem->depot_count;
        paths->counts_service &= problem->vehicles[i].speed_factor >= 1;
    }
    paths->order = calloc((size_t)paths->count + 1, sizeof *paths->order);
    return paths->networks && paths->order;
}

void paths_free(struct paths *paths)
{
    for (int n = 0; paths->networks && n <= paths->problem->profile_count; n++) {
        struct network *network = &paths->networks[n];
        for (int i = 0; network->connected && i < 2 * paths->problem->depot_count; i++)
            free(network->connected[i]);
        free(network->connected);
        for (int i = 0; network->shortest && i < 2 * paths->problem->depot_count; i++)
            free(network->shortest[i]);
        free(network->shortest);
    }
    free(paths->networks);
    free(paths->order);
}

static int depot_of(const struct vehicle *vehicle, enum direction direction)
{
    return direction == OUTWARD ? vehicle->start : vehicle->end;
}

static struct source source_at_depot(const struct problem *problem, const struct vehicle *vehicle,
                                     enum direction direction)
{
    return (struct source){vehicle_travel(problem, vehicle),
                           depot_place(problem, depot_of(vehicle, direction)), direction};
}

static const struct place *place_of(const struct problem *problem, int index)
{
    return index < problem->stop_count ? &problem->stops[index].place
                                       : &problem->depots[index - problem->stop_count];
}

/* `near` is on the source's side. */
static struct leg leg_along(struct source source, const struct place *near, const struct place *far)
{
    return source.direction == OUTWARD ? leg_between(source.travel, near, far)
                                       : leg_between(source.travel, far, near);
}

struct leg depot_leg(const struct problem *problem, const struct vehicle *vehicle,
                     enum direction direction, const struct stop *stop)
{
    struct source source = source_at_depot(problem, vehicle, direction);
    return source.place ? leg_along(source, source.place, &stop->place) : (struct leg){0};
}

static void *allocate(struct paths *paths, int count, size_t size)
{
    void *list = calloc((size_t)count, size);
    paths->out_of_memory |= !list;
    return list;
}

/* A breadth-first search within `order`: the places found are in front of `found`, and only those
 * behind it are tried. So it looks at each once, and once more for each missing road. */
static void find_connected(const struct paths *paths, struct source source, bool *connected)
{
    int *order = paths->order;
    for (int i = 0; i < paths->count; i++)
        order[i] = i;
    int found = 0;
    for (int next = -1; next < found; next++) {
        const struct place *near = next < 0 ? source.place : place_of(paths->problem, order[next]);
        for (int i = found; i < paths->count; i++) {
            int far = order[i];
            if (isinf(leg_along(source, near, place_of(paths->problem, far)).distance))
                continue;
            connected[far] = true;
            order[i] = order[found];
            order[found++] = far;
        }
    }
}

bool paths_connect(struct paths *paths, const struct vehicle *vehicle, enum direction direction,
                   const struct stop *stop)
{
    const struct problem *problem = paths->problem;
    struct network *network = &paths->networks[vehicle->profile + 1];
    if (isfinite(depot_leg(problem, vehicle, direction, stop).distance))
        return true;
    if (!network->connected &&
        !(network->connected = allocate(paths, 2 * problem->depot_count, sizeof(bool *))))
        return false;
    bool **connected = &network->connected[2 * depot_of(vehicle, direction) + (int)direction];
    if (!*connected && (*connected = allocate(paths, paths->count, sizeof(bool))))
        find_connected(paths, source_at_depot(problem, vehicle, direction), *connected);
    return *connected && (*connected)[stop - problem->stops];
}

static double *measure_of(struct leg *leg, bool duration)
{
    return duration ? &leg->duration : &leg->distance;
}

static double service_at(const struct paths *paths, int index)
{
    if (!paths->counts_service || index >= paths->problem->stop_count)
        return 0;
    const struct stop *stop = &paths->problem->stops[index];
    return typed_times_least(&stop->service_by_type, stop->service);
}

/* Dijkstra's algorithm in one measure, from the direct legs in `shortest`. The places that are not
 * yet settled are the first `open` of `order`. */
static void find_shortest(const struct paths *paths, struct source source, bool duration,
                          struct leg *shortest)
{
    int *order = paths->order;
    int nearest = 0;
    for (int i = 0; i < paths->count; i++) {
        order[i] = i;
        if (*measure_of(&shortest[i], duration) < *measure_of(&shortest[nearest], duration))
            nearest = i;
    }
    for (int open = paths->count - 1; open > 0; open--) {
        const struct place *via = place_of(paths->problem, order[nearest]);
        double so_far = *measure_of(&shortest[order[nearest]], duration) +
                        (duration ? service_at(paths, order[nearest]) : 0);
        order[nearest] = order[open];
        double least = INFINITY;
        nearest = 0;
        for (int i = 0; i < open; i++) {
            struct leg leg = leg_along(source, via, place_of(paths->problem, order[i]));
            double *known = measure_of(&shortest[order[i]], duration);
            if (so_far + *measure_of(&leg, duration) < *known)
                *known = so_far + *measure_of(&leg, duration);
            if (*known < least) {
                least = *known;
                nearest = i;
            }
        }
    }
}

static struct leg *tabulate_shortest(struct paths *paths, struct source source)
{
    int64_t legs = (int64_t)paths->count * paths->count;
    if (legs > paths->legs_left)
        return NULL;
    paths->legs_left -= legs;
    struct leg *shortest = allocate(paths, paths->count, sizeof *shortest);
    if (!shortest)
        return NULL;
    for (int i = 0; i < paths->count; i++)
        shortest[i] = leg_along(source, source.place, place_of(paths->problem, i));
    find_shortest(paths, source, false, shortest);
    find_shortest(paths, source, true, shortest);
    return shortest;
}

static bool is_empty(struct leg leg)
{
    return leg.distance == 0 && leg.duration == 0;
}

static struct leg least_of(struct leg a, struct leg b)
{
    return (struct leg){fmin(a.distance, b.distance), fmin(a.duration, b.duration)};
}

bool paths_shorten(struct paths *paths, const struct vehicle *vehicle, enum direction direction,
                   const struct stop *stop, struct leg *leg)
{
    const struct problem *problem = paths->problem;
    struct network *network = &paths->networks[vehicle->profile + 1];
    if (is_empty(*leg))
        return true;
    if (!network->shortest &&
        !(network->shortest = allocate(paths, 2 * problem->depot_count, sizeof(struct leg *))))
        return false;
    struct leg **shortest = &network->shortest[2 * depot_of(vehicle, direction) + (int)direction];
    if (!*shortest &&
        !(*shortest = tabulate_shortest(paths, source_at_depot(problem, vehicle, direction))))
        return false;
    *leg = least_of(*leg, (*shortest)[stop - problem->stops]);
    return true;
}

bool paths_shorten_ride(struct paths *paths, const struct vehicle *vehicle,
                        const struct stop *pickup, struct leg *leg)
{
    const struct problem *problem = paths->problem;
    struct network *network = &paths->networks[vehicle->profile + 1];
    int number = (int)(pickup - problem->stops) + 1;
    if (is_empty(*leg))
        return true;
    if (network->pickup != number) {
        struct leg *shortest = tabulate_shortest(
            paths, (struct source){vehicle_travel(problem, vehicle), &pickup->place, OUTWARD});
        if (!shortest)
            return false;
        network->pickup = number;
        network->ride = shortest[pickup->partner];
        free(shortest);
    }
    *leg = least_of(*leg, network->ride);
    return true;
}
