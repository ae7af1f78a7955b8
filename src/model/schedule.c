/* Between a route and its timetable. Only times come back from that: lateness and totals are worked
 * out here. */
#include "model/schedule.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(struct driver *driver, int calls)
{
    /* As many may have been taken as are still to come. */
    if (!driver->pauses && !(driver->pauses = malloc(sizeof *driver->pauses * 2 * MAX_PAUSES)))
        return false;
    if (calls <= driver->call_room)
        return true;
    free(driver->calls);
    driver->calls = malloc(sizeof *driver->calls * 2 * (size_t)calls);
    driver->call_room = driver->calls ? 2 * calls : 0;
    return driver->calls != NULL;
}

static uint32_t barred_breaks(const struct problem *problem, const struct vehicle *vehicle,
                              const int64_t *load)
{
    uint32_t barred = 0;
    for (int i = 0; i < vehicle->break_count; i++)
        for (int d = 0; vehicle->breaks[i].limits_load && d < problem->dimensions; d++)
            if (load[d] > vehicle->breaks[i].max_load[d])
                barred |= (uint32_t)1 << i;
    return barred;
}

static void describe_ride(const struct driver *driver, const struct solution_route *route, int at,
                          struct call *call)
{
    int delivery = route->visits[at].stop;
    int pickup = driver->problem->stops[delivery].partner;
    const struct stop *shipment = &driver->problem->stops[pickup];
    int from = drive_position(driver, route, pickup);
    if (!shipment->limits_ride || from < 0 || from > at)
        return;
    if (from < driver->done) {
        call->not_after = fmax(route->visits[from].departure + shipment->max_ride_time,
                               driver->history->stops[delivery].excused_until);
    } else {
        call->ride_from = from - driver->done;
        call->max_ride_time = shipment->max_ride_time;
    }
}

static struct call describe_call(const struct driver *driver, const struct solution_route *route,
                                 int at)
{
    const struct problem *problem = driver->problem;
    struct call call = call_plain(drive_known_leg(problem, route, at).duration, 0);
    call.barred_breaks =
        barred_breaks(problem, &problem->vehicles[route->vehicle], drive_load(route, at));
    if (at == route->length) {
        call.not_after = driver->latest_return;
        return call;
    }
    const struct solution_visit *visit = &route->visits[at];
    const struct stop *stop = visit_stop(problem, visit->stop);
    call.service = visit->setup + visit->service;
    call.not_before = driver->now;
    if (!stop) {
        call.not_before =
            fmax(driver->now, drive_trip_release(problem, route, at + 1) - visit->service);
        return call;
    }
    call.windows = stop->windows;
    call.window_count = stop->window_count;
    call.max_lateness = drive_max_lateness(driver, visit->stop);
    call.cost_per_lateness = stop->cost_per_lateness;
    if (stop->role == ROLE_DELIVERY)
        describe_ride(driver, route, at, &call);
    return call;
}

bool schedule_describe(struct driver *driver, const struct solution_route *route,
                       struct timetable *timetable)
{
    const struct vehicle *vehicle = &driver->problem->vehicles[route->vehicle];
    int count = route->length - driver->done + 1;
    if (!make_room(driver, count))
        return false;
    for (int i = 0; i < count; i++)
        driver->calls[i] = describe_call(driver, route, driver->done + i);
    *timetable = (struct timetable){.vehicle = vehicle,
                                    .calls = driver->calls,
                                    .count = count,
                                    .max_duration = driver->max_duration,
                                    .now = driver->now};
    if (driver->past) {
        timetable->earliest = drive_resumes_at(driver, route);
        timetable->under_way = true;
        timetable->left_depot = driver->past->departure;
        timetable->first_break = driver->past->first_break;
        timetable->driven = drive_driven_before(driver, route);
    } else {
        timetable->earliest = fmax(fmax(vehicle->shift.earliest, driver->now),
                                   drive_trip_release(driver->problem, route, 0));
    }
    return true;
}

static void take_times(const struct problem *problem, struct solution_visit *visit,
                       const struct call *call)
{
    const struct stop *stop = visit_stop(problem, visit->stop);
    double wait = call->start - call->arrival;
    visit->arrival = call->arrival;
    visit->waiting = fabs(wait) > limit_slack(call->start) / 100 ? wait : 0;
    visit->departure = call->start + (visit->setup + visit->service);
    visit->lateness = stop ? stop_lateness(stop, call->start) : 0;
}

void schedule_settle(struct driver *driver, struct solution_route *route,
                     struct timetable *timetable)
{
    int taken = driver->past ? driver->past->pause_count : 0;
    if (taken > 0)
        memcpy(driver->pauses, driver->past->pauses, (size_t)taken * sizeof *driver->pauses);
    timetable_find(timetable, false);
    route->pauses = driver->pauses;
    route->pause_count = taken + timetable_lay_out(timetable, driver->pauses + taken);
    for (int i = taken; i < route->pause_count; i++)
        route->pauses[i].after += driver->done;
    for (int at = driver->done; at < route->length; at++)
        take_times(driver->problem, &route->visits[at], &timetable->calls[at - driver->done]);
    route->departure = driver->past ? driver->past->departure : timetable->departure;
    route->arrival = timetable->finish;
    route->duration = route->arrival - route->departure;
    route->distance = route->travel_time = 0;
    for (int at = 0; at <= route->length; at++) {
        struct leg leg = drive_known_leg(driver->problem, route, at);
        route->distance += leg.distance;
        route->travel_time += leg.duration;
    }
}
