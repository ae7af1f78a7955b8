/* A solution in each of its formats. */
#include <string.h>

#include "formats/answer.h"
#include "formats/emit.h"
#include "formats/number.h"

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
    emit_amount(out, "load", route->load[0]);
    emit_raw(out, "metadata", vehicle->metadata);
    emit_open(out, "stops", '[');
    for (int i = 0; i < route->length; i++) {
        const struct stop *stop = &problem->stops[route->visits[i].stop];
        emit_open(out, NULL, '{');
        emit_id(out, "id", &stop->place.id);
        emit_rounded(out, "arrival", route->visits[i].arrival);
        emit_raw(out, "metadata", stop->metadata);
        emit_close(out, '}');
    }
    emit_close(out, ']');
    emit_close(out, '}');
}

static bool write_json(const struct problem *problem, const struct solution *solution,
                       struct buffer *out, struct faults *faults)
{
    emit_begin(out);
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
    emit_close(out, '}');
    return !out->failed || faults_no_memory(faults);
}

/* CVRPLIB counts the customers from 1, in the order of the file and without the depot. */
static bool write_vrplib(const struct problem *problem, const struct solution *solution,
                         struct buffer *out, struct faults *faults)
{
    (void)problem;
    for (int i = 0; i < solution->route_count; i++) {
        const struct solution_route *route = &solution->routes[i];
        buffer_print(out, "Route #%d:", i + 1);
        for (int j = 0; j < route->length; j++)
            buffer_print(out, " %d", route->visits[j].stop + 1);
        buffer_print(out, "\n");
    }
    if (solution->unassigned_count > 0) {
        buffer_print(out, "Unassigned:");
        for (int i = 0; i < solution->unassigned_count; i++)
            buffer_print(out, " %d", solution->unassigned[i].stop + 1);
        buffer_print(out, "\n");
    }
    buffer_print(out, "Cost ");
    number_write_rounded(out, solution->cost);
    return buffer_print(out, "\n") || faults_no_memory(faults);
}

const struct solution_format solution_formats[] = {
    {"json", "json", "application/json", write_json},
    {"vrplib", "sol", "text/plain; charset=utf-8", write_vrplib},
    {0},
};

const struct solution_format *solution_format_named(const char *name)
{
    for (const struct solution_format *format = solution_formats; format->name; format++)
        if (strcmp(format->name, name) == 0)
            return format;
    return NULL;
}
