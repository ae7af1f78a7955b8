/* Which vehicle each given route has, what is on board it, and what it is excused. past.c has the
 * times. */
#include "model/history.h"

#include <stdlib.h>

#include "model/numbering.h"
#include "model/past.h"
#include "model/schedule.h"

#define EXCUSING_ROUNDS 8

bool route_has_left(const struct problem *problem, const struct plan_route *route)
{
    return !isnan(route->departure) || !isnan(route->left_at) ||
           (problem->has_now && route->locked > 0);
}

static void place_stops(struct history *history, const struct plan *plan)
{
    for (int r = 0; r < plan->route_count; r++)
        for (int at = 0; at < plan->routes[r].length; at++) {
            int visit = plan->visits[plan->routes[r].first + at];
            if (!visit_is_reload(visit) && history->stops[visit].route == NO_ROUTE)
                history->stops[visit] = (struct stop_history){.route = r, .position = at};
        }
}

static void tie_goods(struct history *history, const struct problem *problem, int r)
{
    const struct plan_route *given = &problem->routes->routes[r];
    const int *visits = &problem->routes->visits[given->first];
    struct route_history *past = &history->routes[r];
    for (int at = 0; at < given->locked; at++)
        if (visit_is_reload(visits[at]))
            past->trip_start = at + 1;
    for (int at = past->trip_start; at < given->length && !visit_is_reload(visits[at]); at++) {
        const struct stop *stop = &problem->stops[visits[at]];
        struct stop_history *own = &history->stops[visits[at]];
        if (own->route != r || own->position != at)
            continue;
        own->tied = stop_has_goods(problem, stop) || (at == 0 && given->locked == 0);
        for (int d = 0; stop->role == ROLE_STOP && d < problem->dimensions; d++)
            past->goods[d] += stop->demand[d];
    }
}

static void tie_shipments(struct history *history, const struct problem *problem, int r)
{
    const struct plan_route *given = &problem->routes->routes[r];
    for (int at = 0; at < given->locked; at++) {
        int visit = problem->routes->visits[given->first + at];
        const struct stop *stop = visit_stop(problem, visit);
        if (!stop || stop->role != ROLE_PICKUP || history->stops[visit].route != r)
            continue;
        struct stop_history *delivery = &history->stops[stop->partner];
        if (delivery->route != r)
            *delivery = (struct stop_history){.route = r, .position = given->length + at};
        delivery->tied = history->stops[visit].tied = true;
    }
}

int history_least_completion(const struct history *history, const struct problem *problem, int r,
                             int *visits)
{
    const struct plan_route *given = &problem->routes->routes[r];
    const int *stops = &problem->routes->visits[given->first];
    int count = 0;
    for (int at = 0; at < given->length; at++) {
        const struct stop *stop = visit_stop(problem, stops[at]);
        const struct stop_history *pickup =
            stop && stop->role == ROLE_DELIVERY ? &history->stops[stop->partner] : NULL;
        if (at < given->locked ||
            (pickup && pickup->route == r && pickup->position < given->locked))
            visits[count++] = stops[at];
    }
    for (int at = 0; at < given->locked; at++) {
        const struct stop *stop = visit_stop(problem, stops[at]);
        const struct stop_history *delivery =
            stop && stop->role == ROLE_PICKUP ? &history->stops[stop->partner] : NULL;
        if (delivery && (delivery->route != r || delivery->position >= given->length))
            visits[count++] = stop->partner;
    }
    return count;
}

/* Lets every call of the timetable be as late as it must. Its windows become copies, which the
 * caller frees; NULL without memory. */
static struct window *lift_deadlines(struct timetable *timetable)
{
    size_t count = 1;
    for (int i = 0; i < timetable->count; i++)
        count += (size_t)timetable->calls[i].window_count;
    struct window *copies = calloc(count, sizeof *copies);
    struct window *next = copies;
    timetable->max_duration = INFINITY;
    for (int i = 0; copies && i < timetable->count; i++) {
        struct call *call = &timetable->calls[i];
        call->not_after = INFINITY;
        if (call->window_count <= 1) {
            call->max_lateness = INFINITY;
            continue;
        }
        for (int w = 0; w < call->window_count; w++)
            next[w] = call->windows[w];
        call->windows = next;
        next += call->window_count;
        next[-1].latest = INFINITY;
    }
    return copies;
}

/* Gives up the breaks that can no longer be taken, even with no deadline. A load is no cause if the
 * whole given route holds, since that sheds it in time. */
static void give_up_breaks(struct timetable *timetable, bool whole_holds)
{
    for (int i = 0; whole_holds && i < timetable->count; i++)
        timetable->calls[i].barred_breaks = 0;
    for (; timetable->first_break < timetable->vehicle->break_count; timetable->first_break++) {
        timetable_find(timetable, true);
        if (timetable->excess == 0)
            return;
    }
}

