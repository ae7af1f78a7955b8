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
    struct leg **ways;           /* for each depot, outward and then homeward; NULL until needed */
    const struct travel *travel; /* that those are for */
    bool some_have_left;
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

/* The least, whatever the vehicle's type and the visit before. */
static double least_service(const struct stop *stop)
{
    double service = stop->service;
    for (int i = 0; i < stop->service_by_type.count; i++)
        service = fmin(service, stop->service_by_type.list[i].time);
    return service;
}

/* When the vehicle can leave the stop, or INFINITY if it is too late. */
static double serve(const struct stop *stop, double arrival)
{
    int window = 0;
    while (window < stop->window_count &&
           is_past(arrival, stop->windows[window].latest + stop->max_lateness))
        window++;
    if (window < stop->window_count)
        arrival = fmax(arrival, stop->windows[window].earliest);
    else if (window > 0)
        return INFINITY;
    return arrival + least_service(stop);
}

/* `between` leads from a pickup to its delivery. */
static bool can_drive(const struct reach *reach, const struct vehicle *vehicle,
                      const struct stop *stop, struct leg out, struct leg between, struct leg home)
{
    const struct problem *problem = reach->problem;
    double departure = fmax(stop->release, fmax(vehicle->shift.earliest, problem->now));
    double time = serve(stop, reach->some_have_left ? problem->now : departure + out.duration);
    double travel = out.duration + between.duration + home.duration;
    double busy = travel + least_service(stop);
    if (stop->role == ROLE_PICKUP) {
        time = serve(&problem->stops[stop->partner], time + between.duration);
        busy += problem->stops[stop->partner].service;
    }
    double distance = out.distance + between.distance + home.distance;
    return isfinite(distance + time) && !is_past(distance, vehicle->max_distance) &&
           !is_past(busy, vehicle->max_duration) && !is_past(travel, vehicle->max_travel_time) &&
           !(stop->limits_ride && is_past(between.duration, stop->max_ride_time)) &&
           !is_past(time + home.duration, vehicle->shift.latest);
}

/* `near` is on the depot's side. */
static struct leg leg_of(const struct travel *travel, const struct place *near,
                         const struct place *far, bool homeward)
{
    return leg_between(travel, homeward ? far : near, homeward ? near : far);
}

