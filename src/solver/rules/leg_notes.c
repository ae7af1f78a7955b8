#include "solver/rules/leg_notes.h"

#include <stdlib.h>

#include "solver/rules/load.h"

bool note_table_init(struct note_table *table, const struct instance *instance)
{
    *table = (struct note_table){0};
    if (!instance->detailed)
        return true;
    size_t legs = (size_t)instance->stop_count * (instance->has_reloads ? 3 : 2) + 1;
    table->routes = calloc((size_t)instance->stop_count + 1, sizeof *table->routes);
    table->legs = calloc(legs, sizeof *table->legs);
    table->loads = calloc(legs * (size_t)instance->problem->dimensions, sizeof *table->loads);
    return table->routes && table->legs && table->loads;
}

void note_table_free(struct note_table *table)
{
    free(table->routes);
    free(table->legs);
    free(table->loads);
}

/* A leg to a stop is filed under that, the last under the route's first stop, and one to a reload
 * under the stop after it. */
static inline struct leg_note *note_of(const struct note_table *table,
                                       const struct itinerary *itinerary, int station)
{
    int stops = itinerary->instance->stop_count;
    const struct station *stations = itinerary->stations;
    if (stations[station].node < stops)
        return &table->legs[stations[station].node];
    return &table
                ->legs[station + 1 == itinerary->count      ? stops + stations[0].node
                       : stations[station + 1].node < stops ? 2 * stops + stations[station + 1].node
                                                            : 2 * stops + stations[0].node];
}

static inline struct appointment appointment_of(const struct call *call)
{
    return (struct appointment){call->windows,           call->window_count,
                                call->service,           call->max_lateness,
                                call->cost_per_lateness, {call->not_before, call->not_after}};
}

/* Returns the time that the leg takes with its breaks, and with any wait for them. */
static double note_breaks(const struct timetable *timetable, int leg, struct leg_note *note)
{
    double time = note->leaving.time;
    double arrival = time + note->leg.time;
    for (int i = timetable->first_break; i < timetable->vehicle->break_count; i++) {
        const struct vehicle_break *pause = &timetable->vehicle->breaks[i];
        if (timetable->break_legs[i] != leg)
            continue;
        const struct window *window = window_open_at(pause->windows, pause->window_count, 0, time);
        note->pause_by = lesser(note->pause_by, window->latest - note->pause);
        note->pause += pause->duration;
        time = larger(time, window->earliest) + pause->duration;
        arrival = larger(arrival + pause->duration, time);
    }
    return arrival - note->leaving.time;
}

static double first_departure(const struct timetable *timetable)
{
    double departure = timetable->earliest;
    for (int i = timetable->first_break; i < timetable->vehicle->break_count; i++) {
        const struct vehicle_break *pause = &timetable->vehicle->breaks[i];
        if (timetable->break_legs[i] < 0)
            departure = larger(departure, pause->windows[0].earliest + pause->duration);
    }
    return departure;
}

/* Leaves in each note, as `first_finish`, the start of the window used at its end, and as
 * `on_time_by` when service starts there. */
static void note_forward(struct note_table *table, const struct itinerary *itinerary)
{
    const struct timetable *timetable = &itinerary->timetable;
    size_t dimensions = (size_t)itinerary->instance->problem->dimensions;
    struct clock clock = {.time = first_departure(timetable), .last_departure = INFINITY};
    if (timetable->under_way)
        clock = (struct clock){.time = timetable->earliest,
                               .busy = timetable->earliest - timetable->left_depot,
                               .last_departure = timetable->left_depot};
    struct window trip_start = {clock.time, INFINITY};
    double busy_at_depot = 0;
    bool is_first_trip = true;
    for (int at = itinerary->first_call; at < itinerary->count; at++) {
        struct leg_note *note = note_of(table, itinerary, at);
        note->from = at > 0 ? itinerary->stations[at - 1].node : itinerary->fleet->start;
        note->to = itinerary->stations[at].node;
        note->position = itinerary->stations[at].position;
        note->is_first_trip = is_first_trip;
        note->is_sealed = is_first_trip && timetable->under_way;
        note->leg = itinerary->stations[at].leg;
        note->leaving = clock;
        note->pause = 0;
        note->pause_by = note->ride_slack = INFINITY;
        note->trip_start = trip_start;
        note->trip_busy = clock.busy - busy_at_depot;
        note->arriving = appointment_of(&itinerary->calls[at]);
        note->loads = &table->loads[(size_t)(note - table->legs) * dimensions];
        double span = note->leg.time;
        if (timetable->vehicle->break_count > 0) {
            span = note_breaks(timetable, at - itinerary->first_call, note);
            clock.last_departure = lesser(clock.last_departure, note->pause_by - clock.busy);
            clock.time += span - note->leg.time - note->pause;
        }
        struct window window = clock_visit(&clock, note->leg.time + note->pause, &note->arriving);
        note->first_finish = window.earliest;
        note->on_time_by = clock.time - note->arriving.service;
        trip_start.latest = lesser(trip_start.latest, window.latest - note->trip_busy - span);
        if (!itinerary_is_stop(itinerary, at)) {
            trip_start = (struct window){clock.time, INFINITY};
            busy_at_depot = clock.busy;
            is_first_trip = false;
        }
    }
}

