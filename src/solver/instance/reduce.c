#include "solver/instance/reduce.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/leg.h"
#include "solver/instance/instance.h"

/* By how much rounded legs can break the triangle inequality. */
#define ROUNDING_SLACK 2

/* No route that keeps the first capacity passes these. */
struct bounds {
    int stops;
    double distance;
    double busy; /* travel and service */
};

static bool own_stops(struct reduction *reduction)
{
    struct problem *problem = &reduction->problem;
    if (reduction->own_stops)
        return true;
    reduction->own_stops = malloc(((size_t)problem->stop_count + 1) * sizeof *problem->stops);
    if (!reduction->own_stops)
        return false;
    problem->stops = memcpy(reduction->own_stops, problem->stops,
                            (size_t)problem->stop_count * sizeof *problem->stops);
    return true;
}

/* Counts by powers of two, which is within a factor of two and needs no sort. */
static int most_stops(const struct problem *problem)
{
    int64_t room = 0;
    for (int i = 0; i < problem->vehicle_count; i++)
        room = problem->vehicles[i].capacity[0] > room ? problem->vehicles[i].capacity[0] : room;
    int counts[64] = {0};
    int64_t least[64] = {0};
    for (int i = 0; i < problem->stop_count; i++) {
        int64_t demand = problem->stops[i].demand[0];
        int size = demand == 0 ? 0 : 64 - __builtin_clzll((uint64_t)demand);
        least[size] = counts[size]++ == 0 || demand < least[size] ? demand : least[size];
    }
    int stops = counts[0];
    for (int size = 1; size < 64; size++) {
        int64_t fit = counts[size] == 0 ? 0 : room / least[size];
        fit = fit < counts[size] ? fit : counts[size];
        room -= fit * least[size];
        stops += (int)fit;
    }
    return stops;
}

static double largest_cell(const double *cells, int size)
{
    double largest = 0;
    for (size_t i = 0; i < (size_t)size * (size_t)size; i++)
        largest = cells[i] > largest && cells[i] < INFINITY ? cells[i] : largest;
    return largest;
}

static struct leg longest_leg(const struct problem *problem)
{
    const struct travel *travel = problem_main_travel(problem);
    if (travel->type == TRAVEL_MATRIX)
        return (struct leg){
            largest_cell(travel->distances ? travel->distances : travel->durations, travel->size),
            largest_cell(travel->durations ? travel->durations : travel->distances, travel->size)};
    const struct place *hub = problem->depot_count > 0 ? problem->depots : &problem->stops->place;
    struct leg reach = {0};
    for (int i = -problem->depot_count; i < problem->stop_count; i++) {
        struct leg leg =
            leg_between(travel, hub, i < 0 ? &problem->depots[-1 - i] : &problem->stops[i].place);
        reach = leg.distance > reach.distance ? leg : reach;
    }
    bool rounded = travel->type == TRAVEL_TSPLIB || travel->rounding != ROUNDING_NONE;
    double slack = rounded ? ROUNDING_SLACK : 0;
    return (struct leg){2 * reach.distance + slack, 2 * reach.duration + slack / travel->speed};
}

static struct bounds bounds_of(const struct problem *problem)
{
    int stops = most_stops(problem);
    struct leg leg = longest_leg(problem);
    double all_service = 0;
    double longest_service = 0;
    for (int i = 0; i < problem->stop_count; i++) {
        all_service += problem->stops[i].service;
        longest_service = fmax(longest_service, problem->stops[i].service);
    }
    return (struct bounds){stops, (stops + 1) * leg.distance,
                           (stops + 1) * leg.duration + fmin(all_service, stops * longest_service)};
}

/* Whether one of its windows covers all the times at which it could be reached. */
static bool is_always_open(const struct stop *stop, struct window day)
{
    for (int i = 0; i < stop->window_count; i++)
        if (stop->windows[i].earliest <= day.earliest && stop->windows[i].latest >= day.latest)
            return true;
    return false;
}

