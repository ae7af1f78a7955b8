/* What an earlier answer shows to have happened by `now`. Its times are taken as they are written,
 * to the second, so that every later answer writes them the same. */
#include <math.h>
#include <stdlib.h>

#include "formats/json/field_types.h"
#include "formats/json/plans.h"

static bool read_time(const struct problem *problem, const struct value *object, const char *key,
                      double *time)
{
    static const char *const forms[] = {
        [TIME_NUMBER] = "must be a number, like the request's now",
        [TIME_CLOCK] = "must be HH:MM[:SS], like the request's now",
        [TIME_RFC3339] = "must be an RFC 3339 date, like the request's now",
    };
    struct reading reading = {0};
    struct value member;
    if (!plans_find_member(object, key, &member))
        return false;
    member.context = &reading;
    if (!field_read_time(&member, time))
        return false;
    if (reading.times.count == 0 || reading.times.form != problem->time_form)
        return value_accept(&member, forms[problem->time_form]);
    if (problem->time_form == TIME_RFC3339)
        *time = round(1000 * (*time - (double)problem->time_origin)) / 1000;
    return true;
}

static bool is_past(const struct problem *problem, double time)
{
    return (problem->time_form == TIME_NUMBER ? time : round(time)) <= problem->now;
}

/* A visit has begun when its work has; until then the vehicle can still be sent elsewhere. */
static bool read_times(const struct problem *problem, const struct value *visit,
                       struct past_visit *past, bool *has_begun)
{
    struct value waiting = plans_member(visit, "waiting");
    double waited = 0;
    bool ok = read_time(problem, visit, "arrival", &past->arrival) &&
              read_time(problem, visit, "departure", &past->departure) &&
              (!waiting.text.begin || value_read_number(&waiting, &waited));
    *has_begun = ok && is_past(problem, fmin(past->arrival + waited, past->departure));
    return ok;
}

/* `kept[i]` is how many of the answer's first i visits are in the plan; `begun` of them had begun.
 */
static bool read_pauses(struct plan_reading *reading, const struct value *list, const int *kept,
                        int begun)
{
    const struct problem *problem = reading->lookup.problem;
    struct plan_route *route = &reading->plan->routes[reading->plan->route_count - 1];
    if (!plans_begin_pauses(reading, list))
        return false;
    for (struct items i = value_items(list); items_next(&i);) {
        struct pause pause = {0};
        struct value id = plans_member(&i.value, "id");
        struct value after;
        if (!plans_find_member(&i.value, "after", &after) ||
            !value_read_int(&after, &pause.after) ||
            !value_accept(&after, pause.after < 0 ? "must not be negative" : NULL) ||
            !read_time(problem, &i.value, "start", &pause.start) ||
            !read_time(problem, &i.value, "end", &pause.end))
            return false;
        if (pause.after > begun || (pause.after == begun && !is_past(problem, pause.start)))
            break;
        enum found found = plans_find_pause(reading, &id, false, &pause.which);
        if (found == FOUND_FAULT)
            return false;
        pause.after = kept[pause.after];
        if (found == FOUND)
            route->pauses[route->pause_count++] = pause;
    }
    return true;
}

/* With its trip's stops gone from the request, a reload may have come to stand first, or right
 * after another. It is then dropped, or takes the other's place. Returns whether the last visit
 * stays. */
static bool close_up(struct plan *plan, int *kept, int begun)
{
    struct plan_route *route = &plan->routes[plan->route_count - 1];
    int *last = &plan->visits[plan->visit_count - 1];
    if (!visit_is_reload(*last) || (route->length > 1 && !visit_is_reload(last[-1])))
        return true;
    plan->visit_count--;
    if (--route->length == 0)
        return false;
    last[-1] = *last;
    for (int i = begun; kept[i] == route->length; i--)
        kept[i]--;
    return true;
}

/* Fills in `kept`, and counts the visits that had begun. The first `locked` had, whatever their
 * times say. */
static bool read_visits(struct plan_reading *reading, const struct value *stops, int locked,
                        int *kept, int *begun)
{
    struct plan_route *route = &reading->plan->routes[reading->plan->route_count - 1];
    bool has_begun = !isnan(route->departure);
    for (struct items i = value_items(stops); items_next(&i);) {
        struct past_visit past = {0};
        struct value id;
        struct value type = plans_member(&i.value, "type");
        if (!plans_find_member(&i.value, "id", &id) ||
            (has_begun && !read_times(reading->lookup.problem, &i.value, &past, &has_begun)))
            return false;
        has_begun |= i.value.index < locked;
        enum found found = plans_add_visit(reading, &id, &type, false);
        if (found == FOUND_FAULT)
            return false;
        /* It is at the last visit that had begun, or on the way to the next. */
        if (has_begun)
            route->diverted = found == NOT_FOUND;
        else if (i.value.index == *begun && !isnan(route->departure))
            route->diverted |= found == NOT_FOUND;
        if (!has_begun)
            continue;
        if (found == FOUND && close_up(reading->plan, kept, *begun) &&
            !plans_set_past(reading, past))
            return faults_no_memory(stops->faults);
        route->locked = kept[++*begun] = route->length;
    }
    return true;
}

bool past_read_visits(struct plan_reading *reading, const struct value *route,
                      const struct value *stops)
{
    const struct problem *problem = reading->lookup.problem;
    struct value breaks = plans_member(route, "breaks");
    struct value locks = plans_member(route, "locked");
    double departure = 0;
    int locked = 0;
    if (!read_time(problem, route, "departure", &departure) ||
        (locks.text.begin && !value_read_int(&locks, &locked)))
        return false;
    bool has_left = departure <= problem->now;
    if (has_left)
        reading->plan->routes[reading->plan->route_count - 1].departure = departure;
    int *kept = calloc(scan_count(stops->text) + 1, sizeof *kept);
    int begun = 0;
    bool ok =
        kept ? read_visits(reading, stops, has_left ? locked : 0, kept, &begun) &&
                   (!has_left || !breaks.text.begin || read_pauses(reading, &breaks, kept, begun))
             : faults_no_memory(route->faults);
    free(kept);
    return ok;
}

bool past_is_not_repeated(struct plan_reading *reading, const struct value *route,
                          const struct value *stops)
{
    bool has_begun = true;
    for (struct items i = value_items(stops); has_begun && items_next(&i);) {
        struct past_visit past;
        struct value id;
        struct value type = plans_member(&i.value, "type");
        int visit = 0;
        if (!plans_find_member(&i.value, "id", &id) ||
            !read_times(reading->lookup.problem, &i.value, &past, &has_begun))
            return false;
        enum found found = lookup_visit(&reading->lookup, &id, &type, false, &visit);
        if (found == FOUND_FAULT)
            return false;
        if (found == FOUND && has_begun && !visit_is_reload(visit)) {
            struct value vehicle = plans_member(route, "vehicle");
            return value_fault(
                &vehicle,
                "this vehicle is not in the request, but had begun \"%s\" by now, "
                "which would be served twice; leave out the stops that it has served",
                reading->lookup.problem->stops[visit].place.id.text);
        }
    }
    return true;
}
