#include "model/paths.h"

#include <math.h>
#include <stdlib.h>

bool paths_init(struct paths *paths, const struct problem *problem)
{
    *paths = (struct paths){
        .problem = problem,
        .connected = calloc(2 * (size_t)problem->depot_count, sizeof(bool *)),
        .order = calloc((size_t)problem->stop_count, sizeof(int)),
    };
    return paths->connected && paths->order;
}

void paths_free(struct paths *paths)
{
    for (int i = 0; paths->connected && i < 2 * paths->problem->depot_count; i++)
        free(paths->connected[i]);
    free(paths->connected);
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
