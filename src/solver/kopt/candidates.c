#include "solver/kopt/candidates.h"

#include <stdlib.h>

#define NEAREST 5
/* Of all stops, for the directions in which a stop has no neighbour. */
#define FAR_SAMPLES 64
#define APPROACH_NEIGHBOURS 16
/* A stop lies behind another that is this much nearer to it. At 1, too few directions are left. */
#define BEHIND 0.8

bool candidates_init(struct candidates *candidates, const struct instance *instance)
{
    size_t size = (size_t)instance->stop_count + 2;
    candidates->lists = calloc(size, sizeof *candidates->lists);
    candidates->surroundings = calloc(size, sizeof *candidates->surroundings);
    return candidates->lists && candidates->surroundings;
}

void candidates_free(struct candidates *candidates)
{
    free(candidates->lists);
    free(candidates->surroundings);
}

void candidates_reset(struct candidates *candidates, const struct path *path)
{
    for (int point = 0; point <= path->last; point++)
        candidates->lists[point].count = 0;
}

/* The distance to `other`, or INFINITY if it is no nearer than `limit` or lies behind a stop that
 * is already known. That needs no coordinates, so it serves a matrix too. */
static double open_distance(const struct instance *instance, const struct surroundings *known,
                            int stop, int other, double limit)
{
    double distance = instance_distance(instance, stop, other);
    if (distance == 0 || distance >= limit)
        return INFINITY;
    for (int i = 0; i < known->count; i++)
        if (instance_distance(instance, known->stops[i], other) < BEHIND * distance)
            return INFINITY;
    return distance;
}

/* Takes the nearest of a sample, and goes from neighbour to neighbour while that leads nearer. */
static int nearest_far_stop(const struct instance *instance, const struct surroundings *known,
                            int stop)
{
    int nearest = NONE;
    double least = INFINITY;
    int stride = instance->stop_count / FAR_SAMPLES + 1;
    for (int other = stop % stride; other < instance->stop_count; other += stride) {
        double distance = open_distance(instance, known, stop, other, least);
        if (distance < least) {
            least = distance;
            nearest = other;
        }
    }
    for (int from = NONE; from != nearest;) {
        const int *neighbours = instance_neighbours(instance, from = nearest);
        for (int i = 0; i < instance->neighbour_count && i < APPROACH_NEIGHBOURS; i++) {
            double distance = open_distance(instance, known, stop, neighbours[i], least);
            if (distance < least) {
                least = distance;
                nearest = neighbours[i];
            }
        }
    }
    return nearest;
}

static void survey(const struct instance *instance, int stop, struct surroundings *known)
{
    const int *neighbours = instance_neighbours(instance, stop);
    for (int i = 0; i < instance->neighbour_count && known->count < DIRECTIONS_MAX; i++)
        if (open_distance(instance, known, stop, neighbours[i], INFINITY) < INFINITY)
            known->stops[known->count++] = neighbours[i];
    for (int far;
         known->count < DIRECTIONS_MAX && (far = nearest_far_stop(instance, known, stop)) != NONE;)
        known->stops[known->count++] = far;
}

static void offer(struct candidate_list *list, const struct path *path, int point, int other)
{
    if (other == NONE || other == point || list->count == CANDIDATES_MAX)
        return;
    for (int i = 0; i < list->count; i++)
        if (list->arcs[i].point == other)
            return;
    struct arc arc = {other, path_cost(path, point, other)};
    int at = list->count++;
    for (; at > 0 && list->arcs[at - 1].cost > arc.cost; at--)
        list->arcs[at] = list->arcs[at - 1];
    list->arcs[at] = arc;
}

/* A depot has no neighbours of its own, so it borrows those of the stop beside it. */
static int stop_for(const struct path *path, int point)
{
    return path->node_of[point == 0 ? 1 : point == path->last ? point - 1 : point];
}

void candidates_find(struct candidates *candidates, const struct path *path, int point)
{
    const struct instance *instance = path->instance;
    struct candidate_list *list = &candidates->lists[point];
    int stop = stop_for(path, point);
    const int *neighbours = instance_neighbours(instance, stop);
    for (int i = 0; i < instance->neighbour_count && list->count < NEAREST; i++)
        offer(list, path, point, path->point_of[neighbours[i]]);

    /* The legs that it came with, so that a descent can take back a kick. */
    if (point > 0)
        offer(list, path, point, point - 1);
    if (point < path->last)
        offer(list, path, point, point + 1);

    struct surroundings *around = &candidates->surroundings[stop];
    if (around->count == 0)
        survey(instance, stop, around);
    for (int i = 0; i < around->count; i++)
        offer(list, path, point, path->point_of[around->stops[i]]);

    for (int end = 0; end <= path->last; end += path->last)
        if (path_cost(path, point, end) < list->arcs[list->count - 1].cost)
            offer(list, path, point, end);
}
