/* Quick tests rule out most routes and positions. They need not know every rule, since what passes
 * them is driven and checked in full. */
#include "model/fit.h"

#include <stdlib.h>

#include "model/rules/rules.h"

/* Enough to try 200 stops at every position among 1,000, in milliseconds. */
#define VISITS_IN_ALL 200000

bool fit_search_init(struct fit_search *fits, const struct check *check)
{
    const struct problem *problem = check->problem;
    const struct solution *solution = check->solution;
    size_t longest = 0;
    for (int r = 0; r < solution->route_count; r++)
        if ((size_t)solution->routes[r].length > longest)
            longest = (size_t)solution->routes[r].length;
    *fits = (struct fit_search){
        .problem = problem,
        .solution = solution,
        .driver = check->driver,
        .locked = calloc((size_t)problem->stop_count, sizeof *fits->locked),
        .latest = calloc(longest + 1, sizeof *fits->latest),
        .visits = calloc(longest + 1, sizeof *fits->visits),
        .visits_left = VISITS_IN_ALL,
    };
    const struct plan *given = problem->routes;
    for (int r = 0; fits->locked && given && r < given->route_count; r++)
        for (int i = 0; i < given->routes[r].locked; i++)
            if (given->visits[given->routes[r].first + i] >= 0)
                fits->locked[given->visits[given->routes[r].first + i]] = true;
    return fits->locked && fits->latest && fits->visits;
}

void fit_search_free(struct fit_search *fits)
{
    free(fits->locked);
    free(fits->latest);
    free(fits->visits);
}

static bool may_take(const struct problem *problem, const struct solution_route *route,
                     const struct stop *stop)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    for (int d = 0; d < problem->dimensions; d++)
        if (stop->demand[d] > vehicle->capacity[d] - route->load[d] ||
            stop->pickup[d] > vehicle->capacity[d] - route->visits[route->length - 1].load[d])
            return false;
    for (int at = 0; at < route->length; at++)
        if (visit_is_reload(route->visits[at].stop))
            return false;
    return route->length < vehicle->max_stops && skills_lack(&vehicle->skills, &stop->skills) < 0;
}

/* Fills in `latest`, and gives the route's duration without its waiting. */
static double work_backwards(struct fit_search *fits, const struct solution_route *route)
{
    const struct problem *problem = fits->problem;
    double busy = route->duration;
    fits->latest[route->length] = problem->vehicles[route->vehicle].shift.latest;
    for (int at = route->length - 1; at >= 0; at--) {
        const struct stop *stop = &problem->stops[route->visits[at].stop];
        double onward = stop->service + drive_leg(problem, route, at + 1).duration;
        fits->latest[at] = fmin(stop_deadline(stop), fits->latest[at + 1] - onward);
        busy -= route->visits[at].waiting;
    }
    return busy;
}

static bool breaks_no_rule(struct fit_search *fits, struct solution_route route, int stop,
                           int position)
{
    for (int at = 0; at < route.length; at++)
        fits->visits[at + (at >= position)].stop = route.visits[at].stop;
    fits->visits[position].stop = stop;
    route.visits = fits->visits;
    fits->visits_left -= ++route.length;
    struct check trial = {.problem = fits->problem, .driver = fits->driver};
    if (!drive_route(fits->driver, &route))
        return false;
    rules_check_route(&trial, &route);
    return !trial.violated;
}

static double leaves_at(const struct stop *stop, double arrival)
{
    return arrival + stop_wait(stop, arrival) + stop->service;
}

/* -1 for none. */
static int position_in(struct fit_search *fits, const struct solution_route *route, int index)
{
    const struct problem *problem = fits->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    const struct stop *stop = &problem->stops[index];
    double busy = work_backwards(fits, route) + stop->service;
    double time = vehicle->shift.earliest;
    fits->visits_left -= route->length;
    for (int at = 0; at <= route->length && fits->visits_left >= 0; at++) {
        const struct place *next = drive_place(problem, route, at);
        struct leg old = drive_leg(problem, route, at);
        struct leg in =
            leg_between(&problem->travel, drive_place(problem, route, at - 1), &stop->place);
        struct leg out = next ? leg_between(&problem->travel, &stop->place, next) : (struct leg){0};
        double distance = route->distance + in.distance + out.distance - old.distance;
        bool at_end = at == route->length;
        if ((at_end || !fits->locked[route->visits[at].stop]) && isfinite(distance) &&
            !exceeds(time + in.duration, stop_deadline(stop)) &&
            !exceeds(leaves_at(stop, time + in.duration) + out.duration, fits->latest[at]) &&
            !exceeds(distance, vehicle->max_distance) &&
            !exceeds(busy + in.duration + out.duration - old.duration, vehicle->max_duration) &&
            breaks_no_rule(fits, *route, index, at))
            return at;
        if (!at_end)
            time = leaves_at(&problem->stops[route->visits[at].stop], time + old.duration);
    }
    return -1;
}

struct fit fit_search_find(struct fit_search *fits, int stop)
{
    const struct problem *problem = fits->problem;
    for (int r = 0; r < fits->solution->route_count && fits->visits_left >= 0; r++) {
        const struct solution_route *route = &fits->solution->routes[r];
        fits->visits_left--;
        int position =
            may_take(problem, route, &problem->stops[stop]) ? position_in(fits, route, stop) : -1;
        if (position >= 0)
            return (struct fit){route, position, true};
    }
    return (struct fit){.certain = fits->visits_left >= 0};
}
