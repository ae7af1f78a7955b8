/* Times that the request gives are taken as they are. The others come from driving on, and are held
 * back to the next that is given, since the vehicle must then have been quicker. */
#include "model/past.h"

#include <stdlib.h>
#include <string.h>

#include "model/pace.h"
#include "model/schedule.h"

struct recalling {
    const struct problem *problem;
    const struct vehicle *vehicle;
    const struct plan_route *given;
    const struct solution_route *whole;
    struct route_history *past;
    double rounding; /* by which a time that was copied from an answer may be off */
    struct pace pace;
    /* The pauses that are still to be gone through: those given, or else a timetable's. */
    const struct pause *next_pause;
    int pauses_left;
    bool pauses_given;
};

static struct past_visit given_times(const struct recalling *r, int at)
{
    const struct past_visit *list = r->problem->routes->past;
    return list ? list[r->given->first + at] : (struct past_visit){NAN, NAN};
}

/* Puts in each locked visit the latest that its times can be. Returns that of the departure. */
static double note_ceilings(struct recalling *r)
{
    double ceiling = fmin(r->given->left_at, INFINITY); /* fmin passes over a NAN */
    for (int at = r->given->locked - 1; at >= 0; at--) {
        struct solution_visit *visit = &r->past->visits[at];
        bool is_last = at + 1 == r->given->locked && !isnan(r->given->left_at);
        *visit = r->whole->visits[at];
        visit->departure = ceiling =
            is_last ? ceiling : fmin(ceiling, given_times(r, at).departure);
        visit->arrival = ceiling = fmin(ceiling, given_times(r, at).arrival);
        memset(visit->load, 0, sizeof visit->load);
    }
    return ceiling;
}

static double likely_departure(const struct recalling *r, double ceiling)
{
    const struct problem *problem = r->problem;
    const struct solution_route *whole = r->whole;
    double earliest = fmax(r->vehicle->shift.earliest, drive_trip_release(problem, whole, 0));
    const struct stop *first = whole->length > 0 ? visit_stop(problem, whole->visits->stop) : NULL;
    double leg = drive_known_leg(problem, whole, 0).duration;
    double departure = earliest + (first ? stop_wait(first, earliest + leg) : 0);
    if (r->given->locked > 0 && !isnan(given_times(r, 0).arrival))
        departure = given_times(r, 0).arrival - leg;
    double busy = 0;
    for (int at = 0; at < r->given->locked; at++) {
        const struct solution_visit *visit = &r->past->visits[at];
        busy += drive_known_leg(problem, whole, at).duration + visit->setup + visit->service;
        departure = fmin(departure, visit->departure - busy);
    }
    if (problem->has_now)
        departure = fmin(departure, problem->now);
    if (r->given->pauses && r->given->pause_count > 0)
        ceiling = fmin(ceiling, r->given->pauses[0].start);
    return fmin(fmax(departure, earliest), ceiling);
}

static int first_break_after(const struct vehicle *vehicle, int first, double departure)
{
    for (; first < vehicle->break_count; first++) {
        const struct vehicle_break *pause = &vehicle->breaks[first];
        if (pause->always || pause->window_count == 0 ||
            exceeds(pause->windows[0].earliest + pause->duration, departure))
            break;
    }
    return first;
}

/* The pauses of the whole given route, as if it had just left. */
static bool find_pauses(struct recalling *r, struct driver *driver, struct solution_route *whole)
{
    struct route_history *past = r->past;
    past->ready = past->ready_if_diverted = past->departure;
    past->first_break = first_break_after(r->vehicle, 0, past->departure);
    driver->past = past;
    driver->now = 0;
    struct timetable timetable;
    if (!schedule_describe(driver, whole, &timetable))
        return false;
    schedule_settle(driver, whole, &timetable);
    r->next_pause = whole->pauses;
    while (r->pauses_left < whole->pause_count &&
           whole->pauses[r->pauses_left].after < r->given->locked)
        r->pauses_left++;
    return true;
}

/* One from the timetable cannot have been taken if the given times leave no room for it. */
static bool fit_pause(const struct recalling *r, struct pause *pause)
{
    double ceiling = r->past->visits[pause->after].arrival;
    double length = pause->end - pause->start;
    if (exceeds(r->pace.time + r->pace.road + length - r->rounding,
                fmin(given_times(r, pause->after).arrival, INFINITY)))
        return false;
    pause->start = fmax(pause->start, r->pace.time);
    pause->end = fmin(pause->start + length, ceiling);
    return pause->start <= ceiling;
}

static void begin_leg(struct recalling *r, int at)
{
    r->pace.road = drive_known_leg(r->problem, r->whole, at).duration;
    for (; r->pauses_left > 0 && r->next_pause->after <= at; r->next_pause++, r->pauses_left--) {
        struct pause pause = *r->next_pause;
        if (!r->pauses_given && !fit_pause(r, &pause))
            continue;
        pace_pause(&r->pace, &pause);
        r->past->pauses[r->past->pause_count++] = pause;
        if (pause.which == PAUSE_REST)
            r->pace.driven = 0;
        else
            r->past->first_break = pause.which + 1;
    }
}

/* Shares out the time from arrival to departure. The work comes last, and is cut short if it must
 * have been quicker than planned. */
