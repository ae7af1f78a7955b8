/* A stop is worth a search if some vehicle could serve it alone. Where a detour through other stops
 * can be shorter than the direct leg, the shortest ways there and back decide. */
#include "solver/instance/servable.h"

#include <stdlib.h>

#include "model/leg.h"
#include "solver/instance/instance.h"

/* In a larger problem, only the ways to the stops that failed are improved. */
#define THOROUGH_STOPS 500
/* Bounds on the legs looked at and the vehicles tried, to keep the set-up short. Past them, a stop
 * gets the benefit of the doubt. */
#define MAX_WORK 1e7
#define MAX_TRIES 4e6

struct reach {
    const struct problem *problem;
    bool *servable;
    struct leg **ways; /* for each depot, outward and then homeward; NULL until needed */
    double work;
    double tries;
    bool out_of_memory;
};

static bool can_carry(const struct problem *problem, const struct vehicle *vehicle,
                      const struct stop *stop)
{
    for (int d = 0; d < problem->dimensions; d++)
        if (stop->demand[d] > vehicle->capacity[d] || stop->pickup[d] > vehicle->capacity[d])
            return false;
    return vehicle->count > 0 && vehicle->max_stops > 0 &&
           skills_lack(&vehicle->skills, &stop->skills) < 0;
}

static bool can_drive(const struct vehicle *vehicle, const struct stop *stop, struct leg out,
                      struct leg home)
{
    double start = vehicle->shift.earliest + out.duration;
    int window = 0;
    while (window < stop->window_count && is_past(start, stop->windows[window].latest))
        window++;
    if (window < stop->window_count)
        start = fmax(start, stop->windows[window].earliest);
    else if (window > 0)
        return false;
    return isfinite(out.distance + home.distance) &&
           !is_past(out.distance + home.distance, vehicle->max_distance) &&
           !is_past(out.duration + stop->service + home.duration, vehicle->max_duration) &&
           !is_past(start + stop->service + home.duration, vehicle->shift.latest);
}

/* `near` is on the depot's side. */
static struct leg leg_of(const struct problem *problem, const struct place *near,
                         const struct place *far, bool homeward)
{
    return leg_between(&problem->travel, homeward ? far : near, homeward ? near : far);
}

static bool shorten_way(struct reach *reach, struct leg *ways, int stop, bool homeward)
{
    const struct problem *problem = reach->problem;
    struct leg before = ways[stop];
    for (int via = 0; via < problem->stop_count; via++) {
        struct leg leg =
            leg_of(problem, &problem->stops[via].place, &problem->stops[stop].place, homeward);
        ways[stop].distance = fmin(ways[stop].distance, ways[via].distance + leg.distance);
        ways[stop].duration = fmin(ways[stop].duration,
                                   ways[via].duration + problem->stops[via].service + leg.duration);
    }
    reach->work += problem->stop_count;
    return ways[stop].distance < before.distance || ways[stop].duration < before.duration;
}

/* The least distance and the least time, by Bellman and Ford. If the work runs out, a stop keeps
 * the best way found, or gets the benefit of the doubt if there is none. */
static struct leg *find_ways(struct reach *reach, const struct place *depot, bool homeward)
{
    const struct problem *problem = reach->problem;
    int stops = problem->stop_count;
    struct leg *ways = calloc((size_t)stops, sizeof *ways);
    if (!ways)
        return NULL;
    reach->work += stops;
    for (int stop = 0; stop < stops; stop++)
        ways[stop] = leg_of(problem, depot, &problem->stops[stop].place, homeward);
    for (bool shortened = true; shortened && reach->work < MAX_WORK;) {
        shortened = false;
        for (int stop = 0; stop < stops && reach->work < MAX_WORK; stop++)
            if (stops <= THOROUGH_STOPS || !reach->servable[stop])
                shortened |= shorten_way(reach, ways, stop, homeward);
    }
    for (int stop = 0; stop < stops && reach->work >= MAX_WORK; stop++)
        if (isinf(ways[stop].distance))
            ways[stop] = (struct leg){0};
    return ways;
}

static struct leg way(struct reach *reach, int depot, int stop, bool homeward, bool direct)
{
    const struct problem *problem = reach->problem;
    if (depot == END_OPEN)
        return (struct leg){0};
    if (direct)
        return leg_of(problem, &problem->depots[depot], &problem->stops[stop].place, homeward);
    struct leg **ways = &reach->ways[2 * depot + homeward];
    if (!*ways && reach->work >= MAX_WORK)
        return (struct leg){0};
    if (!*ways)
        *ways = find_ways(reach, &problem->depots[depot], homeward);
    reach->out_of_memory |= !*ways;
    return *ways ? (*ways)[stop] : (struct leg){0};
}

/* The kind that served the stop before is tried first. */
static void find_servable(struct reach *reach, bool direct)
{
    const struct problem *problem = reach->problem;
    int kinds = problem->vehicle_count;
    for (int i = 0, kind = 0; i < problem->stop_count; i++)
        for (int tried = 0; tried < kinds && !reach->servable[i]; tried++) {
            const struct vehicle *vehicle = &problem->vehicles[kind];
            reach->servable[i] = (tried > 0 && ++reach->tries > MAX_TRIES) ||
                                 (can_carry(problem, vehicle, &problem->stops[i]) &&
                                  can_drive(vehicle, &problem->stops[i],
                                            way(reach, vehicle->start, i, false, direct),
                                            way(reach, vehicle->end, i, true, direct)));
            if (!reach->servable[i] && ++kind == kinds)
                kind = 0;
        }
}

bool *servable_stops(const struct problem *problem)
{
    struct reach reach = {
        .problem = problem,
        .servable = calloc((size_t)problem->stop_count + 1, sizeof(bool)),
        .ways = calloc(2 * (size_t)problem->depot_count, sizeof(struct leg *)),
    };
    reach.out_of_memory = !reach.servable || !reach.ways;
    if (reach.out_of_memory)
        goto cleanup;
    const struct plan *seed = problem->routes;
    for (int route = 0; seed && route < seed->route_count; route++)
        for (int i = 0; i < seed->routes[route].locked; i++)
            reach.servable[seed->visits[seed->routes[route].first + i]] = true;
    find_servable(&reach, true);
    if (problem->travel.type == TRAVEL_MATRIX || problem->travel.type == TRAVEL_TSPLIB ||
        problem->travel.rounding != ROUNDING_NONE)
        find_servable(&reach, false);
    for (int i = 0; i < 2 * problem->depot_count; i++)
        free(reach.ways[i]);
cleanup:
    free(reach.ways);
    if (!reach.out_of_memory)
        return reach.servable;
    free(reach.servable);
    return NULL;
}
