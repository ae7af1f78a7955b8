/* A request as JSON: the mirror of read_json.c, with every number exact. */
#include "formats/emit.h"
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

static void write_place(struct buffer *out, const struct place *place, bool geographic,
                        bool indexed)
{
    const struct location *location = &place->location;
    emit_id(out, "id", &place->id);
    if (location->known) {
        emit_open(out, "location", '{');
        emit_number(out, geographic ? "lat" : "x", geographic ? location->y : location->x);
        emit_number(out, geographic ? "lon" : "y", geographic ? location->x : location->y);
        emit_close(out, '}');
    }
    if (indexed)
        emit_number(out, "index", place->row);
}

static void write_vehicle(struct buffer *out, const struct vehicle *vehicle)
{
    emit_open(out, NULL, '{');
    emit_id(out, "id", &vehicle->id);
    if (vehicle->count == COUNT_UNLIMITED)
        emit_string(out, "count", "unlimited");
    else
        emit_number(out, "count", vehicle->count);
    emit_amount(out, "capacity", vehicle->capacity[0]);
    emit_raw(out, "metadata", vehicle->metadata);
    emit_close(out, '}');
}

static void write_lists(struct buffer *out, const struct problem *problem)
{
    bool indexed = needs_indices(problem);
    emit_open(out, "depots", '[');
    for (int i = 0; i < problem->depot_count; i++) {
        emit_open(out, NULL, '{');
        write_place(out, &problem->depots[i], problem->geographic, indexed);
        emit_close(out, '}');
    }
    emit_close(out, ']');
    emit_open(out, "vehicles", '[');
    for (int i = 0; i < problem->vehicle_count; i++)
        write_vehicle(out, &problem->vehicles[i]);
    emit_close(out, ']');
    emit_open(out, "stops", '[');
    for (int i = 0; i < problem->stop_count; i++) {
        const struct stop *stop = &problem->stops[i];
        emit_open(out, NULL, '{');
        write_place(out, &stop->place, problem->geographic, indexed);
        emit_amount(out, "demand", stop->demand[0]);
        emit_raw(out, "metadata", stop->metadata);
        emit_close(out, '}');
    }
    emit_close(out, ']');
}

static void write_matrix(struct buffer *out, const char *key, const double *cells, int size)
{
    if (!cells)
        return;
    emit_open(out, key, '[');
    for (int row = 0; row < size && !out->failed; row++) {
        emit_open(out, NULL, '[');
        for (int column = 0; column < size; column++)
            emit_number(out, NULL, *cells++);
        emit_close(out, ']');
    }
    emit_close(out, ']');
}

static void write_travel(struct buffer *out, const struct travel *travel)
{
    emit_open(out, "travel", '{');
    emit_string(out, "type", travel_type_names[travel->type]);
    switch (travel->type) {
    case TRAVEL_EUCLIDEAN:
        emit_string(out, "rounding", rounding_names[travel->rounding]);
        emit_number(out, "speed", travel->speed);
        break;
    case TRAVEL_HAVERSINE:
        emit_number(out, "speed_kmh", travel->speed);
        emit_number(out, "detour_factor", travel->detour_factor);
        break;
    case TRAVEL_MATRIX:
        write_matrix(out, "distances", travel->distances, travel->size);
        write_matrix(out, "durations", travel->durations, travel->size);
        break;
    }
    emit_close(out, '}');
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
    write_parameters(out, &request->parameters);
    write_lists(out, problem);
    write_travel(out, &problem->travel);
    emit_close(out, '}');
    return !out->failed;
}
