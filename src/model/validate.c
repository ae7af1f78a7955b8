/* What must hold of a problem whatever format it came in: its places and ids, and the
 * fields of each rule. Everything is tried, so that the user hears of all the faults at once. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/rules/rules.h"
#include "model/validate_travel.h"

#define SPEED_FACTOR_MIN 1e-3
#define SPEED_FACTOR_MAX 1e3

struct listed_id {
    const char *text;
    struct entry entry;
    int order;
};

static void check_location(struct validation *validation, struct entry entry, struct location at,
                           bool is_needed)
{
    if (!at.known) {
        if (is_needed)
            rule_refuse(validation, entry, "/location", "a location is needed unless %s",
                        validation->problem->profile_count > 0
                            ? "every vehicle's profile or travel is a matrix"
                            : "travel is a matrix");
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
                        const struct place *place, const struct travel_needs *needs)
{
    check_location(validation, entry, place->location, needs->locations);
    if (needs->rows > 0 && (place->row < 0 || place->row >= needs->rows))
        rule_refuse(validation, entry, "/index",
                    "row %d is outside the matrix%s%s%s, whose rows are 0 to %d", place->row,
                    needs->profile ? " of the profile \"" : "",
                    needs->profile ? needs->profile : "", needs->profile ? "\"" : "",
                    needs->rows - 1);
}

static void check_depots(struct validation *validation, const struct travel_needs *needs)
{
    const struct problem *problem = validation->problem;
    bool is_needed = problem->vehicle_count == 0;
    for (int i = 0; i < problem->vehicle_count; i++)
        is_needed |=
            problem->vehicles[i].start != START_OPEN || problem->vehicles[i].end != END_OPEN;
    if (is_needed && problem->depot_count < 1)
        rule_refuse(validation, entry_of("depots", -1), "", "there must be at least one depot");
    for (int i = 0; i < problem->depot_count; i++)
        check_place(validation, entry_of("depots", i), &problem->depots[i], needs);
}

static void check_costs(struct validation *validation, struct entry entry,
                        const struct vehicle *vehicle)
{
    rule_require_range(validation, entry, "/fixed_cost", vehicle->fixed_cost, 0, MEASURE_MAX);
    rule_require_range(validation, entry, "/cost_per_distance", vehicle->cost_per_distance, 0,
                       RATE_MAX);
    rule_require_range(validation, entry, "/cost_per_duration", vehicle->cost_per_duration, 0,
                       RATE_MAX);
    rule_require_range(validation, entry, "/cost_per_travel_time", vehicle->cost_per_travel_time, 0,
                       RATE_MAX);
    rule_require_range(validation, entry, "/cost_per_service_time", vehicle->cost_per_service_time,
                       0, RATE_MAX);
    rule_require_range(validation, entry, "/overtime/after", vehicle->overtime.after, 0,
                       MEASURE_MAX);
    rule_require_range(validation, entry, "/overtime/cost", vehicle->overtime.cost, 0, RATE_MAX);
}

static void check_make(struct validation *validation, struct entry entry,
                       const struct vehicle *vehicle)
{
    rule_require_range(validation, entry, "/speed_factor", vehicle->speed_factor, SPEED_FACTOR_MIN,
                       SPEED_FACTOR_MAX);
    if (vehicle->profile < NO_PROFILE || vehicle->profile >= validation->problem->profile_count)
        rule_refuse(validation, entry, "/profile", "profile must be one of the profiles");
    if (vehicle->type && !vehicle->type[0])
        rule_refuse(validation, entry, "/type", "type cannot be empty");
}

static void check_vehicles(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    if (problem->vehicle_count < 1)
        rule_refuse(validation, entry_of("vehicles", -1), "", "there must be at least one vehicle");
    for (int i = 0; i < problem->vehicle_count; i++) {
        struct entry entry = entry_of("vehicles", i);
        rules_validate_vehicle(validation, entry, &problem->vehicles[i]);
        check_costs(validation, entry, &problem->vehicles[i]);
        check_make(validation, entry, &problem->vehicles[i]);
    }
}

static void check_typed_times(struct validation *validation, struct entry entry, const char *field,
                              const struct typed_times *times)
{
    for (const struct typed_time *each = times->list;
         times->count > 0 && each < times->list + times->count; each++)
        if (!(each->time >= 0 && each->time <= MEASURE_MAX))
            rule_refuse(validation, entry, pointer_with_key(field, each->type).text,
                        "a time in %s must be from 0 to %g, not %.15g", field + 1, MEASURE_MAX,
                        each->time);
}

static void check_stop(struct validation *validation, struct entry entry, const struct stop *stop)
{
    struct entry whole = entry_of(entry.list, entry.index);
    rule_require_range(validation, entry, "/service", stop->service, 0, MEASURE_MAX);
    rule_require_range(validation, entry, "/setup", stop->setup, 0, MEASURE_MAX);
    check_typed_times(validation, entry, "/service_by_type", &stop->service_by_type);
    check_typed_times(validation, entry, "/setup_by_type", &stop->setup_by_type);
    if (stop->role != ROLE_DELIVERY) {
        rule_require_range(validation, whole, "/priority", stop->priority, 0, MAX_PRIORITY);
        rule_require_range(validation, whole, "/penalty", stop->penalty, 0, MEASURE_MAX);
    }
    rules_validate_stop(validation, entry, stop);
}

static void check_objective(struct validation *validation)
{
    const struct objective *objective = &validation->problem->objective;
    struct entry entry = entry_of("objective", -1);
    rule_require_range(validation, entry, "/longest_route", objective->longest_route, 0, RATE_MAX);
    rule_require_range(validation, entry, "/change", objective->change, 0, MEASURE_MAX);
}

static int by_text_then_order(const void *left, const void *right)
{
    const struct listed_id *a = left;
    const struct listed_id *b = right;
    int order = strcmp(a->text, b->text);
    return order != 0 ? order : a->order - b->order;
}

/* Sorting, unlike hashing, is quick whatever the ids are. */
static void check_ids(struct validation *validation, struct listed_id *ids, int count)
{
    int named = 0;
    for (int i = 0; i < count; i++) {
        if (ids[i].text && ids[i].text[0])
            ids[named++] = ids[i];
        else
            rule_refuse(validation, ids[i].entry, "/id", "an id is needed, and cannot be empty");
    }
    qsort(ids, (size_t)named, sizeof *ids, by_text_then_order);
    for (int i = 1, original = 0; i < named; i++) {
        if (strcmp(ids[i].text, ids[original].text) != 0)
            original = i;
        else
            rule_refuse(validation, ids[i].entry, "/id", "%s already has the id \"%s\"",
                        entry_pointer(ids[original].entry, "").text, ids[i].text);
    }
}

