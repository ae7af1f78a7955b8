/* Line 1 of Fig. 2: choose a number of routes, then deal the stops to them at random. */
#include <stdlib.h>

#include "solver/paper/tour.h"

/* Above the fewest that could hold the demand. */
#define MOST_EXTRA_ROUTES 1
#define ATTEMPTS 2000
/* After this many, a tight fleet gets its large stops first. */
#define BLIND_ATTEMPTS 20

static int by_falling_demand(const void *a, const void *b, void *nodes)
{
    int64_t left = ((const struct node *)nodes)[*(const int *)a].demand;
    int64_t right = ((const struct node *)nodes)[*(const int *)b].demand;
    return left != right ? (left < right ? 1 : -1) : *(const int *)a - *(const int *)b;
}

static int draw_route_count(const struct instance *instance, struct random *random)
{
    double fewest = ceil(instance->stop_count * instance->fleets->stop_share);
    return (int)fmin(fewest + random_below(random, MOST_EXTRA_ROUTES + 1), instance->max_routes);
}

/* Gives each stop a random route with room, or a new one. Returns the number of routes, or NONE. */
static int deal(struct tour *tour, const struct instance *instance, struct random *random,
                const int *stops, int *route_of)
{
    int routes = draw_route_count(instance, random);
    for (int route = 0; route < instance->max_routes; route++)
        tour->room[route] = instance->fleets->capacity;
    for (int i = 0; i < instance->stop_count; i++) {
        int64_t demand = instance->nodes[stops[i]].demand;
        int route = random_below(random, routes);
        for (int tried = 0; tried < routes && tour->room[route] < demand; tried++)
            route = route + 1 < routes ? route + 1 : 0;
        if (routes == 0 || tour->room[route] < demand) {
            if (routes == instance->max_routes)
                return NONE;
            route = routes++;
        }
        tour->room[route] -= demand;
        route_of[stops[i]] = route;
    }
    return routes;
}

/* Lays the routes out, with their stops in the order given. `ends` is scratch. */
static void lay_out(struct tour *tour, const struct instance *instance, int routes,
                    const int *stops, const int *route_of, int *ends)
{
    tour->gap_count = instance->stop_count + routes;
    for (int at = 0; at <= tour->gap_count; at++)
        tour->links[at] = (struct link){.node = (uint16_t)instance->stop_count};
    for (int route = 0; route < routes; route++)
        ends[route] = 1;
    for (int stop = 0; stop < instance->stop_count; stop++)
        ends[route_of[stop]]++;
    for (int route = 1; route < routes; route++)
        ends[route] += ends[route - 1];
    for (int i = 0; i < instance->stop_count; i++)
        tour->links[--ends[route_of[stops[i]]]].node = (uint16_t)stops[i];
    tour_index(tour, instance, 0, tour->gap_count);
    tour->cost = tour_length(tour);
}

bool tour_construct(struct tour *tour, const struct instance *instance, const struct run *run,
                    struct random *random, int *scratch)
{
    int count = instance->stop_count;
    int *stops = scratch;
    int *route_of = stops + count;
    for (int stop = 0; stop < count; stop++)
        stops[stop] = stop;
    int routes = NONE;
    for (int attempt = 0; routes == NONE; attempt++) {
        if (attempt == ATTEMPTS || (attempt > 2 * BLIND_ATTEMPTS && run_must_end(run)))
            return false;
        if (attempt < BLIND_ATTEMPTS)
            random_shuffle(random, stops, count);
        else if (attempt == BLIND_ATTEMPTS)
            qsort_r(stops, (size_t)count, sizeof *stops, by_falling_demand, instance->nodes);
        routes = deal(tour, instance, random, stops, route_of);
    }
    random_shuffle(random, stops, count);
    lay_out(tour, instance, routes, stops, route_of, route_of + count);
    return true;
}
