/* A request as JSON: the mirror of read_json.c, with every number exact. */
#include <math.h>

#include "formats/json/emit.h"
#include "formats/readers.h"
#include "formats/vrplib/tsplib.h"
#include "model/times.h"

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

static void write_window(struct buffer *out, const char *key, const struct problem *problem,
                         struct window window)
{
    emit_open(out, key, '[');
    for (int i = 0; i < 2; i++) {
        double time = i ? window.latest : window.earliest;
        if (problem->time_form == TIME_NUMBER || isinf(time))
            emit_number(out, NULL, time);
        else
            emit_string(out, NULL, time_in_full(problem, time).text);
    }
    emit_close(out, ']');
}

static void write_skills(struct buffer *out, const struct problem *problem,
                         const struct skills *skills)
{
    if (skills->count == 0)
        return;
    emit_open(out, "skills", '[');
    for (int i = 0; i < skills->count; i++)
        emit_string(out, NULL, problem->skills[skills->list[i]]);
    emit_close(out, ']');
}

static void write_unless(struct buffer *out, const char *key, double number, double usual)
{
    if (number != usual)
        emit_number(out, key, number);
}

static void write_stop_terms(struct buffer *out, const struct problem *problem,
                             const struct stop *stop)
{
    emit_amounts(out, "demand", problem, stop->demand);
    bool has_pickup = false;
    for (int d = 0; d < problem->dimensions; d++)
        has_pickup |= stop->pickup[d] > 0;
    if (has_pickup)
        emit_amounts(out, "pickup", problem, stop->pickup);
    write_unless(out, "service", stop->service, 0);
    write_unless(out, "priority", stop->priority, 0);
    write_skills(out, problem, &stop->skills);
    if (stop->window_count == 0)
        return;
    emit_open(out, "time_windows", '[');
    for (int i = 0; i < stop->window_count; i++)
        write_window(out, NULL, problem, stop->windows[i]);
    emit_close(out, ']');
}

static void write_routes(struct buffer *out, const struct problem *problem, const struct plan *plan)
{
    emit_open(out, "routes", '[');
    for (const struct plan_route *route = plan->routes; route < plan->routes + plan->route_count;
         route++) {
        emit_open(out, NULL, '{');
        emit_id(out, "vehicle", &problem->vehicles[route->vehicle].id);
        write_unless(out, "locked", route->locked, 0);
        emit_open(out, "stops", '[');
        for (int i = 0; i < route->length; i++)
            emit_id(out, NULL, &problem->stops[plan->visits[route->first + i]].place.id);
        emit_close(out, ']');
        emit_close(out, '}');
    }
    emit_close(out, ']');
}

static void write_vehicle(struct buffer *out, const struct problem *problem,
                          const struct vehicle *vehicle)
{
    emit_open(out, NULL, '{');
    emit_id(out, "id", &vehicle->id);
    if (vehicle->count == COUNT_UNLIMITED)
        emit_string(out, "count", "unlimited");
    else
        emit_number(out, "count", vehicle->count);
    emit_amounts(out, "capacity", problem, vehicle->capacity);
    if (vehicle->start != 0)
        emit_id(out, "start", &problem->depots[vehicle->start].id);
    if (vehicle->end == END_OPEN)
        emit_string(out, "end", "open");
    else if (vehicle->end != vehicle->start)
        emit_id(out, "end", &problem->depots[vehicle->end].id);
    /* A shift from midnight may be all that gives the request its form of time. */
    if (vehicle->shift.earliest > 0 || isfinite(vehicle->shift.latest) ||
        problem->time_form != TIME_NUMBER)
        write_window(out, "shift", problem, vehicle->shift);
    write_skills(out, problem, &vehicle->skills);
    write_unless(out, "max_duration", vehicle->max_duration, INFINITY);
    write_unless(out, "max_distance", vehicle->max_distance, INFINITY);
    write_unless(out, "max_stops", vehicle->max_stops, COUNT_UNLIMITED);
    write_unless(out, "fixed_cost", vehicle->fixed_cost, 0);
    write_unless(out, "cost_per_distance", vehicle->cost_per_distance, 1);
    write_unless(out, "cost_per_duration", vehicle->cost_per_duration, 0);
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
        write_vehicle(out, problem, &problem->vehicles[i]);
    emit_close(out, ']');
    emit_open(out, "stops", '[');
    for (int i = 0; i < problem->stop_count; i++) {
        const struct stop *stop = &problem->stops[i];
        emit_open(out, NULL, '{');
        write_place(out, &stop->place, problem->geographic, indexed);
        write_stop_terms(out, problem, stop);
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
    case TRAVEL_OSRM:
        emit_string(out, "profile", travel->profile);
        emit_raw(out, "geometry", travel->geometry ? "true" : "false");
        break;
    case TRAVEL_TSPLIB:
        emit_string(out, "formula", weight_type_names[WEIGHT_CEIL_2D + travel->formula]);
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
    emit_string(out, "callback_url", request->callback_url);
    write_parameters(out, &request->parameters);
    write_lists(out, problem);
    if (problem->routes)
        write_routes(out, problem, problem->routes);
    write_travel(out, &problem->travel);
    emit_close(out, '}');
    return !out->failed;
}