/* The latest arrival from which the visit is left by `leave`, or as near to that as may be. */
static inline double latest_arrival(const struct appointment *visit, double leave)
{
    double time = leave - visit->service;
    struct window window = visit->bounds;
    if (visit->window_count > 0) {
        const struct window *own = &visit->windows[visit->window_count - 1];
        while (own > visit->windows && is_after(own->earliest, time))
            own--;
        window = (struct window){larger(window.earliest, own->earliest),
                                 lesser(window.latest, own->latest + visit->max_lateness)};
    }
    return lesser(larger(time, window.earliest), window.latest);
}

/* Any delay past this is taken to cost at the rate of the first stop that it makes late. */
static void note_lateness(struct leg_note *note)
{
    const struct appointment *visit = &note->arriving;
    const struct leg_note *next = note->next;
    double start = note->on_time_by;
    note->on_time_by =
        next ? next->on_time_by - next->leg.time - next->pause - visit->service : INFINITY;
    note->lateness_rate = next ? next->lateness_rate : 0;
    if (visit->cost_per_lateness == 0)
        return;
    double own = larger(
        start,
        window_open_at(visit->windows, visit->window_count, visit->max_lateness, start)->latest);
    if (is_after(own, note->on_time_by))
        return;
    note->lateness_rate =
        visit->cost_per_lateness + (is_after(note->on_time_by, own) ? 0 : note->lateness_rate);
    note->on_time_by = own;
}

static const struct leg_note *note_backward(struct note_table *table,
                                            const struct itinerary *itinerary)
{
    const struct leg_note *next = NULL;
    double leave = INFINITY;
    double busy = 0;
    double first_finish = 0;
    for (int at = itinerary->count - 1; at >= itinerary->first_open; at--) {
        struct leg_note *note = note_of(table, itinerary, at);
        double span = note->leg.time + note->pause;
        note->next = next;
        note->latest = latest_arrival(&note->arriving, leave);
        note->warp_across = note->leaving.warp + time_over(note->leaving.time + span, note->latest);
        note->busy_after = busy += note->arriving.service;
        note->first_finish = first_finish = larger(first_finish, note->first_finish + busy);
        if (itinerary->instance->has_lateness)
            note_lateness(note);
        leave = lesser(note->latest - span, note->pause_by);
        busy += span;
        next = note;
    }
    return next;
}

static void note_loads(struct note_table *table, const struct itinerary *itinerary, int dimension)
{
    int64_t peak = 0;
    for (int at = 0; at < itinerary->count; at++) {
        int64_t load = itinerary_load(itinerary, at)[dimension];
        peak = larger_load(peak, load);
        if (at >= itinerary->first_open)
            note_of(table, itinerary, at)->loads[dimension] = (struct load_note){load, peak, 0};
        peak = itinerary_is_stop(itinerary, at) ? peak : 0;
    }
    for (int at = itinerary->count - 1; at >= itinerary->first_open; at--) {
        struct load_note *note = &note_of(table, itinerary, at)->loads[dimension];
        note->after = peak = larger_load(itinerary_is_stop(itinerary, at) ? peak : 0, note->load);
    }
}

static void note_rides(struct note_table *table, const struct itinerary *itinerary)
{
    for (int at = itinerary->first_open; at < itinerary->count; at++) {
        const struct call *call = &itinerary->calls[at];
        if (call->ride_from == NO_RIDE)
            continue;
        int first = itinerary->first_call + call->ride_from + 1;
        const struct leg_note *last = note_of(table, itinerary, at);
        double ride = last->leaving.busy + last->leg.time + last->pause -
                      note_of(table, itinerary, first)->leaving.busy;
        for (int leg = first; leg <= at; leg++) {
            struct leg_note *note = note_of(table, itinerary, leg);
            note->ride_slack = lesser(note->ride_slack, larger(call->max_ride_time - ride, 0));
        }
    }
}

void notes_take(struct note_table *table, const struct itinerary *itinerary,
                const struct route *route)
{
    struct route_note *whole = &table->routes[route->visits[1].node];
    if (route->cost >= COST_BARRED) {
        whole->first = NULL;
        return;
    }
    const struct timetable *timetable = &itinerary->timetable;
    note_forward(table, itinerary);
    const struct leg_note *first = note_backward(table, itinerary);
    for (int d = 0; d < itinerary->instance->problem->dimensions; d++)
        note_loads(table, itinerary, d);
    if (itinerary->instance->checks_estimates)
        note_rides(table, itinerary);
    double earliest = timetable->under_way ? timetable->left_depot : first_departure(timetable);
    *whole = (struct route_note){
        .first = first,
        .legs = itinerary->legs,
        .earliest = earliest,
        .duration =
            clock_duration(&first->leaving, first->leg.time + first->pause, first, earliest),
        .max_duration = timetable->max_duration,
        .overload = itinerary->overload,
        .trips = itinerary->trips,
    };
}
