/* What must hold of the request's routes for their history to make sense. */
#include <stdio.h>
#include <stdlib.h>

#include "model/numbering.h"
#include "model/rules/rules.h"
#include "model/times.h"
#include "model/timetable/timetable.h"

static void check_indices(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    int count;
    struct claim *claims = numbering_claims(problem->routes, &count);
    if (!claims)
        validation->valid = faults_no_memory(validation->faults);
    for (int i = 0; claims && i < count; i++) {
        const struct claim *claim = &claims[i];
        const struct vehicle *vehicle = &problem->vehicles[claim->vehicle];
        struct entry entry = entry_of("routes", claim->route);
        if (claim->index < 0 || claim->index >= vehicle->count)
            rule_refuse(validation, entry, "/vehicle_index",
                        "vehicle_index must be from 0 to below the count of \"%s\", which is %d, "
                        "not %d",
                        vehicle->id.text, vehicle->count, claim->index);
        else if (i > 0 && claim[-1].vehicle == claim->vehicle && claim[-1].index == claim->index)
            rule_refuse(validation, entry, "/vehicle_index",
                        "/routes/%d already has the vehicle \"%s\" with the vehicle_index %d",
                        claim[-1].route, vehicle->id.text, claim->index);
    }
    free(claims);
}

/* The last time that was given along a route, and its name. */
struct latest {
    double time;
    const char *name;
};

static void check_in_turn(struct validation *validation, struct entry entry, const char *field,
                          double time, const char *name, struct latest *latest)
{
    if (isnan(time))
        return;
    rule_require_range(validation, entry, field, time, 0, MEASURE_MAX);
    if (time >= 0 && time < latest->time)
        rule_refuse(validation, entry, field, "%s must not be before %s, which is %s", field + 1,
                    latest->name, time_in_words(validation->problem, latest->time).text);
    if (time >= 0 && time <= MEASURE_MAX)
        *latest = (struct latest){time, name};
}

static void check_not_ahead(struct validation *validation, struct entry entry, const char *field,
                            double time)
{
    const struct problem *problem = validation->problem;
    if (problem->has_now && time > problem->now)
        rule_refuse(validation, entry, field, "%s must not be after now, which is %s", field + 1,
                    time_in_words(problem, problem->now).text);
}

static void check_visit_times(struct validation *validation, struct entry entry,
                              const struct plan_route *route, struct latest *latest)
{
    const struct past_visit *past = validation->problem->routes->past;
    for (int at = 0; past && at < route->length; at++) {
        struct past_visit times = past[route->first + at];
        if (isnan(times.arrival) && isnan(times.departure))
            continue;
        char part[24];
        snprintf(part, sizeof part, "/stops/%d", at);
        entry.part = part;
        if (at >= route->locked)
            rule_refuse(validation, entry, "",
                        "only a locked visit has an arrival or a departure, and locked is %d",
                        route->locked);
        else if (!route_has_left(validation->problem, route))
            rule_refuse(validation, entry, "",
                        "a visit's arrival and departure need now, or the route's departure or "
                        "left_at");
        check_in_turn(validation, entry, "/arrival", times.arrival, "the last arrival", latest);
        check_in_turn(validation, entry, "/departure", times.departure, "the last departure",
                      latest);
    }
}

