/* Quick tests rule out most routes and positions. They need not know every rule, since what passes
 * them is driven and checked in full. */
#include "model/fit.h"

#include <stdlib.h>

/* Enough to try 200 stops at every position among 1,000, in milliseconds. */
#define VISITS_IN_ALL 200000

/* One stop and one route. */
struct fitting {
    struct fit_search *fits;
    const struct problem *problem;
    const struct solution_route *route;
    const struct vehicle *vehicle;
    const struct route_history *past; /* NULL unless the vehicle has left */
    int stop;
    double busy; /* the route's driving and service */
};

/* A vehicle that is about to go on to the visit at this position. */
struct gap {
    int at;
    const struct place *from;
    double time;
};

bool fit_search_init(struct fit_search *fits, const struct check *check, struct bonds *bonds)
{
    const struct solution *solution = check->solution;
    size_t longest = 0;
    for (int r = 0; r < solution->route_count; r++)
        if ((size_t)solution->routes[r].length > longest)
            longest = (size_t)solution->routes[r].length;
    *fits = (struct fit_search){
        .check = check,
        .bonds = bonds,
        .latest = calloc(longest + 1, sizeof *fits->latest),
        .trial = trial_new(check->driver, VISITS_IN_ALL),
    };
    return fits->latest != NULL;
}

void fit_search_free(struct fit_search *fits)
{
    free(fits->latest);
    trial_free(&fits->trial);
}

static bool may_take(const struct fitting *f)
{
    const struct solution_route *route = f->route;
    const struct vehicle *vehicle = f->vehicle;
    const struct stop *stop = &f->problem->stops[f->stop];
    bool is_one_trip = !vehicle->reloads.allowed;
    for (int d = 0;
         is_one_trip && !f->past && stop->role == ROLE_STOP && d < f->problem->dimensions; d++)
        if (stop->demand[d] > vehicle->capacity[d] - route->load[d] ||
            stop->pickup[d] > vehicle->capacity[d] - drive_load(route, route->length)[d])
            return false;
    return (!is_one_trip || route->length < vehicle->max_stops) &&
           skills_lack(&vehicle->skills, &stop->skills) < 0;
}

static double latest_start(const struct fitting *f, int visit)
{
    const struct stop *stop = visit_stop(f->problem, visit);
    return stop ? fmax(stop_deadline(stop) + stop->max_lateness,
                       f->fits->check->driver->history->stops[visit].excused_until)
                : INFINITY;
}

/* Fills in `latest` and `busy`. Setups are left out, since a new stop may save one. */
static void work_backwards(struct fitting *f)
{
    const struct solution_route *route = f->route;
    double *latest = f->fits->latest;
    f->busy = route->travel_time;
    latest[route->length] = f->past ? f->past->latest_return : f->vehicle->shift.latest;
    for (int at = route->length - 1; at >= 0; at--) {
        const struct solution_visit *visit = &route->visits[at];
        double onward = visit->service + drive_leg(f->problem, route, at + 1).duration;
        latest[at] = fmin(latest_start(f, visit->stop), latest[at + 1] - onward);
        f->busy += visit->service;
    }
}

/* The gap after a visit that is made from this one. */
static struct gap after_visit(const struct fitting *f, struct gap gap, int visit)
{
    const struct place *place = visit_place(f->problem, visit);
    const struct stop *stop = visit_stop(f->problem, visit);
    double arrival = gap.time + vehicle_leg(f->problem, f->vehicle, gap.from, place).duration;
    return (struct gap){gap.at, place,
                        arrival + (stop ? stop_least_wait(stop, arrival) : 0) +
                            visit_service(f->problem, f->vehicle, visit)};
}

static struct gap next_gap(const struct fitting *f, struct gap gap)
{
    if (gap.at < f->route->length)
        gap = after_visit(f, gap, f->route->visits[gap.at].stop);
    gap.at++;
    return gap;
}

static bool is_before_locked(const struct fitting *f, int at)
{
    if (at == f->route->length)
        return false;
    int visit = f->route->visits[at].stop;
    struct stop_history own = visit_is_reload(visit)
                                  ? (struct stop_history){.route = f->route->given, .position = at}
                                  : f->fits->check->driver->history->stops[visit];
    return own.route != NO_ROUTE && own.position < f->problem->routes->routes[own.route].locked;
}

