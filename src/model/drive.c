#include "model/drive.h"

#include <math.h>
#include <stddef.h>

const struct place *drive_place(const struct problem *problem, const struct solution_route *route,
                                int at)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    if (at >= 0 && at < route->length)
        return &problem->stops[route->visits[at].stop].place;
    int depot = at < 0 ? vehicle->start : vehicle->end;
    return depot == END_OPEN ? NULL : &problem->depots[depot];
}

struct leg drive_leg(const struct problem *problem, const struct solution_route *route, int at)
{
    const struct place *to = drive_place(problem, route, at);
    return to ? leg_between(&problem->travel, drive_place(problem, route, at - 1), to)
              : (struct leg){0};
}

static struct leg driven_leg(const struct problem *problem, const struct solution_route *route,
                             int at)
{
    struct leg leg = drive_leg(problem, route, at);
    return isfinite(leg.distance) ? leg : (struct leg){0};
}

double stop_wait(const struct stop *stop, double arrival)
{
    for (int i = 0; i < stop->window_count; i++)
        if (!exceeds(arrival, stop->windows[i].latest))
            return fmax(0, stop->windows[i].earliest - arrival);
    return 0;
}

/* Returns the time spent waiting. */
static double leave_at(const struct problem *problem, struct solution_route *route,
                       double departure)
{
    double time = departure;
    double waiting = 0;
    route->departure = departure;
    route->distance = route->duration = 0;
    for (int at = 0; at <= route->length; at++) {
        struct leg leg = driven_leg(problem, route, at);
        route->distance += leg.distance;
        route->duration += leg.duration;
        time += leg.duration;
        if (at == route->length)
            break;
        struct solution_visit *visit = &route->visits[at];
        const struct stop *stop = &problem->stops[visit->stop];
        double wait = stop_wait(stop, time);
        visit->arrival = time;
        visit->waiting = wait > limit_slack(time) / 100 ? wait : 0;
        visit->departure = time = time + wait + stop->service;
        route->duration += wait + stop->service;
        waiting += wait;
    }
    route->arrival = time;
    return waiting;
}

/* Works back from the finish, starting each service as late as its windows and the next allow. */
static double latest_useful_departure(const struct problem *problem,
                                      const struct solution_route *route)
{
    double time = route->arrival;
    for (int at = route->length - 1; at >= 0; at--) {
        const struct solution_visit *visit = &route->visits[at];
        const struct stop *stop = &problem->stops[visit->stop];
        double bound = time - driven_leg(problem, route, at + 1).duration - stop->service;
        time = stop->window_count > 0 ? visit->arrival + visit->waiting : bound;
        for (int i = 0; i < stop->window_count; i++)
            if (!exceeds(stop->windows[i].earliest, bound))
                time = fmax(time, fmin(bound, stop->windows[i].latest));
    }
    return fmax(route->departure, time - driven_leg(problem, route, 0).duration);
}

/* Finishes as early as it can from this time, and leaves as late as that allows. Returns the time
 * spent waiting. */
static double schedule_from(const struct problem *problem, struct solution_route *route,
                            double earliest)
{
    return leave_at(problem, route, earliest) > 0
               ? leave_at(problem, route, latest_useful_departure(problem, route))
               : 0;
}

static bool is_on_time(const struct problem *problem, const struct solution_route *route)
{
    for (int at = 0; at < route->length; at++)
        if (exceeds(route->visits[at].arrival,
                    stop_deadline(&problem->stops[route->visits[at].stop])))
            return false;
    return !exceeds(route->arrival, problem->vehicles[route->vehicle].shift.latest);
}

/* Takes later windows until the route keeps max_duration; false if none do. No later schedule
 * finishes sooner, so none that leaves more than max_duration before this finish can do. */
static bool put_off(const struct problem *problem, struct solution_route *route)
{
    double limit = problem->vehicles[route->vehicle].max_duration;
    while (is_on_time(problem, route)) {
        double departure = route->departure;
        if (!exceeds(route->duration, limit))
            return true;
        schedule_from(problem, route, route->arrival - limit);
        if (route->departure <= departure)
            break;
    }
    return false;
}

/* Only repeated stops can overflow a load. */
static int64_t sum(int64_t a, int64_t b)
{
    int64_t result;
    return __builtin_add_overflow(a, b, &result) ? INT64_MAX : result < 0 ? 0 : result;
}

static void carry(const struct problem *problem, struct solution_route *route, int dimension)
{
    int64_t load = 0;
    for (int at = 0; at < route->length; at++)
        load = sum(load, problem->stops[route->visits[at].stop].demand[dimension]);
    route->load[dimension] = load;
    for (int at = 0; at < route->length; at++) {
        const struct stop *stop = &problem->stops[route->visits[at].stop];
        load = route->visits[at].load[dimension] =
            sum(load, stop->pickup[dimension] - stop->demand[dimension]);
    }
}

void drive_route(const struct problem *problem, struct solution_route *route)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    double waiting = schedule_from(problem, route, vehicle->shift.earliest);
    if (exceeds(route->duration, vehicle->max_duration) &&
        !exceeds(route->duration - waiting, vehicle->max_duration) && !put_off(problem, route))
        schedule_from(problem, route, vehicle->shift.earliest);
    for (int d = 0; d < problem->dimensions; d++)
        carry(problem, route, d);
    route->cost = vehicle->fixed_cost + vehicle->cost_per_distance * route->distance +
                  vehicle->cost_per_duration * route->duration;
}
