/* The setters of travel and of profiles. Each kind of travel has a function that makes one, or else
 * spoils the problem, and keep() then stores it or frees it. */
#include <stdlib.h>
#include <string.h>

#include "library/guards.h"

_Static_assert((int)QVRP_ROUNDING_NONE == (int)ROUNDING_NONE &&
                   (int)QVRP_ROUNDING_NEAREST == (int)ROUNDING_NEAREST &&
                   (int)QVRP_ROUNDING_TRUNCATE1 == (int)ROUNDING_TRUNCATE1,
               "roundings are stored as they come");

static struct travel euclidean(qvrp_problem *problem, qvrp_rounding rounding, double speed)
{
    if (problem->outcome.status == QVRP_OK && (unsigned)rounding > QVRP_ROUNDING_TRUNCATE1)
        spoil(problem, QVRP_INVALID, "%d is not a qvrp_rounding", (int)rounding);
    return (struct travel){.type = TRAVEL_EUCLIDEAN,
                           .rounding = (enum rounding)rounding,
                           .speed = speed,
                           .detour_factor = 1};
}

static struct travel haversine(double speed_kmh, double detour_factor)
{
    return (struct travel){
        .type = TRAVEL_HAVERSINE, .speed = speed_kmh, .detour_factor = detour_factor};
}

static double *copy_matrix(qvrp_problem *problem, int size, const double *cells)
{
    if (!cells || problem->outcome.status != QVRP_OK)
        return NULL;
    size_t count = (size_t)size * (size_t)size;
    double *copy = calloc(count + 1, sizeof *copy);
    if (!copy) {
        out_of_memory(problem);
        return NULL;
    }
    return memcpy(copy, cells, count * sizeof *copy);
}

static struct travel matrix(qvrp_problem *problem, int size, const double *distances,
                            const double *durations, const double *costs)
{
    int places = problem->model->depot_count + problem->model->stop_count;
    if (problem->outcome.status == QVRP_OK && size != places && !(problem->indexed && size > 0))
        spoil(problem, QVRP_INVALID,
              "the matrix needs %d rows, one for each depot and stop, not %d", places, size);
    struct travel travel = {.type = TRAVEL_MATRIX, .speed = 1, .detour_factor = 1, .size = size};
    travel.distances = copy_matrix(problem, size, distances);
    travel.durations = copy_matrix(problem, size, durations);
    travel.costs = copy_matrix(problem, size, costs);
    return travel;
}

/* `place` may be NULL if the problem is spoilt. */
static qvrp_status keep(qvrp_problem *problem, struct travel *place, struct travel travel)
{
    struct travel spare = travel;
    if (place && problem->outcome.status == QVRP_OK) {
        spare = *place;
        *place = travel;
    }
    free(spare.distances);
    free(spare.durations);
    free(spare.costs);
    return problem->outcome.status;
}

static qvrp_status set_travel(qvrp_problem *problem, struct travel travel)
{
    problem->travel_chosen = true;
    return keep(problem, &problem->model->travel, travel);
}

static qvrp_status add_profile(qvrp_problem *problem, const char *name, struct travel travel)
{
    struct problem *model = problem->model;
    struct profile *list = problem->outcome.status == QVRP_OK
                               ? grow(problem, model->profiles, model->profile_count, sizeof *list)
                               : NULL;
    if (!list)
        return keep(problem, NULL, travel);
    model->profiles = list;
    struct profile *profile = &list[model->profile_count++];
    *profile = (struct profile){0};
    set_text(problem, &profile->name, name);
    return keep(problem, &profile->travel, travel);
}

qvrp_status qvrp_travel_set_euclidean(qvrp_problem *problem, qvrp_rounding rounding, double speed)
{
    return set_travel(problem, euclidean(problem, rounding, speed));
}

qvrp_status qvrp_travel_set_haversine(qvrp_problem *problem, double speed_kmh, double detour_factor)
{
    return set_travel(problem, haversine(speed_kmh, detour_factor));
}

qvrp_status qvrp_travel_set_matrix(qvrp_problem *problem, int size, const double *distances,
                                   const double *durations)
{
    return set_travel(problem, matrix(problem, size, distances, durations, NULL));
}

qvrp_status qvrp_travel_set_matrix_with_costs(qvrp_problem *problem, int size,
                                              const double *distances, const double *durations,
                                              const double *costs)
{
    return set_travel(problem, matrix(problem, size, distances, durations, costs));
}

qvrp_status qvrp_profile_add_euclidean(qvrp_problem *problem, const char *name,
                                       qvrp_rounding rounding, double speed)
{
    return add_profile(problem, name, euclidean(problem, rounding, speed));
}

qvrp_status qvrp_profile_add_haversine(qvrp_problem *problem, const char *name, double speed_kmh,
                                       double detour_factor)
{
    return add_profile(problem, name, haversine(speed_kmh, detour_factor));
}

qvrp_status qvrp_profile_add_matrix(qvrp_problem *problem, const char *name, int size,
                                    const double *distances, const double *durations,
                                    const double *costs)
{
    return add_profile(problem, name, matrix(problem, size, distances, durations, costs));
}

qvrp_status qvrp_vehicle_set_profile(qvrp_problem *problem, int vehicle, int profile)
{
    if (has_vehicle(problem, vehicle) &&
        has(problem, "profile", profile, problem->model->profile_count))
        problem->model->vehicles[vehicle].profile = profile;
    return problem->outcome.status;
}

static void set_row(qvrp_problem *problem, struct place *place, int row)
{
    place->row = row;
    problem->indexed = true;
}

qvrp_status qvrp_depot_set_index(qvrp_problem *problem, int depot, int row)
{
    if (has_depot(problem, depot))
        set_row(problem, &problem->model->depots[depot], row);
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_index(qvrp_problem *problem, int stop, int row)
{
    if (has_stop(problem, stop))
        set_row(problem, &problem->model->stops[stop].place, row);
    return problem->outcome.status;
}
