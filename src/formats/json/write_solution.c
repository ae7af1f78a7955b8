/* A solution in each of its formats. */
#include <math.h>
#include <string.h>

#include "formats/answer.h"
#include "formats/export/writers.h"
#include "formats/json/emit.h"
#include "formats/json/visits.h"
#include "formats/vrplib/sol.h"
#include "model/history.h"

/* The members that only some problems' answers have. */
struct shape {
    const struct problem *problem;
    bool setup;
    bool lateness; /* a visit can be late and break no rule */
    bool penalties;
};

static struct shape shape_of(const struct problem *problem)
{
    struct shape shape = {.problem = problem};
    for (int r = 0; problem->routes && r < problem->routes->route_count; r++)
        shape.lateness |= route_has_left(problem, &problem->routes->routes[r]);
    for (const struct stop *stop = problem->stops; stop < problem->stops + problem->stop_count;
         stop++) {
        shape.setup |= stop->setup > 0 || stop->setup_by_type.count > 0;
        shape.lateness |= stop->max_lateness > 0;
        shape.penalties |= stop->optional;
    }
    return shape;
}

static void write_totals(struct buffer *out, double cost, double distance, double duration)
{
    emit_rounded(out, "cost", cost);
    emit_rounded(out, "distance", distance);
    emit_rounded(out, "duration", duration);
}

static void write_visit(struct buffer *out, const struct shape *shape,
                        const struct solution_visit *visit)
{
    const struct problem *problem = shape->problem;
    const struct stop *stop = visit_is_reload(visit->stop) ? NULL : &problem->stops[visit->stop];
    emit_open(out, NULL, '{');
    emit_visit_name(out, problem, visit->stop);
    emit_time(out, "arrival", problem, visit->arrival);
    emit_rounded(out, "waiting", visit->waiting);
    if (shape->setup)
        emit_rounded(out, "setup", visit->setup);
    if (stop && shape->lateness && (stop->max_lateness > 0 || visit->lateness > 0))
        emit_rounded(out, "lateness", visit->lateness);
    emit_time(out, "departure", problem, visit->departure);
    emit_amounts(out, "load", problem, visit->load);
    if (stop)
        emit_raw(out, "metadata", stop->metadata);
    if (stop && stop->role != ROLE_STOP)
        emit_raw(
            out, "shipment_metadata",
            (stop->role == ROLE_PICKUP ? stop : &problem->stops[stop->partner])->shipment_metadata);
    emit_close(out, '}');
}

static void write_route(struct buffer *out, const struct shape *shape,
                        const struct solution_route *route)
{
    const struct problem *problem = shape->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    emit_open(out, NULL, '{');
    emit_id(out, "vehicle", &vehicle->id);
    emit_number(out, "vehicle_index", route->vehicle_index);
    write_totals(out, route->cost, route->distance, route->duration);
    emit_amounts(out, "load", problem, route->load);
    if (vehicle->start != START_OPEN)
        emit_id(out, "start", &problem->depots[vehicle->start].id);
    if (vehicle->end != END_OPEN)
        emit_id(out, "end", &problem->depots[vehicle->end].id);
    emit_time(out, "departure", problem, route->departure);
    emit_time(out, "arrival", problem, route->arrival);
    const struct plan_route *given =
        problem->routes && route->given != NO_ROUTE ? &problem->routes->routes[route->given] : NULL;
    if (given && given->locked > 0 && route_has_left(problem, given))
        emit_number(out, "locked", given->locked);
    emit_raw(out, "metadata", vehicle->metadata);
    emit_raw(out, "geometry", route->geometry);
    emit_open(out, "stops", '[');
    for (int i = 0; i < route->length; i++)
        write_visit(out, shape, &route->visits[i]);
    emit_close(out, ']');
    if (vehicle->break_count > 0 || isfinite(vehicle->rest.after_travel))
        emit_pauses(out, problem, vehicle, route->pauses, route->pause_count, emit_time);
    emit_close(out, '}');
}

static void write_unassigned(struct buffer *out, const struct problem *problem,
                             const struct unassigned *entry)
{
    const struct stop *stop = &problem->stops[entry->stop];
    bool is_shipment = stop->role != ROLE_STOP;
    emit_open(out, NULL, '{');
    emit_id(out, "id", &stop->place.id);
    emit_string(out, "type", is_shipment ? "shipment" : NULL);
    emit_string(out, "reason", reason_name(entry->reason));
    emit_string(out, "detail", entry->detail);
    emit_raw(out, "metadata", is_shipment ? stop->shipment_metadata : stop->metadata);
    emit_close(out, '}');
}

static void write_members(const struct problem *problem, const struct solution *solution,
                          struct buffer *out)
{
    const struct shape shape = shape_of(problem);
    write_totals(out, solution->cost, solution->distance, solution->duration);
    if (shape.penalties)
        emit_rounded(out, "penalties", solution->penalties);
    if (problem->objective.has_change || problem->objective.insert_only)
        emit_number(out, "changed", solution->changed);
    emit_raw(out, "metadata", problem->metadata);
    emit_open(out, "routes", '[');
    for (int i = 0; i < solution->route_count; i++)
        write_route(out, &shape, &solution->routes[i]);
    emit_close(out, ']');
    emit_open(out, "unassigned", '[');
    for (int i = 0; i < solution->unassigned_count; i++)
        write_unassigned(out, problem, &solution->unassigned[i]);
    emit_close(out, ']');
}

static bool write_json(const struct problem *problem, const struct solution *solution,
                       struct buffer *out, struct faults *faults)
{
    emit_begin(out);
    write_members(problem, solution, out);
    emit_close(out, '}');
    return !out->failed || faults_no_memory(faults);
}

bool evaluation_write(const struct problem *problem, const struct solution *solution,
                      struct buffer *out, struct faults *faults)
{
    emit_begin(out);
    write_members(problem, solution, out);
    emit_open(out, "violations", '[');
    for (int i = 0; i < solution->violation_count; i++) {
        const struct violation *violation = &solution->violations[i];
        emit_open(out, NULL, '{');
        emit_string(out, "kind", violation_name(violation->kind));
        if (violation->route >= 0)
            emit_number(out, "route", violation->route);
        if (violation->stop >= 0) {
            emit_id(out, "stop", &problem->stops[violation->stop].place.id);
            emit_string(out, "type", visit_type_name(problem, violation->stop));
        }
        emit_string(out, "detail", violation->detail);
        emit_close(out, '}');
    }
    emit_close(out, ']');
    emit_close(out, '}');
    return !out->failed || faults_no_memory(faults);
}

bool write_needs_locations(const struct problem *problem, const char *format, struct faults *faults)
{
    for (int i = -problem->depot_count; i < problem->stop_count; i++) {
        const struct place *place = i < 0 ? &problem->depots[-1 - i] : &problem->stops[i].place;
        if (!place->location.known)
            return faults_add(faults, FAULT_INVALID, NULL,
                              "%s needs locations, and \"%s\" has none", format, place->id.text);
    }
    return true;
}

const struct solution_format solution_formats[] = {
    {"json", "json", "application/json", write_json},
    {"vrplib", "sol", "text/plain; charset=utf-8", sol_write},
    {"csv", "csv", "text/csv; charset=utf-8", write_csv},
    {"geojson", "geojson", "application/geo+json", write_geojson},
    {"svg", "svg", "image/svg+xml", write_svg},
    {0},
};

const struct solution_format *solution_format_named(const char *name)
{
    for (const struct solution_format *format = solution_formats; format->name; format++)
        if (strcmp(format->name, name) == 0)
            return format;
    return NULL;
}
