#include "model/validate_travel.h"

#include <stdio.h>
#include <stdlib.h>

/* Slower than this, a duration could lose all meaning or overflow. */
#define SPEED_MIN 1e-6
#define DETOUR_FACTOR_MAX 100

static void check_matrix(struct validation *validation, struct entry entry, const char *name,
                         const double *cells, int size)
{
    int refused = 0;
    for (int from = 0; cells && from < size; from++) {
        for (int to = 0; to < size && refused < FAULTS_MAX; to++) {
            double value = cells[(size_t)from * (size_t)size + (size_t)to];
            if ((value >= 0 && value <= MEASURE_MAX) || value == INFINITY || from == to)
                continue;
            char field[64];
            snprintf(field, sizeof field, "/%s/%d/%d", name, from, to);
            rule_refuse(validation, entry, field,
                        "%s must be from 0 to %g, or null for no road, not %.15g", name,
                        MEASURE_MAX, value);
            refused++;
        }
    }
}

static void check_travel(struct validation *validation, struct entry entry,
                         const struct travel *travel, bool is_used)
{
    bool on_globe = is_used && validation->problem->geographic;
    bool on_plane = is_used && !validation->problem->geographic;
    switch (travel->type) {
    case TRAVEL_EUCLIDEAN:
        if (on_globe)
            rule_refuse(validation, entry, "/type",
                        "euclidean travel needs x and y; for lat and lon use haversine");
        rule_require_range(validation, entry, "/speed", travel->speed, SPEED_MIN, MEASURE_MAX);
        break;
    case TRAVEL_HAVERSINE:
        if (on_plane)
            rule_refuse(validation, entry, "/type",
                        "haversine travel needs lat and lon; for x and y use euclidean");
        rule_require_range(validation, entry, "/speed_kmh", travel->speed, SPEED_MIN, MEASURE_MAX);
        rule_require_range(validation, entry, "/detour_factor", travel->detour_factor, 1,
                           DETOUR_FACTOR_MAX);
        break;
    case TRAVEL_OSRM:
        if (on_plane)
            rule_refuse(validation, entry, "/type", "osrm travel needs lat and lon");
        if (is_used &&
            validation->problem->depot_count + validation->problem->stop_count > MAX_TABULATED)
            rule_refuse(validation, entry, "/type", "osrm travel takes at most %d depots and stops",
                        MAX_TABULATED);
        break;
    case TRAVEL_TSPLIB:
        if (travel->formula == TSPLIB_GEO ? on_plane : on_globe)
            rule_refuse(validation, entry, "/formula",
                        "GEO is for lat and lon, and the other formulas are for x and y");
        break;
    case TRAVEL_MATRIX:
        if (!travel->distances && !travel->durations)
            rule_refuse(validation, entry, "", "matrix travel needs distances, durations or both");
        else if (travel->size < 1)
            rule_refuse(validation, entry, travel->distances ? "/distances" : "/durations",
                        "the matrix is empty");
        check_matrix(validation, entry, "distances", travel->distances, travel->size);
        check_matrix(validation, entry, "durations", travel->durations, travel->size);
        check_matrix(validation, entry, "costs", travel->costs, travel->size);
        break;
    }
}

struct travel_needs validate_travels(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    struct travel_needs needs = {0};
    bool *used = problem_used_travels(problem);
    if (!used)
        validation->valid = faults_no_memory(validation->faults);
    for (int i = NO_PROFILE; used && i < problem->profile_count; i++) {
        bool is_own = i == NO_PROFILE;
        const struct travel *travel = is_own ? &problem->travel : &problem->profiles[i].travel;
        struct pointer list = is_own ? (struct pointer){"travel"}
                                     : pointer_with_key("profiles", problem->profiles[i].name);
        check_travel(validation, entry_of(list.text, -1), travel, used[i + 1]);
        if (!used[i + 1])
            continue;
        needs.locations |= travel->type != TRAVEL_MATRIX;
        if (travel->type == TRAVEL_MATRIX && travel->size > 0 &&
            (needs.rows == 0 || travel->size < needs.rows)) {
            needs.rows = travel->size;
            needs.profile = is_own ? NULL : problem->profiles[i].name;
        }
    }
    free(used);
    return needs;
}