static bool may_go_in(const struct fitting *f, struct gap gap, int stop)
{
    const struct problem *problem = f->problem;
    const struct place *place = &problem->stops[stop].place;
    const struct place *next = drive_place(problem, f->route, gap.at);
    struct leg old = vehicle_leg(problem, f->vehicle, gap.from, next);
    struct leg in = vehicle_leg(problem, f->vehicle, gap.from, place);
    struct leg out = vehicle_leg(problem, f->vehicle, place, next);
    if (f->route->length == 0 ||
        (problem->stops[stop].role == ROLE_DELIVERY && isinf(old.distance)))
        old = (struct leg){0};
    if (problem->stops[stop].role == ROLE_PICKUP && isinf(out.distance))
        out = (struct leg){0}; /* its delivery may come between */
    double distance = f->route->distance + in.distance + out.distance - old.distance;
    double busy = f->busy + visit_service(problem, f->vehicle, stop) + in.duration + out.duration -
                  old.duration;
    return !is_before_locked(f, gap.at) && bonds_allow(f->fits->bonds, stop, gap.at) &&
           isfinite(distance) && !exceeds(gap.time + in.duration, latest_start(f, stop)) &&
           !exceeds(after_visit(f, gap, stop).time + out.duration, f->fits->latest[gap.at]) &&
           !exceeds(distance, f->vehicle->max_distance) &&
           (f->past || !exceeds(busy, f->vehicle->max_duration));
}

/* With `first` before the visit at one position, and `second` before that at another, or at -1. */
static bool breaks_no_rule(const struct fitting *f, int first, int first_at, int second,
                           int second_at)
{
    struct trial *trial = &f->fits->trial;
    trial_begin(trial, f->route);
    for (int at = 0; at <= f->route->length; at++) {
        if (at == first_at)
            trial_add(trial, first);
        if (at == second_at)
            trial_add(trial, second);
        if (at < f->route->length)
            trial_add(trial, f->route->visits[at].stop);
    }
    return trial_passes(trial);
}

static bool has_work_left(const struct fitting *f)
{
    return f->fits->trial.work_left >= 0;
}

/* -1 for none. */
static int position_of_delivery(const struct fitting *f, struct gap pickup)
{
    int delivery = f->problem->stops[f->stop].partner;
    for (struct gap gap = after_visit(f, pickup, f->stop);
         gap.at <= f->route->length && has_work_left(f); gap = next_gap(f, gap)) {
        f->fits->trial.work_left--;
        if (may_go_in(f, gap, delivery) && breaks_no_rule(f, f->stop, pickup.at, delivery, gap.at))
            return gap.at;
    }
    return -1;
}

static bool fits_after_reload(const struct fitting *f, struct gap gap)
{
    bool ends_trip = gap.at == f->route->length || visit_is_reload(f->route->visits[gap.at].stop);
    for (int i = 0; ends_trip && i < reload_depot_count(f->vehicle) && has_work_left(f); i++)
        if (breaks_no_rule(f, visit_of_reload(reload_depot(f->vehicle, i)), gap.at, f->stop,
                           gap.at))
            return true;
    return false;
}

static struct fit fit_in(struct fitting *f)
{
    const struct solution_route *route = f->route;
    struct gap gap = {.time = fmax(f->vehicle->shift.earliest, f->problem->now)};
    if (f->past)
        gap = (struct gap){.at = f->past->locked, .time = f->past->ready};
    gap.from = drive_place(f->problem, route, gap.at - 1);
    work_backwards(f);
    f->fits->trial.work_left -= route->length;
    for (; gap.at <= route->length && has_work_left(f); gap = next_gap(f, gap)) {
        if (!may_go_in(f, gap, f->stop))
            continue;
        if (f->problem->stops[f->stop].role == ROLE_PICKUP) {
            int delivery = position_of_delivery(f, gap);
            if (delivery >= 0)
                return (struct fit){route, gap.at, delivery + 1, false, true};
        } else if (breaks_no_rule(f, f->stop, gap.at, f->stop, -1)) {
            return (struct fit){route, gap.at, 0, false, true};
        } else if (fits_after_reload(f, gap)) {
            return (struct fit){route, gap.at + 1, 0, true, true};
        }
    }
    return (struct fit){0};
}

struct fit fit_search_find(struct fit_search *fits, int stop)
{
    const struct problem *problem = fits->check->problem;
    const struct history *history = fits->check->driver->history;
    struct bonds *bonds = fits->bonds;
    if (fits->trial.work_left >= 0)
        fits->trial.work_left -= bonds_focus(bonds, stop);
    for (int r = bonds->first_route; r < bonds->end_route && fits->trial.work_left >= 0; r++) {
        const struct solution_route *route = bonds_route(bonds, r);
        bool has_left = route->given != NO_ROUTE && history->routes[route->given].has_left;
        struct fitting fitting = {.fits = fits,
                                  .problem = problem,
                                  .route = route,
                                  .vehicle = &problem->vehicles[route->vehicle],
                                  .past = has_left ? &history->routes[route->given] : NULL,
                                  .stop = stop};
        fits->trial.work_left--;
        struct fit fit =
            !bonds_bar(bonds, r) && may_take(&fitting) ? fit_in(&fitting) : (struct fit){0};
        if (fit.route)
            return fit;
    }
    return (struct fit){.certain = fits->trial.work_left >= 0};
}
