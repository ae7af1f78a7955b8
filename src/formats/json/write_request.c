/* A request as JSON: the mirror of read_json.c, with every number exact. */
#include "formats/json/emit.h"
#include "formats/json/entries.h"
#include "formats/json/plans.h"
#include "formats/json/travel.h"
#include "formats/readers.h"

static const struct stop stop_defaults;

/* Those with this role. */
static void write_stops(const struct member *list, const char *key, enum stop_role role,
                        const struct field *fields)
{
    const struct problem *problem = list->problem;
    emit_open(list->out, key, '[');
    for (int i = 0; i < problem->stop_count; i++)
        if (problem->stops[i].role == role)
            field_write_object(list, NULL, fields, &problem->stops[i], &stop_defaults);
    emit_close(list->out, ']');
}

static void write_lists(struct buffer *out, const struct problem *problem)
{
    struct member list = {.out = out, .problem = problem, .indexed = rows_need_indices(problem)};
    emit_open(out, "depots", '[');
    for (int i = 0; i < problem->depot_count; i++)
        field_write_object(&list, NULL, depot_fields, &problem->depots[i], &stop_defaults.place);
    emit_close(out, ']');
    emit_open(out, "vehicles", '[');
    for (int i = 0; i < problem->vehicle_count; i++)
        field_write_object(&list, NULL, vehicle_fields, &problem->vehicles[i], &vehicle_defaults);
    emit_close(out, ']');
    write_stops(&list, "stops", ROLE_STOP, stop_fields);
    bool has_shipments = false;
    for (int i = 0; i < problem->stop_count; i++)
        has_shipments |= problem->stops[i].role != ROLE_STOP;
    if (has_shipments)
        write_stops(&list, "shipments", ROLE_PICKUP, shipment_fields);
}

static void write_objective(struct buffer *out, const struct problem *problem)
{
    static const struct objective usual;
    const struct objective *objective = &problem->objective;
    if (objective->longest_route != 0 || objective->has_change || objective->insert_only)
        field_write_object(&(struct member){.out = out, .problem = problem}, "objective",
                           objective_fields, objective, &usual);
}

static void write_parameters(struct buffer *out, const struct parameters *parameters)
{
    emit_open(out, "parameters", '{');
    emit_string(out, "algorithm", algorithm_names[parameters->algorithm]);
    for (int i = 0; i < PARAMETER_COUNT; i++)
        if (parameters->has[i])
            emit_number(out, parameter_specs[i].name, parameters->value[i]);
    if (parameters->operators) {
        emit_open(out, "operators", '[');
        for (int i = 0; i < OPERATOR_COUNT; i++)
            if (parameters->operators & 1U << i)
                emit_string(out, NULL, operator_names[i]);
        emit_close(out, ']');
    }
    emit_close(out, '}');
}

bool request_write(const struct request *request, struct buffer *out)
{
    const struct problem *problem = request->problem;
    emit_begin(out);
    emit_string(out, "name", problem->name);
    emit_raw(out, "metadata", problem->metadata);
    emit_string(out, "callback_url", request->callback_url);
    write_parameters(out, &request->parameters);
    write_lists(out, problem);
    write_relations(out, problem);
    write_objective(out, problem);
    if (problem->has_now)
        emit_exact_time(out, "now", problem, problem->now);
    write_routes(out, problem);
    write_travels(out, problem);
    emit_close(out, '}');
    return !out->failed;
}
