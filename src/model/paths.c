#include "model/paths.h"

#include <math.h>
#include <stdlib.h>

/* Enough for both ways at one depot among 2,000 stops, or at 16 among 500. */
#define LEGS_IN_ALL 8000000

bool paths_init(struct paths *paths, const struct problem *problem)
{
    *paths = (struct paths){
        .problem = problem,
        .connected = calloc(2 * (size_t)problem->depot_count + 1, sizeof(bool *)),
        .shortest = calloc(2 * (size_t)problem->depot_count + 1, sizeof(struct leg *)),
        .legs_left = LEGS_IN_ALL,
        .order = calloc((size_t)problem->stop_count, sizeof(int)),
    };
    return paths->connected && paths->shortest && paths->order;
}

void paths_free(struct paths *paths)
{
    for (int i = 0; paths->connected && i < 2 * paths->problem->depot_count; i++)
        free(paths->connected[i]);
    free(paths->connected);
    for (int i = 0; paths->shortest && i < 2 * paths->problem->depot_count; i++)
        free(paths->shortest[i]);
    free(paths->shortest);
    free(paths->order);
}

/* `near` is on the depot's side. */
static struct leg leg_along(const struct problem *problem, enum direction direction,
                            const struct place *near, const struct place *far)
{
    return direction == OUTWARD ? leg_between(&problem->travel, near, far)
                                : leg_between(&problem->travel, far, near);
}

struct leg depot_leg(const struct problem *problem, int depot, enum direction direction,
                     const struct stop *stop)
{
    return depot == END_OPEN ? (struct leg){0}
                             : leg_along(problem, direction, &problem->depots[depot], &stop->place);
}

/* A breadth-first search within `order`: the stops found are in front of `found`, and only those
 * behind it are tried. So it looks at each stop once, and once more for each missing road. */
static void find_connected(const struct problem *problem, int depot, enum direction direction,
                           int *order, bool *connected)
{
    for (int i = 0; i < problem->stop_count; i++)
        order[i] = i;
    int found = 0;
    for (int next = -1; next < found; next++) {
        const struct place *near =
            next < 0 ? &problem->depots[depot] : &problem->stops[order[next]].place;
        for (int i = found; i < problem->stop_count; i++) {
            int stop = order[i];
            if (isinf(leg_along(problem, direction, near, &problem->stops[stop].place).distance))
                continue;
            connected[stop] = true;
            order[i] = order[found];
            order[found++] = stop;
        }
    }
}

bool paths_connect(struct paths *paths, int depot, enum direction direction, int stop)
{
    const struct problem *problem = paths->problem;
    if (isfinite(depot_leg(problem, depot, direction, &problem->stops[stop]).distance))
        return true;
    bool **connected = &paths->connected[2 * depot + (int)direction];
    if (!*connected && (*connected = calloc((size_t)problem->stop_count, sizeof(bool))))
        find_connected(problem, depot, direction, paths->order, *connected);
    paths->out_of_memory |= !*connected;
    return *connected && (*connected)[stop];
}

static double *measure_of(struct leg *leg, bool duration)
{
    return duration ? &leg->duration : &leg->distance;
}

/* Dijkstra's algorithm in one measure, from the direct legs in `shortest`. The stops that are not
 * yet settled are the first `open` of `order`. */
static void find_shortest(const struct problem *problem, enum direction direction, bool duration,
                          int *order, struct leg *shortest)
{
    int nearest = 0;
    for (int i = 0; i < problem->stop_count; i++) {
        order[i] = i;
        if (*measure_of(&shortest[i], duration) < *measure_of(&shortest[nearest], duration))
            nearest = i;
    }
    for (int open = problem->stop_count - 1; open > 0; open--) {
        const struct stop *via = &problem->stops[order[nearest]];
        double so_far =
            *measure_of(&shortest[order[nearest]], duration) + (duration ? via->service : 0);
        order[nearest] = order[open];
        double least = INFINITY;
        nearest = 0;
        for (int i = 0; i < open; i++) {
            struct leg leg =
                leg_along(problem, direction, &via->place, &problem->stops[order[i]].place);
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

static struct leg *tabulate_shortest(struct paths *paths, int depot, enum direction direction)
{
    const struct problem *problem = paths->problem;
    int64_t legs = (int64_t)problem->stop_count * problem->stop_count;
    if (legs > paths->legs_left)
        return NULL;
    paths->legs_left -= legs;
    struct leg *shortest = calloc((size_t)problem->stop_count, sizeof *shortest);
    paths->out_of_memory |= !shortest;
    if (!shortest)
        return NULL;
    for (int i = 0; i < problem->stop_count; i++)
        shortest[i] = depot_leg(problem, depot, direction, &problem->stops[i]);
    find_shortest(problem, direction, false, paths->order, shortest);
    find_shortest(problem, direction, true, paths->order, shortest);
    return shortest;
}

bool paths_shorten(struct paths *paths, int depot, enum direction direction, int stop,
                   struct leg *leg)
{
    if (leg->distance == 0 && leg->duration == 0)
        return true;
    struct leg **shortest = &paths->shortest[2 * depot + (int)direction];
    if (!*shortest && !(*shortest = tabulate_shortest(paths, depot, direction)))
        return false;
    leg->distance = fmin(leg->distance, (*shortest)[stop].distance);
    leg->duration = fmin(leg->duration, (*shortest)[stop].duration);
    return true;
}
