/* A request's `routes`, both ways: a plan to start from, and what has happened on it. */
#include <math.h>

#include "formats/json/emit.h"
#include "formats/json/field_types.h"
#include "formats/json/plans.h"
#include "model/history.h"

struct route_outline {
    struct value vehicle, stops, breaks;
    struct plan_route route;
};

static bool read_vehicle_index(const struct value *value, void *target)
{
    return value_read_int(value, target) &&
           value_accept(value, *(int *)target < 0 ? "must not be negative" : NULL);
}

#define ROUTE(member) offsetof(struct route_outline, member)

static const struct field route_fields[] = {
    {"vehicle", value_keep, NULL, ROUTE(vehicle), true},
    {"stops", value_keep, NULL, ROUTE(stops), true},
    {"locked", value_read_int, NULL, ROUTE(route.locked), false},
    {"vehicle_index", read_vehicle_index, NULL, ROUTE(route.vehicle_index), false},
    {"departure", field_read_time, NULL, ROUTE(route.departure), false},
    {"left_at", field_read_time, NULL, ROUTE(route.left_at), false},
    {"diverted", value_read_switch, NULL, ROUTE(route.diverted), false},
    {"breaks", value_keep, NULL, ROUTE(breaks), false},
    {0},
};

struct visit_outline {
    struct value id, type;
    struct past_visit past;
};

static const struct field visit_fields[] = {
    {"id", value_keep, NULL, offsetof(struct visit_outline, id), true},
    {"type", value_keep, NULL, offsetof(struct visit_outline, type), false},
    {"arrival", field_read_time, NULL, offsetof(struct visit_outline, past.arrival), false},
    {"departure", field_read_time, NULL, offsetof(struct visit_outline, past.departure), false},
    {0},
};

struct pause_outline {
    struct value id;
    struct pause pause;
};

static const struct field pause_fields[] = {
    {"id", value_keep, NULL, offsetof(struct pause_outline, id), false},
    {"after", value_read_int, NULL, offsetof(struct pause_outline, pause.after), true},
    {"start", field_read_time, NULL, offsetof(struct pause_outline, pause.start), true},
    {"end", field_read_time, NULL, offsetof(struct pause_outline, pause.end), true},
    {0},
};

static bool has_times(struct past_visit past)
{
    return !isnan(past.arrival) || !isnan(past.departure);
}

static bool read_visit(struct plan_reading *reading, struct plan_route *route,
                       const struct value *entry)
{
    struct visit_outline visit = {.id = *entry, .past = {NAN, NAN}};
    if (*entry->text.begin == '{' && !value_read_object(entry, visit_fields, &visit))
        return false;
    enum found found =
        plans_add_visit(reading, &visit.id, &visit.type, entry->index < route->locked);
    route->diverted |= found == NOT_FOUND && entry->index == route->locked &&
                       route_has_left(reading->lookup.problem, route);
    if (found == FOUND && has_times(visit.past) && !plans_set_past(reading, visit.past))
        return faults_no_memory(entry->faults);
    return found != FOUND_FAULT;
}

static bool read_pauses(struct plan_reading *reading, struct plan_route *route,
                        const struct value *list)
{
    if (!plans_begin_pauses(reading, list))
        return false;
    for (struct items i = value_items(list); items_next(&i);) {
        struct pause_outline outline = {.id = value_member(&i.value, "id")};
        if (!value_read_object(&i.value, pause_fields, &outline) ||
            plans_find_pause(reading, &outline.id, true, &outline.pause.which) != FOUND)
            return false;
        route->pauses[route->pause_count++] = outline.pause;
    }
    return true;
}

static bool read_route(struct plan_reading *reading, const struct value *value)
{
    struct route_outline outline = {
        .route = {.vehicle_index = ANY_INDEX, .departure = NAN, .left_at = NAN}};
    if (!value_read_object(value, route_fields, &outline))
        return false;
    size_t length = scan_count(outline.stops.text);
    if (outline.route.locked < 0 || (size_t)outline.route.locked > length) {
        struct value locked = value_member(value, "locked");
        return value_fault(&locked, "locked must be from 0 to the route's %zu stops, not %d",
                           length, outline.route.locked);
    }
    if (lookup_id(&reading->lookup.vehicles, &outline.vehicle, true, &outline.route.vehicle) !=
        FOUND)
        return false;
    struct plan *plan = reading->plan;
    struct plan_route *route = &plan->routes[plan->route_count++];
    *route = outline.route;
    route->first = plan->visit_count;
    for (struct items i = value_items(&outline.stops); items_next(&i);)
        if (!read_visit(reading, route, &i.value))
            return false;
    return !outline.breaks.text.begin || read_pauses(reading, route, &outline.breaks);
}

bool read_routes(const struct value *value, struct problem *problem, bool strict)
{
    struct plan_reading reading = {.strict = strict};
    plans_read(&reading, value, problem, read_route);
    return plans_adopt(&reading, problem, value->faults);
}

static void write_time(struct buffer *out, const char *key, const struct problem *problem,
                       double time)
{
    field_write_time(&(struct member){.out = out, .key = key, .problem = problem}, &time);
}

static void write_visit(struct buffer *out, const struct problem *problem, int at)
{
    const struct plan *plan = problem->routes;
    if (!plan->past || !has_times(plan->past[at])) {
        emit_visit_entry(out, problem, plan->visits[at]);
        return;
    }
    emit_open(out, NULL, '{');
    emit_visit_name(out, problem, plan->visits[at]);
    write_time(out, "arrival", problem, plan->past[at].arrival);
    write_time(out, "departure", problem, plan->past[at].departure);
    emit_close(out, '}');
}

static void write_route(struct buffer *out, const struct problem *problem,
                        const struct plan_route *route)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    emit_open(out, NULL, '{');
    emit_id(out, "vehicle", &vehicle->id);
    if (route->vehicle_index != ANY_INDEX)
        emit_number(out, "vehicle_index", route->vehicle_index);
    if (route->locked != 0)
        emit_number(out, "locked", route->locked);
    write_time(out, "departure", problem, route->departure);
    write_time(out, "left_at", problem, route->left_at);
    if (route->diverted)
        emit_raw(out, "diverted", "true");
    emit_open(out, "stops", '[');
    for (int i = 0; i < route->length; i++)
        write_visit(out, problem, route->first + i);
    emit_close(out, ']');
    if (route->pauses)
        emit_pauses(out, problem, vehicle, route->pauses, route->pause_count, emit_exact_time);
    emit_close(out, '}');
}

void write_routes(struct buffer *out, const struct problem *problem)
{
    if (!problem->routes)
        return;
    emit_open(out, "routes", '[');
    for (int r = 0; r < problem->routes->route_count; r++)
        write_route(out, problem, &problem->routes->routes[r]);
    emit_close(out, ']');
}
