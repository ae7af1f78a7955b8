/* A request as JSON: the mirror of read_json.c, with every number exact. */
#include "formats/json/emit.h"
#include "formats/json/entries.h"
#include "formats/readers.h"

/* Whether the matrix's rows are anything but the depots and then the stops. */
static bool needs_indices(const struct problem *problem)
{
    if (problem->travel.type != TRAVEL_MATRIX)
        return false;
    bool needed = problem->travel.size != problem->depot_count + problem->stop_count;
    for (int i = 0; i < problem->depot_count; i++)
        needed |= problem->depots[i].row != i;
    for (int i = 0; i < problem->stop_count; i++)
        needed |= problem->stops[i].place.row != problem->depot_count + i;
    return needed;
}

static void write_routes(struct buffer *out, const struct problem *problem, const struct plan *plan)
{
    emit_open(out, "routes", '[');
    for (const struct plan_route *route = plan->routes; route < plan->routes + plan->route_count;
         route++) {
        emit_open(out, NULL, '{');
        emit_id(out, "vehicle", &problem->vehicles[route->vehicle].id);
        if (route->locked != 0)
            emit_number(out, "locked", route->locked);
        emit_open(out, "stops", '[');
        for (int i = 0; i < route->length; i++)
            emit_id(out, NULL, &problem->stops[plan->visits[route->first + i]].place.id);
        emit_close(out, ']');
        emit_close(out, '}');
    }
    emit_close(out, ']');
}

/* `usual` is an entry with every default. */
static void write_list(struct member list, const struct field *fields, const void *entries,
                       size_t entry_size, int count, const void *usual)
{
    emit_open(list.out, list.key, '[');
    for (int i = 0; i < count; i++) {
        struct member member = list;
        member.entry = (const char *)entries + (size_t)i * entry_size;
        emit_open(list.out, NULL, '{');
        for (const struct field *field = fields; field->name; field++) {
            member.key = field->name;
            member.usual = (const char *)usual + field->offset;
            field->write(&member, (const char *)member.entry + field->offset);
        }
        emit_close(list.out, '}');
    }
    emit_close(list.out, ']');
}

static void write_lists(struct buffer *out, const struct problem *problem)
{
    static const struct stop stop_defaults;
    struct member list = {.out = out, .problem = problem, .indexed = needs_indices(problem)};
    list.key = "depots";
    write_list(list, depot_fields, problem->depots, sizeof *problem->depots, problem->depot_count,
               &stop_defaults.place);
    list.key = "vehicles";
    write_list(list, vehicle_fields, problem->vehicles, sizeof *problem->vehicles,
               problem->vehicle_count, &vehicle_defaults);
    list.key = "stops";
    write_list(list, stop_fields, problem->stops, sizeof *problem->stops, problem->stop_count,
               &stop_defaults);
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
    if (problem->routes)
        write_routes(out, problem, problem->routes);
    write_travel(out, problem);
    emit_close(out, '}');
    return !out->failed;
}
