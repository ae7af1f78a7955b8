/* The times of a route that has nothing to choose but its departure. */
#include "model/schedule.h"

/* Returns the time spent waiting. */
static double leave_at(const struct problem *problem, struct solution_route *route,
                       double departure)
{
    double time = departure;
    double waiting = 0;
    route->departure = departure;
    route->distance = route->travel_time = route->duration = 0;
    for (int at = 0; at <= route->length; at++) {
        struct leg leg = drive_known_leg(problem, route, at);
        route->distance += leg.distance;
        route->travel_time += leg.duration;
        route->duration += leg.duration;
        time += leg.duration;
        if (at == route->length)
            break;
        struct solution_visit *visit = &route->visits[at];
        double wait = stop_wait(&problem->stops[visit->stop], time);
        double work = visit->setup + visit->service;
        visit->arrival = time;
        visit->waiting = wait > limit_slack(time) / 100 ? wait : 0;
        visit->departure = time = time + wait + work;
        route->duration += wait + work;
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
        double bound = time - drive_known_leg(problem, route, at + 1).duration -
                       (visit->setup + visit->service);
        time = stop->window_count > 0 ? visit->arrival + visit->waiting : bound;
        for (int i = 0; i < stop->window_count; i++)
            if (!exceeds(stop->windows[i].earliest, bound))
                time = fmax(time, fmin(bound, stop->windows[i].latest));
    }
    return fmax(route->departure, time - drive_known_leg(problem, route, 0).duration);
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

void schedule_simple(const struct problem *problem, struct solution_route *route)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    double waiting = schedule_from(problem, route, vehicle->shift.earliest);
    if (exceeds(route->duration, vehicle->max_duration) &&
        !exceeds(route->duration - waiting, vehicle->max_duration) && !put_off(problem, route))
        schedule_from(problem, route, vehicle->shift.earliest);
}