/* `indices` are the stops' in their lists, and `ids` has room for any list. */
static void check_lists_of_ids(struct validation *validation, const int *indices,
                               struct listed_id *ids)
{
    const struct problem *problem = validation->problem;
    for (int i = 0; i < problem->depot_count; i++)
        ids[i] = (struct listed_id){problem->depots[i].id.text, entry_of("depots", i), i};
    check_ids(validation, ids, problem->depot_count);
    for (int i = 0; i < problem->vehicle_count; i++)
        ids[i] = (struct listed_id){problem->vehicles[i].id.text, entry_of("vehicles", i), i};
    check_ids(validation, ids, problem->vehicle_count);
    int count = 0;
    for (int i = 0; i < problem->stop_count; i++) {
        const struct stop *stop = &problem->stops[i];
        struct entry entry = entry_of(entry_of_stop(stop, 0).list, indices[i]);
        if (stop->role != ROLE_DELIVERY)
            ids[count++] = (struct listed_id){stop->place.id.text, entry, i};
    }
    check_ids(validation, ids, count);
}

static void check_problem(struct validation *validation, const int *indices, struct listed_id *ids)
{
    const struct problem *problem = validation->problem;
    struct travel_needs needs = validate_travels(validation);
    check_depots(validation, &needs);
    check_vehicles(validation);
    for (int i = 0; i < problem->stop_count; i++) {
        struct entry entry = entry_of_stop(&problem->stops[i], indices[i]);
        check_place(validation, entry, &problem->stops[i].place, &needs);
        check_stop(validation, entry, &problem->stops[i]);
    }
    check_objective(validation);
    rules_validate_problem(validation);
    check_lists_of_ids(validation, indices, ids);
}

bool problem_validate(const struct problem *problem, struct faults *faults)
{
    struct validation validation = {.problem = problem, .faults = faults, .valid = true};
    size_t room = (size_t)problem->depot_count + (size_t)problem->vehicle_count +
                  (size_t)problem->stop_count + 1;
    int *indices = problem_list_indices(problem);
    struct listed_id *ids = calloc(room, sizeof *ids);
    if (indices && ids)
        check_problem(&validation, indices, ids);
    else
        validation.valid = faults_no_memory(faults);
    free(indices);
    free(ids);
    return validation.valid && (!problem->routes || problem_validate_routes(problem, faults));
}
