#include "solver/rules/itinerary.h"

#include <stdlib.h>

#include "solver/rules/service.h"

bool itinerary_init(struct itinerary *itinerary, const struct instance *instance)
{
    *itinerary = (struct itinerary){.instance = instance};
    if (!instance->detailed)
        return true;
    size_t room = (size_t)instance->stop_count * (instance->has_reloads ? 2 : 1) + 2;
    itinerary->stations = calloc(room, sizeof *itinerary->stations);
    itinerary->calls = calloc(room, sizeof *itinerary->calls);
    itinerary->loads = calloc(room * (size_t)instance->problem->dimensions, sizeof(int64_t));
    itinerary->station_of = calloc(room, sizeof(int));
    return itinerary->stations && itinerary->calls && itinerary->loads && itinerary->station_of;
}

void itinerary_free(struct itinerary *itinerary)
{
    free(itinerary->stations);
    free(itinerary->calls);
    free(itinerary->loads);
    free(itinerary->station_of);
}

static inline struct call *add_station(struct itinerary *itinerary, int from, int node,
                                       int position, double service)
{
    struct fleet_leg leg = fleet_leg(itinerary->fleet, from, node);
    struct call *call = &itinerary->calls[itinerary->count];
    itinerary->stations[itinerary->count++] = (struct station){node, position, leg};
    itinerary->legs = legs_plus(itinerary->legs, leg);
    itinerary->service += service;
    call->travel = leg.time;
    call->service = service;
    call->window_count = 0;
    call->barred_breaks = 0;
    call->max_lateness = call->cost_per_lateness = 0;
    call->not_before = itinerary->instance->problem->now;
    call->not_after = INFINITY;
    call->ride_from = NO_RIDE;
    return call;
}

static inline void add_stop(struct itinerary *itinerary, int from, int node, int position)
{
    const struct instance *instance = itinerary->instance;
    const struct stop *stop = instance->terms[node].stop;
    itinerary->station_of[node] = itinerary->count;
    struct call *call = add_station(itinerary, from, node, position,
                                    setup_of(instance, itinerary->fleet, from, node) +
                                        service_of(instance, itinerary->fleet, node));
    call->windows = stop->windows;
    call->window_count = stop->window_count;
    call->max_lateness = stop->max_lateness;
    call->cost_per_lateness = stop->cost_per_lateness;
}

void itinerary_list(struct itinerary *itinerary, struct route *route)
{
    const struct fleet *fleet = itinerary->fleet = &itinerary->instance->fleets[route->fleet];
    const struct vehicle *vehicle = fleet->vehicle;
    itinerary->route = route;
    itinerary->count = 0;
    itinerary->trips = 1;
    itinerary->legs = (struct fleet_leg){0};
    itinerary->service = itinerary->overload = 0;
    itinerary->barred = false;
    for (int at = 1, from = fleet->start; at <= route->length + 1;
         from = route->visits[at++].node) {
        struct visit *visit = &route->visits[at];
        int reload = visit->reload;
        if (at == fleet->locked + 1) {
            itinerary->first_open = itinerary->count + (fleet->locked_reload != NO_RELOAD);
            reload = fleet->locked_reload != NO_RELOAD ? fleet->locked_reload : reload;
        }
        visit->leg = (float)instance_distance(itinerary->instance, from, visit->node);
        if (reload != NO_RELOAD) {
            add_station(itinerary, from, reload, at, vehicle->reloads.service);
            itinerary->trips++;
            from = reload;
        }
        if (at <= route->length) {
            add_stop(itinerary, from, visit->node, at);
        } else {
            struct call *end = add_station(itinerary, from, visit->node, at, 0);
            end->not_before = 0;
            end->not_after = vehicle->shift.latest;
        }
    }
    itinerary->first_call = fleet->past ? itinerary->first_open : 0;
    struct timetable *timetable = &itinerary->timetable;
    timetable->vehicle = vehicle;
    timetable->calls = itinerary->calls + itinerary->first_call;
    timetable->count = itinerary->count - itinerary->first_call;
    timetable->now = itinerary->instance->problem->now;
    timetable->earliest = fmax(vehicle->shift.earliest, timetable->now);
    timetable->max_duration = vehicle->max_duration;
    timetable->under_way = false;
    timetable->first_break = 0;
    timetable->driven = 0;
}