static void raise_limits(struct history *history, const struct solution_route *least)
{
    struct route_history *past = &history->routes[least->given];
    past->latest_return = fmax(past->latest_return, least->arrival);
    past->max_duration = fmax(past->max_duration, least->duration);
    past->max_travel_time = fmax(past->max_travel_time, least->travel_time);
    for (int at = past->locked; at < least->length; at++) {
        double *excused = &history->stops[least->visits[at].stop].excused_until;
        *excused = fmax(*excused, visit_start(&least->visits[at]));
    }
}

static bool settle_without_deadlines(struct route_history *past, struct driver *driver,
                                     struct solution_route *least, struct timetable *timetable,
                                     bool whole_holds)
{
    struct window *copies = lift_deadlines(timetable);
    if (!copies)
        return false;
    schedule_settle(driver, least, timetable);
    if (timetable->excess > 0) {
        give_up_breaks(timetable, whole_holds);
        past->first_break = timetable->first_break;
        schedule_settle(driver, least, timetable);
    }
    free(copies);
    return true;
}

/* The search for a timetable is bounded, and under the raised limits it may miss the one that they
 * came from. So they go on rising to what it does find. */
static bool excuse(struct history *history, struct driver *driver, struct solution_route *least,
                   bool whole_holds)
{
    for (int round = 0; round < EXCUSING_ROUNDS; round++) {
        struct timetable timetable;
        drive_prepare(driver, least);
        if (!schedule_describe(driver, least, &timetable))
            return false;
        schedule_settle(driver, least, &timetable);
        bool holds = timetable.excess == 0;
        if (!holds && round == 0 &&
            !settle_without_deadlines(&history->routes[least->given], driver, least, &timetable,
                                      whole_holds))
            return false;
        if (round == 0 || !holds)
            raise_limits(history, least);
        if (holds)
            break;
    }
    return true;
}

static void fill_route(struct solution_route *route, const int *visits, int length)
{
    route->length = length;
    for (int at = 0; at < length; at++)
        route->visits[at].stop = visits[at];
}

static bool follow_route(struct history *history, struct driver *driver, int r)
{
    const struct problem *problem = driver->problem;
    const struct plan_route *given = &problem->routes->routes[r];
    const struct vehicle *vehicle = &problem->vehicles[given->vehicle];
    const int *visits = &problem->routes->visits[given->first];
    struct route_history *past = &history->routes[r];
    past->heading = given->diverted                 ? NO_HEADING
                    : given->locked < given->length ? visits[given->locked]
                    : vehicle->end == END_OPEN      ? NO_HEADING
                                                    : visit_of_reload(vehicle->end);
    past->latest_return = vehicle->shift.latest;
    past->max_duration = vehicle->max_duration;
    past->max_travel_time = vehicle->max_travel_time;

    size_t room = (size_t)given->length + (size_t)given->locked + 1;
    struct solution_route route = {
        .vehicle = given->vehicle, .given = r, .visits = calloc(room, sizeof *route.visits)};
    int *least = calloc(room, sizeof *least);
    bool whole_holds = false;
    bool done = route.visits && least;
    if (done) {
        fill_route(&route, visits, given->length);
        done =
            past_recall(driver, &route, past) && past_try_whole(driver, &route, past, &whole_holds);
    }
    if (done) {
        fill_route(&route, least, history_least_completion(history, problem, r, least));
        done = excuse(history, driver, &route, whole_holds);
    }
    free(route.visits);
    free(least);
    return done;
}

static bool follow_routes(struct history *history, const struct problem *problem)
{
    int count = problem->routes->route_count;
    for (int r = 0; r < count; r++)
        if (history->routes[r].has_left)
            tie_goods(history, problem, r);
    for (int r = 0; r < count; r++)
        if (history->routes[r].has_left)
            tie_shipments(history, problem, r);
    struct driver driver;
    bool done = driver_init(&driver, problem, history);
    for (int r = 0; done && r < count; r++)
        done = !history->routes[r].has_left || follow_route(history, &driver, r);
    driver_free(&driver);
    return done;
}

bool history_init(struct history *history, const struct problem *problem)
{
    const struct plan *plan = problem->routes;
    *history = (struct history){
        .routes = calloc(plan ? (size_t)plan->route_count + 1 : 1, sizeof *history->routes),
        .stops = malloc(((size_t)problem->stop_count + 1) * sizeof *history->stops),
    };
    if (!history->routes || !history->stops)
        return false;
    for (int i = 0; i < problem->stop_count; i++)
        history->stops[i] = (struct stop_history){.route = NO_ROUTE};
    if (!plan)
        return true;
    place_stops(history, plan);
    for (int r = 0; r < plan->route_count; r++) {
        history->routes[r].has_left = route_has_left(problem, &plan->routes[r]);
        history->any_has_left |= history->routes[r].has_left;
    }
    return numbering_given(problem, history->routes) &&
           (!history->any_has_left || follow_routes(history, problem));
}

void history_free(struct history *history, const struct problem *problem)
{
    for (int r = 0; history->routes && problem->routes && r < problem->routes->route_count; r++) {
        free(history->routes[r].visits);
        free(history->routes[r].pauses);
    }
    free(history->routes);
    free(history->stops);
    *history = (struct history){0};
}