static void check_pauses(struct validation *validation, struct entry entry,
                         const struct plan_route *route, struct latest latest)
{
    const struct vehicle *vehicle = &validation->problem->vehicles[route->vehicle];
    if (route->pause_count > MAX_PAUSES)
        rule_refuse(validation, entry, "/breaks", "a route has at most %d breaks", MAX_PAUSES);
    if (route->diverted && !route_has_left(validation->problem, route))
        rule_refuse(validation, entry, "/diverted",
                    "only a vehicle that has left is diverted, so the route needs a departure");
    if (route->pause_count > 0 && !route_has_left(validation->problem, route))
        rule_refuse(validation, entry, "/breaks",
                    "breaks are those of a vehicle that has left, so the route needs a departure");
    for (int i = 0, next = 0; i < route->pause_count; i++) {
        const struct pause *pause = &route->pauses[i];
        char part[24];
        snprintf(part, sizeof part, "/breaks/%d", i);
        entry.part = part;
        int least = i > 0 && pause[-1].after > 0 ? pause[-1].after : 0;
        if (pause->after < least || pause->after > route->locked)
            rule_refuse(validation, entry, "/after",
                        "after must be from %d up to locked, which is %d, not %d", least,
                        route->locked, pause->after);
        if (pause->which != PAUSE_REST &&
            (pause->which < next || pause->which >= vehicle->break_count))
            rule_refuse(validation, entry, "/id",
                        "a route's breaks must be among those of \"%s\", in their order, and each "
                        "once",
                        vehicle->id.text);
        next = pause->which < next ? next : pause->which + 1;
        if (isnan(pause->start) || isnan(pause->end))
            rule_refuse(validation, entry, "", "a break needs its start and its end");
        check_in_turn(validation, entry, "/start", pause->start, "its start", &latest);
        check_in_turn(validation, entry, "/end", pause->end, "the end of the one before", &latest);
    }
}

static void check_times(struct validation *validation, struct entry entry,
                        const struct plan_route *route)
{
    struct latest outset = {0, "0"};
    check_in_turn(validation, entry, "/departure", route->departure, "the route's departure",
                  &outset);
    check_not_ahead(validation, entry, "/departure", route->departure);
    struct latest latest = outset;
    check_visit_times(validation, entry, route, &latest);
    check_pauses(validation, entry, route, outset);
    check_in_turn(validation, entry, "/left_at", route->left_at, "left_at", &outset);
    check_not_ahead(validation, entry, "/left_at", route->left_at);
    if (!isnan(route->left_at) && route->locked == 0)
        rule_refuse(validation, entry, "/left_at",
                    "left_at is when it left its last locked visit, but locked is 0");
}

/* `picked_up` has, by pickup, the last route that has it locked, from 1. */
static void check_locked_shipments(struct validation *validation, int r, int *picked_up)
{
    const struct problem *problem = validation->problem;
    const struct plan_route *route = &problem->routes->routes[r];
    for (int at = 0; at < route->locked; at++) {
        int visit = problem->routes->visits[route->first + at];
        const struct stop *stop = visit_stop(problem, visit);
        if (stop && stop->role == ROLE_PICKUP)
            picked_up[visit] = r + 1;
        else if (stop && stop->role == ROLE_DELIVERY && picked_up[stop->partner] != r + 1)
            rule_refuse(validation, entry_of("routes", r), "/locked",
                        "the delivery of \"%s\" is locked, but its pickup is not locked before it",
                        stop->place.id.text);
    }
}

static void check_routes(struct validation *validation)
{
    const struct plan *plan = validation->problem->routes;
    int *picked_up = calloc((size_t)validation->problem->stop_count + 1, sizeof *picked_up);
    if (!picked_up) {
        validation->valid = faults_no_memory(validation->faults);
        return;
    }
    check_indices(validation);
    for (int r = 0; r < plan->route_count; r++) {
        const struct plan_route *route = &plan->routes[r];
        struct entry entry = entry_of("routes", r);
        if (route->locked < 0 || route->locked > route->length) {
            rule_refuse(validation, entry, "/locked",
                        "locked must be from 0 to the %d visits in stops, not %d", route->length,
                        route->locked);
            continue;
        }
        check_times(validation, entry, route);
        check_locked_shipments(validation, r, picked_up);
    }
    free(picked_up);
}

bool problem_validate_routes(const struct problem *problem, struct faults *faults)
{
    struct validation validation = {.problem = problem, .faults = faults, .valid = true};
    const struct objective *objective = &problem->objective;
    const char *field = objective->insert_only ? "/insert_only" : "/change";
    if (problem->routes)
        check_routes(&validation);
    else if (objective->has_change || objective->insert_only)
        rule_refuse(&validation, entry_of("objective", -1), field,
                    "%s needs a plan to compare with, so give routes or start_from", field + 1);
    return validation.valid;
}
