/* What must hold of a problem whatever format it came in: its places, travel and ids, and the
 * fields of each rule. Everything is tried, so that the user hears of all the faults at once. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/rules/rules.h"

/* Slower than this, a duration could lose all meaning or overflow. */
#define SPEED_MIN 1e-6
#define DETOUR_FACTOR_MAX 100
#define RATE_MAX 1e6

struct listed_id {
    const char *text;
    int index;
};

static const struct entry travel_entry = {"travel", -1};

static void check_location(struct validation *validation, struct entry entry, struct location at)
{
    if (!at.known) {
        if (validation->problem->travel.type != TRAVEL_MATRIX)
            rule_refuse(validation, entry, "/location",
                        "a location is needed unless travel is a matrix");
    } else if (!validation->problem->geographic) {
        rule_require_range(validation, entry, "/location/x", at.x, -MEASURE_MAX, MEASURE_MAX);
        rule_require_range(validation, entry, "/location/y", at.y, -MEASURE_MAX, MEASURE_MAX);
    } else if (fabs(at.y) > 90 && fabs(at.y) <= 180 && fabs(at.x) <= 180) {
        rule_refuse(validation, entry, "/location/lat",
                    "lat must be from -90 to 90, not %.15g; are lat and lon swapped?", at.y);
    } else {
        rule_require_range(validation, entry, "/location/lat", at.y, -90, 90);
        rule_require_range(validation, entry, "/location/lon", at.x, -180, 180);
    }
}

static void check_place(struct validation *validation, struct entry entry,
                        const struct place *place)
{
    const struct travel *travel = &validation->problem->travel;
    check_location(validation, entry, place->location);
    if (travel->type == TRAVEL_MATRIX && travel->size > 0 &&
        (place->row < 0 || place->row >= travel->size))
        rule_refuse(validation, entry, "/index",
                    "row %d is outside the matrix, whose rows are 0 to %d", place->row,
                    travel->size - 1);
}

static void check_depots(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    if (problem->depot_count < 1)
        rule_refuse(validation, (struct entry){"depots", -1}, "",
                    "there must be at least one depot");
    for (int i = 0; i < problem->depot_count; i++)
        check_place(validation, (struct entry){"depots", i}, &problem->depots[i]);
}

static void check_costs(struct validation *validation, struct entry entry,
                        const struct vehicle *vehicle)
{
    rule_require_range(validation, entry, "/fixed_cost", vehicle->fixed_cost, 0, MEASURE_MAX);
    rule_require_range(validation, entry, "/cost_per_distance", vehicle->cost_per_distance, 0,
                       RATE_MAX);
    rule_require_range(validation, entry, "/cost_per_duration", vehicle->cost_per_duration, 0,
                       RATE_MAX);
}

static void check_vehicles(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    if (problem->vehicle_count < 1)
        rule_refuse(validation, (struct entry){"vehicles", -1}, "",
                    "there must be at least one vehicle");
    for (int i = 0; i < problem->vehicle_count; i++) {
        struct entry entry = {"vehicles", i};
        rules_validate_vehicle(validation, entry, &problem->vehicles[i]);
        check_costs(validation, entry, &problem->vehicles[i]);
    }
}

static void check_stops(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    for (int i = 0; i < problem->stop_count; i++) {
        struct entry entry = {"stops", i};
        const struct stop *stop = &problem->stops[i];
        check_place(validation, entry, &stop->place);
        rule_require_range(validation, entry, "/service", stop->service, 0, MEASURE_MAX);
        rule_require_range(validation, entry, "/priority", stop->priority, 0, MAX_PRIORITY);
        rules_validate_stop(validation, entry, stop);
    }
}

static int by_text_then_index(const void *left, const void *right)
{
    const struct listed_id *a = left;
    const struct listed_id *b = right;
    int order = strcmp(a->text, b->text);
    return order != 0 ? order : a->index - b->index;
}

/* `first` is the id of the list's first entry, and `stride` the size of an entry. Sorting, unlike
 * hashing, is quick whatever the ids are. */