static bool reduce_times(struct reduction *reduction, struct bounds bounds)
{
    struct problem *problem = &reduction->problem;
    struct window day = {INFINITY, 0};
    double last_start = 0;
    for (int i = 0; i < problem->vehicle_count; i++) {
        struct window shift = problem->vehicles[i].shift;
        day = (struct window){fmin(day.earliest, shift.earliest), fmax(day.latest, shift.latest)};
        last_start = fmax(last_start, shift.earliest);
    }
    for (const struct stop *stop = problem->stops; stop < problem->stops + problem->stop_count;
         stop++)
        if (stop->window_count > 0)
            last_start = fmax(last_start, stop->windows[stop->window_count - 1].earliest);
    double last_finish = last_start + bounds.busy;
    day.latest = fmin(day.latest, last_finish);
    bool has_windows = false;
    for (int i = 0; i < problem->stop_count; i++) {
        if (!is_always_open(&problem->stops[i], day))
            has_windows |= problem->stops[i].window_count > 0;
        else if (own_stops(reduction))
            problem->stops[i].window_count = 0;
        else
            return false;
    }
    for (struct vehicle *vehicle = problem->vehicles;
         vehicle < problem->vehicles + problem->vehicle_count; vehicle++) {
        struct window *shift = &vehicle->shift;
        double finish = has_windows ? last_finish : shift->earliest + bounds.busy;
        if (vehicle->max_duration >= fmin(finish, shift->latest) - shift->earliest)
            vehicle->max_duration = INFINITY;
        if (shift->latest >= finish)
            *shift = (struct window){has_windows ? shift->earliest : 0, INFINITY};
    }
    return true;
}

/* Whether what fits in the first dimension always fits in this one. */
static bool follows_first(const struct problem *problem, int dimension)
{
    int64_t amount = 0; /* the largest ratio is amount / first */
    int64_t first = 1;
    for (const struct stop *stop = problem->stops; stop < problem->stops + problem->stop_count;
         stop++)
        for (int i = 0; i < 2; i++) {
            const int64_t *load = i ? stop->pickup : stop->demand;
            if ((__int128_t)load[dimension] * first > (__int128_t)amount * load[0]) {
                amount = load[dimension];
                first = load[0];
            }
        }
    for (int i = 0; i < problem->vehicle_count; i++) {
        const int64_t *capacity = problem->vehicles[i].capacity;
        if (first == 0 ||
            (__int128_t)capacity[0] * amount > (__int128_t)capacity[dimension] * first)
            return false;
    }
    return true;
}

static bool can_bind(const struct problem *problem, int dimension, int most_stops)
{
    int64_t total = 0;
    int64_t largest = 0;
    for (const struct stop *stop = problem->stops; stop < problem->stops + problem->stop_count;
         stop++) {
        int64_t bulk = stop->demand[dimension] + stop->pickup[dimension];
        total += bulk;
        largest = bulk > largest ? bulk : largest;
    }
    if (dimension > 0 && (__int128_t)largest * most_stops < total)
        total = largest * most_stops;
    for (int i = 0; i < problem->vehicle_count; i++)
        if (problem->vehicles[i].capacity[dimension] < total)
            return dimension == 0 || !follows_first(problem, dimension);
    return false;
}

static void keep_dimensions(int64_t *amounts, const bool *binds)
{
    int kept = 0;
    for (int d = 0; d < MAX_DIMENSIONS; d++)
        if (binds[d])
            amounts[kept++] = amounts[d];
    memset(amounts + kept, 0, (size_t)(MAX_DIMENSIONS - kept) * sizeof *amounts);
}

static bool reduce_loads(struct reduction *reduction, int most_stops)
{
    struct problem *problem = &reduction->problem;
    bool binds[MAX_DIMENSIONS] = {0};
    int kept = 0;
    for (int d = 0; d < problem->dimensions; d++)
        kept += binds[d] = can_bind(problem, d, most_stops);
    if (kept == problem->dimensions)
        return true;
    if (!own_stops(reduction))
        return false;
    for (int i = 0; i < problem->stop_count; i++) {
        keep_dimensions(problem->stops[i].demand, binds);
        keep_dimensions(problem->stops[i].pickup, binds);
    }
    for (int i = 0; i < problem->vehicle_count; i++)
        keep_dimensions(problem->vehicles[i].capacity, binds);
    problem->dimensions = kept > 0 ? kept : 1;
    return true;
}

