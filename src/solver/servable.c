#include "solver/servable.h"

#include <math.h>
#include <stdlib.h>

#include "model/leg.h"

static bool has_road(const struct problem *problem, const struct place *a, const struct place *b,
                     bool outward)
{
    return !isinf(leg_between(&problem->travel, outward ? a : b, outward ? b : a).distance);
}

/* Clears the stops that no chain of servable stops joins to the depot in this direction. `queue`
 * holds those reached, and after them those not reached yet. */
static void keep_connected(const struct problem *problem, bool outward, bool *servable, int *queue)
{
    int count = 0;
    for (int stop = 0; stop < problem->stop_count; stop++)
        if (servable[stop])
            queue[count++] = stop;
    int reached = 0;
    for (int from = -1; from < reached && reached < count; from++) {
        const struct place *place = from < 0 ? problem->depots : &problem->stops[queue[from]].place;
        for (int i = reached; i < count; i++) {
            int stop = queue[i];
            if (has_road(problem, place, &problem->stops[stop].place, outward)) {
                queue[i] = queue[reached];
                queue[reached++] = stop;
            }
        }
    }
    for (int i = reached; i < count; i++)
        servable[queue[i]] = false;
}

bool *servable_stops(const struct problem *problem)
{
    size_t size = (size_t)problem->stop_count + 1;
    bool *servable = calloc(size, sizeof *servable);
    int *queue = calloc(size, sizeof *queue);
    if (!servable || !queue) {
        free(servable);
        free(queue);
        return NULL;
    }
    const struct vehicle *vehicle = problem->vehicles;
    for (int stop = 0; stop < problem->stop_count; stop++)
        servable[stop] =
            vehicle->count > 0 && problem->stops[stop].demand[0] <= vehicle->capacity[0];
    if (problem->travel.type == TRAVEL_MATRIX) {
        keep_connected(problem, true, servable, queue);
        keep_connected(problem, false, servable, queue);
    }
    free(queue);
    return servable;
}