static void check_ids(struct validation *validation, const char *list, const struct id *first,
                      size_t stride, int count)
{
    struct listed_id *ids = calloc((size_t)count + 1, sizeof *ids);
    if (!ids) {
        validation->valid = faults_no_memory(validation->faults);
        return;
    }
    int named = 0;
    for (int i = 0; i < count; i++) {
        const struct id *id = (const void *)((const char *)first + (size_t)i * stride);
        if (id->text && id->text[0])
            ids[named++] = (struct listed_id){id->text, i};
        else
            rule_refuse(validation, (struct entry){list, i}, "/id",
                        "an id is needed, and cannot be empty");
    }
    qsort(ids, (size_t)named, sizeof *ids, by_text_then_index);
    for (int i = 1, original = 0; i < named; i++) {
        if (strcmp(ids[i].text, ids[original].text) != 0)
            original = i;
        else
            rule_refuse(validation, (struct entry){list, ids[i].index}, "/id",
                        "/%s/%d already has the id \"%s\"", list, ids[original].index, ids[i].text);
    }
    free(ids);
}

static void check_matrix(struct validation *validation, const char *name, const double *cells)
{
    int size = validation->problem->travel.size;
    int refused = 0;
    for (int from = 0; cells && from < size; from++) {
        for (int to = 0; to < size && refused < FAULTS_MAX; to++) {
            double value = cells[(size_t)from * (size_t)size + (size_t)to];
            if ((value >= 0 && value <= MEASURE_MAX) || value == INFINITY || from == to)
                continue;
            char field[64];
            snprintf(field, sizeof field, "/%s/%d/%d", name, from, to);
            rule_refuse(validation, travel_entry, field,
                        "%s must be from 0 to %g, or null for no road, not %.15g", name,
                        MEASURE_MAX, value);
            refused++;
        }
    }
}

static void check_travel(struct validation *validation)
{
    const struct travel *travel = &validation->problem->travel;
    switch (travel->type) {
    case TRAVEL_EUCLIDEAN:
        if (validation->problem->geographic)
            rule_refuse(validation, travel_entry, "/type",
                        "euclidean travel needs x and y; for lat and lon use haversine");
        rule_require_range(validation, travel_entry, "/speed", travel->speed, SPEED_MIN,
                           MEASURE_MAX);
        break;
    case TRAVEL_HAVERSINE:
        if (!validation->problem->geographic)
            rule_refuse(validation, travel_entry, "/type",
                        "haversine travel needs lat and lon; for x and y use euclidean");
        rule_require_range(validation, travel_entry, "/speed_kmh", travel->speed, SPEED_MIN,
                           MEASURE_MAX);
        rule_require_range(validation, travel_entry, "/detour_factor", travel->detour_factor, 1,
                           DETOUR_FACTOR_MAX);
        break;
    case TRAVEL_OSRM:
        if (!validation->problem->geographic)
            rule_refuse(validation, travel_entry, "/type", "osrm travel needs lat and lon");
        if (validation->problem->depot_count + validation->problem->stop_count > MAX_TABULATED)
            rule_refuse(validation, travel_entry, "/type",
                        "osrm travel takes at most %d depots and stops", MAX_TABULATED);
        break;
    case TRAVEL_TSPLIB:
        if (validation->problem->geographic != (travel->formula == TSPLIB_GEO))
            rule_refuse(validation, travel_entry, "/formula",
                        "GEO is for lat and lon, and the other formulas are for x and y");
        break;
    case TRAVEL_MATRIX:
        if (!travel->distances && !travel->durations)
            rule_refuse(validation, travel_entry, "",
                        "matrix travel needs distances, durations or both");
        else if (travel->size < 1)
            rule_refuse(validation, travel_entry, travel->distances ? "/distances" : "/durations",
                        "the matrix is empty");
        check_matrix(validation, "distances", travel->distances);
        check_matrix(validation, "durations", travel->durations);
        break;
    }
}

bool problem_validate(const struct problem *problem, struct faults *faults)
{
    struct validation validation = {.problem = problem, .faults = faults, .valid = true};
    check_travel(&validation);
    check_depots(&validation);
    check_vehicles(&validation);
    check_stops(&validation);
    rules_validate_problem(&validation);
    check_ids(&validation, "depots", &problem->depots->id, sizeof *problem->depots,
              problem->depot_count);
    check_ids(&validation, "vehicles", &problem->vehicles->id, sizeof *problem->vehicles,
              problem->vehicle_count);
    check_ids(&validation, "stops", &problem->stops->place.id, sizeof *problem->stops,
              problem->stop_count);
    return validation.valid;
}
