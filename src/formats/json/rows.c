/* A place has the same row in the matrices of every profile, and in those that OSRM will give. */
#include "formats/json/entries.h"
#include "formats/json/travel.h"
#include "formats/travels.h"

static bool has_matrix(const struct problem *problem)
{
    for (int p = NO_PROFILE; p < problem->profile_count; p++)
        if (travel_of(problem, p)->type == TRAVEL_MATRIX)
            return true;
    return false;
}

/* Whether vehicles use this matrix, and it has not one row for each place. */
static bool has_other_size(const struct problem *problem, int profile)
{
    const struct travel *travel = travel_of(problem, profile);
    return travel->type == TRAVEL_MATRIX && travel->size > 0 &&
           travel->size != problem->depot_count + problem->stop_count &&
           travel_is_used(problem, profile);
}

static bool check_size(const struct row_sources *sources, const struct problem *problem,
                       int profile)
{
    if (!has_other_size(problem, profile))
        return true;
    const struct travel *travel = travel_of(problem, profile);
    struct value object = profile == NO_PROFILE
                              ? *sources->travel
                              : value_member(sources->profiles, problem->profiles[profile].name);
    struct value rows = value_member(&object, travel->distances   ? "distances"
                                              : travel->durations ? "durations"
                                                                  : "costs");
    return value_fault(&rows,
                       "the matrix has %d rows, but there are %d %s; "
                       "give a row for each, or give each its index",
                       travel->size, problem->depot_count + problem->stop_count,
                       sources->shipments->text.begin ? "depots, stops and shipments' ends"
                                                      : "depots and stops");
}

static void fault_index(const struct value *place, bool matrix)
{
    struct value index = value_member(place, "index");
    if (value_has(place, "index") != matrix)
        value_fault(&index, matrix ? "index is required here, since other depots or stops have one"
                                   : "index names a row of a matrix, but the travel type has none");
}

static void fault_indices(const struct value *list, bool of_shipments, bool matrix)
{
    if (!list->text.begin)
        return;
    for (struct items i = value_items(list); items_next(&i);) {
        if (!of_shipments)
            fault_index(&i.value, matrix);
        for (int role = ROLE_PICKUP; of_shipments && role <= ROLE_DELIVERY; role++) {
            struct value end = value_member(&i.value, role_names[role]);
            end.text = scan_member(i.value.text, end.key);
            if (end.text.begin)
                fault_index(&end, matrix);
        }
    }
}

bool rows_check(const struct row_sources *sources, const struct problem *problem)
{
    if (sources->index_count == 0) {
        bool ok = true;
        for (int p = NO_PROFILE; p < problem->profile_count; p++)
            ok &= check_size(sources, problem, p);
        return ok;
    }
    bool matrix = has_matrix(problem);
    if (matrix && sources->index_count == problem->depot_count + problem->stop_count)
        return true;
    fault_indices(sources->depots, false, matrix);
    fault_indices(sources->stops, false, matrix);
    fault_indices(sources->shipments, true, matrix);
    return false;
}

bool rows_need_indices(const struct problem *problem)
{
    bool needed = false;
    for (int p = NO_PROFILE; p < problem->profile_count; p++)
        needed |= has_other_size(problem, p);
    int row = 0;
    for (int i = 0; i < problem->depot_count; i++)
        needed |= problem->depots[i].row != row++;
    const struct stop *end = problem->stops + problem->stop_count;
    for (const struct stop *stop = problem->stops; stop < end; stop++)
        if (stop->role == ROLE_STOP)
            needed |= stop->place.row != row++;
    for (const struct stop *stop = problem->stops; stop < end; stop++) {
        if (stop->role == ROLE_PICKUP) {
            needed |= stop->place.row != row || problem->stops[stop->partner].place.row != row + 1;
            row += 2;
        }
    }
    return needed && has_matrix(problem);
}
