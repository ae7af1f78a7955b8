#include "model/drive.h"

#include <stdlib.h>

#include "model/loads.h"
#include "model/schedule.h"

bool driver_init(struct driver *driver, const struct problem *problem,
                 const struct history *history)
{
    *driver = (struct driver){
        .problem = problem,
        .history = history,
        .positions = calloc((size_t)problem->stop_count + 1, sizeof *driver->positions),
    };
    return driver->positions != NULL;
}

void driver_free(struct driver *driver)
{
    free(driver->positions);
    free(driver->calls);
    free(driver->pauses);
}

const struct place *drive_place(const struct problem *problem, const struct solution_route *route,
                                int at)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    if (at >= 0 && at < route->length)
        return visit_place(problem, route->visits[at].stop);
    return depot_place(problem, at < 0 ? vehicle->start : vehicle->end);
}

struct leg drive_leg(const struct problem *problem, const struct solution_route *route, int at)
{
    return vehicle_leg(problem, &problem->vehicles[route->vehicle],
                       drive_place(problem, route, at - 1), drive_place(problem, route, at));
}

struct leg drive_known_leg(const struct problem *problem, const struct solution_route *route,
                           int at)
{
    struct leg leg = drive_leg(problem, route, at);
    return isfinite(leg.distance) ? leg : (struct leg){0};
}

static bool is_diverted(const struct driver *driver, const struct solution_route *route)
{
    return driver->done < route->length &&
           route->visits[driver->done].stop != driver->past->heading;
}

double drive_resumes_at(const struct driver *driver, const struct solution_route *route)
{
    if (!driver->past)
        return route->departure;
    return is_diverted(driver, route) ? driver->past->ready_if_diverted : driver->past->ready;
}

double drive_driven_before(const struct driver *driver, const struct solution_route *route)
{
    if (!driver->past)
        return 0;
    return is_diverted(driver, route) ? driver->past->driven_if_diverted : driver->past->driven;
}

double drive_max_lateness(const struct driver *driver, int stop)
{
    const struct stop *own = &driver->problem->stops[stop];
    if (!driver->past)
        return own->max_lateness;
    double needed = driver->history->stops[stop].excused_until - stop_deadline(own);
    return fmax(own->max_lateness, needed);
}

double drive_trip_release(const struct problem *problem, const struct solution_route *route,
                          int first)
{
    double release = 0;
    for (int at = first; at < route->length && !visit_is_reload(route->visits[at].stop); at++)
        release = fmax(release, problem->stops[route->visits[at].stop].release);
    return release;
}

/* A route that does not begin with the locked visits cannot go on from them. */
static void recall_past(struct driver *driver, const struct solution_route *route)
{
    const struct route_history *past =
        route->given == NO_ROUTE ? NULL : &driver->history->routes[route->given];
    bool goes_on = past && past->has_left && past->locked <= route->length;
    for (int at = 0; goes_on && at < past->locked; at++)
        goes_on = route->visits[at].stop == past->visits[at].stop;
    const struct vehicle *vehicle = &driver->problem->vehicles[route->vehicle];
    driver->past = goes_on ? past : NULL;
    driver->done = goes_on ? past->locked : 0;
    driver->now = driver->problem->now;
    driver->latest_return = goes_on ? past->latest_return : vehicle->shift.latest;
    driver->max_duration = goes_on ? past->max_duration : vehicle->max_duration;
    driver->max_travel_time = goes_on ? past->max_travel_time : vehicle->max_travel_time;
}

void drive_prepare(struct driver *driver, struct solution_route *route)
{
    const struct problem *problem = driver->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    recall_past(driver, route);
    for (int at = route->length - 1; at >= 0; at--) {
        struct solution_visit *visit = &route->visits[at];
        const struct stop *stop = visit_stop(problem, visit->stop);
        if (stop)
            driver->positions[visit->stop] = at;
        if (at < driver->done) {
            *visit = driver->past->visits[at];
            continue;
        }
        const struct stop *before = at > 0 ? visit_stop(problem, visit[-1].stop) : NULL;
        visit->setup = stop ? stop_setup(problem, vehicle, stop, before) : 0;
        visit->service = visit_service(problem, vehicle, visit->stop);
        visit->lateness = 0;
    }
    route->pauses = NULL;
    route->pause_count = 0;
    loads_carry(driver, route);
}

static bool is_simple(const struct driver *driver, const struct solution_route *route)
{
    const struct vehicle *vehicle = &driver->problem->vehicles[route->vehicle];
    bool simple = !driver->past && driver->now == 0 && vehicle->break_count == 0 &&
                  vehicle->rest.after_travel == INFINITY;
    for (int at = 0; simple && at < route->length; at++) {
        const struct stop *stop = visit_stop(driver->problem, route->visits[at].stop);
        simple = stop && stop->release == 0 && stop->max_lateness == 0 && !stop->limits_ride;
    }
    return simple;
}

static double cost_of_roads(const struct problem *problem, const struct solution_route *route)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    const struct travel *travel = vehicle_travel(problem, vehicle);
    if (travel->type != TRAVEL_MATRIX || !travel->costs)
        return vehicle->cost_per_distance * route->distance;
    double cost = 0;
    for (int at = 0; at <= route->length; at++) {
        const struct place *from = drive_place(problem, route, at - 1);
        const struct place *to = drive_place(problem, route, at);
        if (from && to && from->row != to->row && isfinite(drive_leg(problem, route, at).distance))
            cost += travel->costs[(size_t)from->row * (size_t)travel->size + (size_t)to->row];
    }
    return cost;
}

/* Work that has happened costs what it was to take, however long it took. */
static double cost_of_visits(const struct driver *driver, const struct solution_route *route)
{
    const struct problem *problem = driver->problem;
    double rate = problem->vehicles[route->vehicle].cost_per_service_time;
    double cost = driver->past ? rate * driver->past->work + driver->past->lateness_cost : 0;
    for (int at = driver->done; at < route->length; at++) {
        const struct solution_visit *visit = &route->visits[at];
        cost += rate * (visit->setup + visit->service);
        if (visit->lateness > 0)
            cost += problem->stops[visit->stop].cost_per_lateness * visit->lateness;
    }
    return cost;
}

bool drive_route(struct driver *driver, struct solution_route *route)
{
    const struct problem *problem = driver->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    drive_prepare(driver, route);
    if (is_simple(driver, route)) {
        schedule_simple(problem, route);
    } else {
        struct timetable timetable;
        if (!schedule_describe(driver, route, &timetable))
            return false;
        schedule_settle(driver, route, &timetable);
    }
    route->cost = vehicle->fixed_cost + cost_of_roads(problem, route) +
                  vehicle->cost_per_duration * route->duration +
                  vehicle->cost_per_travel_time * route->travel_time +
                  vehicle->overtime.cost * fmax(0, route->duration - vehicle->overtime.after) +
                  cost_of_visits(driver, route);
    return true;
}