static void share_out(const struct recalling *r, struct solution_visit *visit)
{
    double stay = visit->departure - visit->arrival;
    double spare = stay - visit->setup - visit->service;
    double noise = r->rounding + limit_slack(visit->departure) / 100;
    if (spare < -noise) {
        visit->setup = fmin(visit->setup, stay);
        visit->service = stay - visit->setup;
    }
    visit->waiting = spare > limit_slack(visit->departure) / 100 ? spare : 0;
    const struct stop *stop = visit_stop(r->problem, visit->stop);
    visit->lateness = stop ? stop_lateness(stop, visit_start(visit)) : 0;
    if (visit->lateness < r->rounding)
        visit->lateness = 0;
    r->past->lateness_cost += stop ? stop->cost_per_lateness * visit->lateness : 0;
}

static void recall_visit(struct recalling *r, int at)
{
    struct solution_visit *visit = &r->past->visits[at];
    const struct stop *stop = visit_stop(r->problem, visit->stop);
    begin_leg(r, at);
    pace_drive(&r->pace, r->pace.road);
    if (isnan(given_times(r, at).arrival))
        visit->arrival = fmin(visit->arrival, r->pace.time);
    double start = visit->arrival + (stop ? stop_wait(stop, visit->arrival) : 0);
    if (isnan(given_times(r, at).departure) &&
        (at + 1 < r->given->locked || isnan(r->given->left_at)))
        visit->departure = fmin(visit->departure, start + (visit->setup + visit->service));
    r->past->work += visit->setup + visit->service;
    share_out(r, visit);
    r->pace.time = visit->arrival;
    /* A driver who left late may have been at work all along. */
    pace_stand(&r->pace, isnan(given_times(r, at).departure) ? fmin(start, visit_start(visit))
                                                             : visit_start(visit));
    r->pace.time = visit->departure;
}

/* After a pause part of the way along the next leg, that leg counts as begun so much sooner. To
 * go elsewhere the vehicle first drives back, as the way from the middle of a leg is not known. */
static void look_ahead(struct recalling *r)
{
    const struct vehicle *vehicle = r->vehicle;
    struct route_history *past = r->past;
    begin_leg(r, r->given->locked);
    double behind = drive_known_leg(r->problem, r->whole, r->given->locked).duration - r->pace.road;
    double told_at = fmax(r->pace.time, r->problem->now);
    double onward = fmin(r->pace.road, told_at - r->pace.time);
    past->ready = r->pace.time - behind;
    past->driven = fmin(r->pace.driven, vehicle->rest.after_travel) - behind;
    past->ready_if_diverted = told_at + onward + behind;
    past->driven_if_diverted =
        fmin(r->pace.driven + 2 * onward + behind, vehicle->rest.after_travel);
    for (int i = past->first_break; i < vehicle->break_count; i++) {
        const struct vehicle_break *pause = &vehicle->breaks[i];
        if (pause->window_count > 0 && pause->windows[pause->window_count - 1].latest < told_at)
            past->first_break = i + 1;
    }
    past->first_break = first_break_after(vehicle, past->first_break, past->departure);
}

bool past_recall(struct driver *driver, struct solution_route *whole, struct route_history *past)
{
    const struct problem *problem = driver->problem;
    const struct plan_route *given = &problem->routes->routes[whole->given];
    struct recalling r = {
        .problem = problem,
        .vehicle = &problem->vehicles[given->vehicle],
        .given = given,
        .whole = whole,
        .past = past,
        .rounding = problem->time_form == TIME_NUMBER ? 0 : 1,
        .next_pause = given->pauses,
        .pauses_left = given->pauses ? given->pause_count : 0,
        .pauses_given = given->pauses != NULL,
    };
    if (!(past->visits = calloc((size_t)given->locked + 1, sizeof *past->visits)))
        return false;
    drive_prepare(driver, whole);
    double ceiling = note_ceilings(&r);
    past->departure = isnan(given->departure) ? likely_departure(&r, ceiling) : given->departure;
    bool may_pause = r.vehicle->break_count > 0 || r.vehicle->rest.after_travel < INFINITY;
    if (may_pause && !r.pauses_given && given->locked > 0 && !find_pauses(&r, driver, whole))
        return false;
    if (!(past->pauses = calloc((size_t)r.pauses_left + 1, sizeof *past->pauses)))
        return false;
    past->first_break = 0;
    r.pace = (struct pace){
        .limit = r.vehicle->rest.after_travel,
        .rest = fmax(r.vehicle->rest.duration - r.rounding, r.vehicle->rest.duration / 2),
        .time = past->departure};
    for (int at = 0; at < given->locked; at++)
        recall_visit(&r, at);
    past->locked = given->locked;
    look_ahead(&r);
    return true;
}

/* Times that were copied from an answer are rounded to the second, and a timetable often has no
 * slack. So the vehicle was ready half a second sooner, and then also left that much later, if that
 * is all that its given route needs. */
bool past_try_whole(struct driver *driver, struct solution_route *whole, struct route_history *past,
                    bool *holds)
{
    struct route_history exact = *past;
    int tries = driver->problem->time_form == TIME_NUMBER ? 1 : 3;
    *holds = false;
    for (int i = 0; !*holds && i < tries; i++) {
        struct timetable timetable;
        past->ready = exact.ready - (i >= 1 ? 0.5 : 0);
        past->max_duration = exact.max_duration + (i >= 2 ? 0.5 : 0);
        drive_prepare(driver, whole);
        if (!schedule_describe(driver, whole, &timetable))
            return false;
        timetable_find(&timetable, true);
        *holds = timetable.excess == 0;
    }
    if (!*holds)
        *past = exact;
    double driving = 0;
    for (int at = 0; at <= whole->length; at++)
        driving += drive_known_leg(driver->problem, whole, at).duration;
    *holds = *holds && !exceeds(driving, past->max_travel_time);
    return true;
}