/* A skill counts if some stop needs it and some vehicle lacks it. `holders` is scratch. */
static bool reduce_skills(struct reduction *reduction, const struct problem *original, int *holders)
{
    struct problem *problem = &reduction->problem;
    struct skills counted = {0};
    for (int i = 0; i < problem->vehicle_count; i++) {
        for (int s = 0; s < original->vehicles[i].skills.count; s++)
            holders[original->vehicles[i].skills.list[s]]++;
        problem->vehicles[i].skills = (struct skills){0};
    }
    reduction->owns_skills = true;
    bool done = true;
    for (int i = 0; done && i < problem->stop_count; i++) {
        const struct skills *needed = &original->stops[i].skills;
        bool binds = false;
        for (int s = 0; s < needed->count; s++)
            binds |= holders[needed->list[s]] < problem->vehicle_count;
        if (binds)
            done = skills_add_all(&counted, needed);
        else if (needed->count > 0 && (done = own_stops(reduction)))
            problem->stops[i].skills = (struct skills){0};
    }
    for (int i = 0; i < problem->vehicle_count; i++)
        for (int s = 0; done && s < original->vehicles[i].skills.count; s++) {
            int skill = original->vehicles[i].skills.list[s];
            if (counted.bits && skills_word(&counted, skill / 64) >> skill % 64 & 1)
                done = skills_add(&problem->vehicles[i].skills, skill);
        }
    skills_free(&counted);
    return done;
}

static bool reduce_priorities(struct reduction *reduction)
{
    struct problem *problem = &reduction->problem;
    for (int i = 0; i < problem->stop_count; i++)
        if (problem->stops[i].priority == 0 ||
            problem->stops[i].priority != problem->stops->priority)
            return true;
    if (!own_stops(reduction))
        return false;
    for (int i = 0; i < problem->stop_count; i++)
        problem->stops[i].priority = 0;
    return true;
}

/* Until a vehicle has left, `now` only makes the shifts begin later. */
static void reduce_now(struct problem *problem)
{
    const struct plan *given = problem->routes;
    for (int i = 0; given && i < given->route_count; i++)
        if (given->routes[i].locked > 0 || !isnan(given->routes[i].departure))
            return;
    for (int i = 0; i < problem->vehicle_count; i++)
        if (problem->vehicles[i].shift.latest < problem->now)
            return;
    for (int i = 0; i < problem->vehicle_count; i++)
        problem->vehicles[i].shift.earliest =
            fmax(problem->vehicles[i].shift.earliest, problem->now);
    problem->has_now = false;
}

/* The bounds know of no pause, reload or second profile. */
static bool reduce_limits(struct reduction *reduction)
{
    struct problem *problem = &reduction->problem;
    if (problem_is_detailed(problem))
        return true;
    struct bounds bounds = bounds_of(problem);
    for (int i = 0; i < problem->vehicle_count; i++) {
        struct vehicle *vehicle = &problem->vehicles[i];
        if (vehicle->max_stops >= bounds.stops)
            vehicle->max_stops = COUNT_UNLIMITED;
        if (vehicle->max_distance >= bounds.distance)
            vehicle->max_distance = INFINITY;
    }
    return reduce_times(reduction, bounds) && reduce_loads(reduction, bounds.stops);
}

bool reduction_init(struct reduction *reduction, const struct problem *problem)
{
    size_t size = (size_t)problem->vehicle_count * sizeof *problem->vehicles;
    *reduction = (struct reduction){.problem = *problem};
    struct vehicle *vehicles = reduction->problem.vehicles = malloc(size);
    int *holders = calloc((size_t)problem->skill_count + 1, sizeof *holders);
    bool done = vehicles && holders;
    if (done) {
        memcpy(vehicles, problem->vehicles, size);
        reduce_now(&reduction->problem);
        done = reduce_limits(reduction) && reduce_skills(reduction, problem, holders) &&
               reduce_priorities(reduction);
    }
    free(holders);
    return done;
}

void reduction_free(struct reduction *reduction)
{
    for (int i = 0; reduction->owns_skills && i < reduction->problem.vehicle_count; i++)
        skills_free(&reduction->problem.vehicles[i].skills);
    free(reduction->problem.vehicles);
    free(reduction->own_stops);
}