static bool shorten_way(struct reach *reach, struct leg *ways, int stop, bool homeward)
{
    const struct problem *problem = reach->problem;
    struct leg before = ways[stop];
    for (int via = 0; via < problem->stop_count; via++) {
        struct leg leg = leg_of(reach->travel, &problem->stops[via].place,
                                &problem->stops[stop].place, homeward);
        ways[stop].distance = fmin(ways[stop].distance, ways[via].distance + leg.distance);
        ways[stop].duration =
            fmin(ways[stop].duration,
                 ways[via].duration + least_service(&problem->stops[via]) + leg.duration);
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
        ways[stop] = leg_of(reach->travel, depot, &problem->stops[stop].place, homeward);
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

static bool has_shortcuts(const struct travel *travel)
{
    return travel->type == TRAVEL_MATRIX || travel->type == TRAVEL_TSPLIB ||
           travel->rounding != ROUNDING_NONE;
}

static struct leg direct_leg(const struct problem *problem, const struct vehicle *vehicle,
                             const struct place *near, int stop, bool homeward)
{
    struct leg leg =
        leg_of(vehicle_travel(problem, vehicle), near, &problem->stops[stop].place, homeward);
    return (struct leg){leg.distance, leg.duration / vehicle->speed_factor};
}

/* Ways are sought for the main travel and through stops alone; any other may be free. */
static struct leg way(struct reach *reach, const struct vehicle *vehicle, int stop, bool homeward,
                      bool direct)
{
    const struct problem *problem = reach->problem;
    int depot = homeward ? vehicle->end : vehicle->start;
    if (depot < 0) /* it is open */
        return (struct leg){0};
    if (direct)
        return direct_leg(problem, vehicle, &problem->depots[depot], stop, homeward);
    struct leg **ways = &reach->ways[2 * depot + homeward];
    if (vehicle_travel(problem, vehicle) != reach->travel || vehicle->reloads.allowed ||
        (!*ways && reach->work >= MAX_WORK))
        return (struct leg){0};
    if (!*ways)
        *ways = find_ways(reach, &problem->depots[depot], homeward);
    reach->out_of_memory |= !*ways;
    struct leg leg = *ways ? (*ways)[stop] : (struct leg){0};
    return (struct leg){leg.distance, leg.duration / fmax(1, vehicle->speed_factor)};
}

static bool can_serve(struct reach *reach, const struct vehicle *vehicle, int index, bool direct)
{
    const struct problem *problem = reach->problem;
    const struct stop *stop = &problem->stops[index];
    if (!can_carry(problem, vehicle, stop) ||
        (!direct && !has_shortcuts(vehicle_travel(problem, vehicle))))
        return false;
    int last = stop->role == ROLE_PICKUP ? stop->partner : index;
    struct leg between = direct && last != index
                             ? direct_leg(problem, vehicle, &stop->place, last, false)
                             : (struct leg){0};
    return can_drive(reach, vehicle, stop, way(reach, vehicle, index, false, direct), between,
                     way(reach, vehicle, last, true, direct));
}

/* The kind that served the stop before is tried first. */
static void find_servable(struct reach *reach, bool direct)
{
    const struct problem *problem = reach->problem;
    int kinds = problem->vehicle_count;
    for (int i = 0, kind = 0; i < problem->stop_count; i++) {
        if (problem->stops[i].role == ROLE_DELIVERY)
            reach->servable[i] = reach->servable[problem->stops[i].partner];
        for (int tried = 0;
             tried < kinds && !reach->servable[i] && problem->stops[i].role != ROLE_DELIVERY;
             tried++) {
            reach->servable[i] = (tried > 0 && ++reach->tries > MAX_TRIES) ||
                                 can_serve(reach, &problem->vehicles[kind], i, direct);
            if (!reach->servable[i] && ++kind == kinds)
                kind = 0;
        }
    }
}

static bool is_locked(const struct problem *problem, const struct history *history, int stop)
{
    struct stop_history given = history->stops[stop];
    return given.route != NO_ROUTE && given.position < problem->routes->routes[given.route].locked;
}

/* A group's stop that is locked is its only one. */
static bool settle_groups(struct reach *reach, const struct history *history)
{
    const struct problem *problem = reach->problem;
    int *leaders = problem_group_leaders(problem);
    bool *is_settled = calloc((size_t)problem->stop_count + 1, sizeof *is_settled);
    bool done = leaders && is_settled;
    for (int stop = 0; done && stop < problem->stop_count; stop++)
        is_settled[leaders[stop]] |= is_locked(problem, history, stop);
    for (int stop = 0; done && stop < problem->stop_count; stop++)
        reach->servable[stop] &= is_locked(problem, history, stop) == is_settled[leaders[stop]];
    free(leaders);
    free(is_settled);
    return done;
}

bool *servable_stops(const struct problem *problem, const struct history *history)
{
    struct reach reach = {
        .problem = problem,
        .travel = problem_main_travel(problem),
        .servable = calloc((size_t)problem->stop_count + 1, sizeof(bool)),
        .ways = calloc(2 * (size_t)problem->depot_count + 1, sizeof(struct leg *)),
    };
    reach.out_of_memory = !reach.servable || !reach.ways;
    if (reach.out_of_memory)
        goto cleanup;
    for (int stop = 0; problem->routes && stop < problem->stop_count; stop++)
        reach.servable[stop] = is_locked(problem, history, stop);
    for (int route = 0; problem->routes && route < problem->routes->route_count; route++)
        reach.some_have_left |= history->routes[route].has_left;
    find_servable(&reach, true);
    if (problem->profile_count > 0 || has_shortcuts(reach.travel))
        find_servable(&reach, false);
    reach.out_of_memory |= problem->routes && !settle_groups(&reach, history);
    for (int i = 0; i < 2 * problem->depot_count; i++)
        free(reach.ways[i]);
cleanup:
    free(reach.ways);
    if (!reach.out_of_memory)
        return reach.servable;
    free(reach.servable);
    return NULL;
}
