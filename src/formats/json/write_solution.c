/* A solution in each of its formats. */
#include <string.h>

#include "formats/answer.h"
#include "formats/export/writers.h"
#include "formats/json/emit.h"
#include "formats/vrplib/sol.h"

static void write_totals(struct buffer *out, double cost, double distance, double duration)
{
    emit_rounded(out, "cost", cost);
    emit_rounded(out, "distance", distance);
    emit_rounded(out, "duration", duration);
}

static void write_route(struct buffer *out, const struct problem *problem,
                        const struct solution_route *route)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    emit_open(out, NULL, '{');
    emit_id(out, "vehicle", &vehicle->id);
    emit_number(out, "vehicle_index", route->vehicle_index);
    write_totals(out, route->cost, route->distance, route->duration);
    emit_amounts(out, "load", problem, route->load);
    emit_id(out, "start", &problem->depots[vehicle->start].id);
    if (vehicle->end != END_OPEN)
        emit_id(out, "end", &problem->depots[vehicle->end].id);
    emit_time(out, "departure", problem, route->departure);
    emit_time(out, "arrival", problem, route->arrival);
    emit_raw(out, "metadata", vehicle->metadata);
    emit_raw(out, "geometry", route->geometry);
    emit_open(out, "stops", '[');
    for (int i = 0; i < route->length; i++) {
        const struct solution_visit *visit = &route->visits[i];
        const struct stop *stop = &problem->stops[visit->stop];
        emit_open(out, NULL, '{');
        emit_id(out, "id", &stop->place.id);
        emit_time(out, "arrival", problem, visit->arrival);
        emit_rounded(out, "waiting", visit->waiting);
        emit_time(out, "departure", problem, visit->departure);
        emit_amounts(out, "load", problem, visit->load);
        emit_raw(out, "metadata", stop->metadata);
        emit_close(out, '}');
    }
    emit_close(out, ']');
    emit_close(out, '}');
}

static void write_members(const struct problem *problem, const struct solution *solution,
                          struct buffer *out)
{
    write_totals(out, solution->cost, solution->distance, solution->duration);
    emit_raw(out, "metadata", problem->metadata);
    emit_open(out, "routes", '[');
    for (int i = 0; i < solution->route_count; i++)
        write_route(out, problem, &solution->routes[i]);
    emit_close(out, ']');
    emit_open(out, "unassigned", '[');
    for (int i = 0; i < solution->unassigned_count; i++) {
        const struct unassigned *entry = &solution->unassigned[i];
        const struct stop *stop = &problem->stops[entry->stop];
        emit_open(out, NULL, '{');
        emit_id(out, "id", &stop->place.id);
        emit_string(out, "reason", reason_name(entry->reason));
        emit_string(out, "detail", entry->detail);
        emit_raw(out, "metadata", stop->metadata);
        emit_close(out, '}');
    }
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
        if (violation->stop >= 0)
            emit_id(out, "stop", &problem->stops[violation->stop].place.id);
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
