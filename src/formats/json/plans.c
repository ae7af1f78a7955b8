/* What the readers of a request's routes and of an answer's share. */
#include "formats/json/plans.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/timetable/timetable.h"

struct value plans_member(const struct value *object, const char *key)
{
    struct value member = value_member(object, key);
    member.text = scan_member(object->text, key);
    if (member.text.begin && *member.text.begin == 'n')
        member.text = (struct span){0};
    return member;
}

bool plans_find_member(const struct value *object, const char *key, struct value *member)
{
    *member = value_member(object, key);
    member->text = scan_member(object->text, key);
    if (!member->text.begin)
        value_fault(member, "%s is required", key);
    return member->text.begin != NULL;
}

static bool allocate(struct plan_reading *reading, const struct value *routes)
{
    size_t visits = 0;
    struct items route = value_items(routes);
    while (items_next(&route)) {
        struct value stops;
        if (!plans_find_member(&route.value, "stops", &stops) || !value_expect_array(&stops))
            return false;
        visits += scan_count(stops.text);
    }
    reading->room = visits < INT32_MAX ? (int)visits : 0;
    reading->plan = visits < INT32_MAX ? plan_new(route.value.index, reading->room) : NULL;
    return reading->plan || faults_no_memory(routes->faults);
}

void plans_read(struct plan_reading *reading, const struct value *routes,
                const struct problem *problem, route_reader *read_route)
{
    bool ok = allocate(reading, routes) &&
              (lookup_init(&reading->lookup, problem) || faults_no_memory(routes->faults));
    reading->lookup.is_for_answer = reading->in_answer;
    for (struct items i = value_items(routes); ok && items_next(&i);)
        ok = read_route(reading, &i.value);
    lookup_free(&reading->lookup);
    if (!ok) {
        plan_free(reading->plan);
        reading->plan = NULL;
    }
}

enum found plans_add_visit(struct plan_reading *reading, const struct value *id,
                           const struct value *type, bool required)
{
    int visit = 0;
    enum found found =
        lookup_visit(&reading->lookup, id, type, required || reading->strict, &visit);
    if (found == FOUND)
        plan_add_visit(reading->plan, visit);
    reading->dropped_stops += found == NOT_FOUND;
    return found;
}

bool plans_set_past(struct plan_reading *reading, struct past_visit past)
{
    struct plan *plan = reading->plan;
    if (!plan->past) {
        if (!(plan->past = calloc((size_t)reading->room, sizeof *plan->past)))
            return false;
        for (int i = 0; i < reading->room; i++)
            plan->past[i] = (struct past_visit){NAN, NAN};
    }
    plan->past[plan->visit_count - 1] = past;
    return true;
}

bool plans_begin_pauses(struct plan_reading *reading, const struct value *list)
{
    struct plan_route *route = &reading->plan->routes[reading->plan->route_count - 1];
    int count = value_expect_array(list) ? value_count(list, MAX_PAUSES) : -1;
    return count >= 0 && ((route->pauses = calloc((size_t)count + 1, sizeof *route->pauses)) ||
                          faults_no_memory(list->faults));
}

enum found plans_find_pause(const struct plan_reading *reading, const struct value *id,
                            bool required, int *which)
{
    const struct plan_route *route = &reading->plan->routes[reading->plan->route_count - 1];
    const struct vehicle *vehicle = &reading->lookup.problem->vehicles[route->vehicle];
    struct id name = {0};
    if (id->text.begin && !value_read_id(id, &name))
        return FOUND_FAULT;
    *which = PAUSE_REST;
    for (int i = 0; name.text && i < vehicle->break_count; i++)
        if (strcmp(name.text, vehicle->breaks[i].id.text) == 0)
            *which = i;
    free(name.text);
    if (id->text.begin ? *which != PAUSE_REST : isfinite(vehicle->rest.after_travel))
        return FOUND;
    if (!required)
        return NOT_FOUND;
    if (id->text.begin)
        value_accept(id, "must be that of one of the vehicle's breaks, or null for a rest");
    else
        value_fault(id, "without an id this is a rest, but the vehicle has no rest");
    return FOUND_FAULT;
}

bool plans_adopt(const struct plan_reading *reading, struct problem *problem, struct faults *faults)
{
    if (!reading->plan)
        return false;
    plan_free(problem->routes);
    problem->routes = reading->plan;
    bool noted =
        reading->dropped_stops == 0 ||
        problem_note(problem, "/routes",
                     "Stops of the starting plan that this request does not have were dropped: %d.",
                     reading->dropped_stops);
    noted &= reading->dropped_routes == 0 ||
             problem_note(problem, "/routes",
                          "Routes of the starting plan whose vehicle this request does not have "
                          "were planned anew: %d.",
                          reading->dropped_routes);
    return noted || faults_no_memory(faults);
}
