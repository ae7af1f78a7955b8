/* Building a problem through qvrp.h. The setters refuse only what cannot be stored, and
 * problem_validate judges the rest when it is solved. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "library/guards.h"

_Static_assert(QVRP_UNLIMITED == COUNT_UNLIMITED, "counts are stored as they come");
_Static_assert((int)QVRP_ROUNDING_NONE == (int)ROUNDING_NONE &&
                   (int)QVRP_ROUNDING_NEAREST == (int)ROUNDING_NEAREST &&
                   (int)QVRP_ROUNDING_TRUNCATE1 == (int)ROUNDING_TRUNCATE1,
               "roundings are stored as they come");

static bool number_id(struct id *id, int number)
{
    char digits[16];
    snprintf(digits, sizeof digits, "%d", number);
    *id = (struct id){.text = strdup(digits), .is_integer = true};
    return id->text != NULL;
}

static bool number_ids(struct problem *model)
{
    bool done = true;
    for (int i = 0; done && i < model->depot_count; i++)
        done = number_id(&model->depots[i].id, i);
    for (int i = 0; done && i < model->vehicle_count; i++)
        done = number_id(&model->vehicles[i].id, i);
    for (int i = 0; done && i < model->stop_count; i++)
        done = number_id(&model->stops[i].place.id, i);
    return done;
}

qvrp_problem *qvrp_problem_new(int depots, int vehicles, int stops)
{
    if (depots < 0 || vehicles < 0 || stops < 0 || stops > INT32_MAX - depots)
        return NULL;
    qvrp_problem *problem = calloc(1, sizeof *problem);
    if (!problem)
        return NULL;
    problem->model = problem_new(depots, vehicles, stops);
    if (problem->model && number_ids(problem->model))
        return problem;
    qvrp_problem_free(problem);
    return NULL;
}

void qvrp_problem_free(qvrp_problem *problem)
{
    if (problem)
        problem_free(problem->model);
    free(problem);
}

const char *qvrp_problem_error(const qvrp_problem *problem)
{
    return problem->outcome.text;
}

static qvrp_status set_id(qvrp_problem *problem, struct id *id, const char *text)
{
    char *copy = strdup(text);
    if (!copy)
        return out_of_memory(problem);
    free(id->text);
    *id = (struct id){.text = copy};
    return QVRP_OK;
}

qvrp_status qvrp_depot_set_id(qvrp_problem *problem, int depot, const char *id)
{
    if (!has_depot(problem, depot))
        return problem->outcome.status;
    return set_id(problem, &problem->model->depots[depot].id, id);
}

qvrp_status qvrp_vehicle_set_id(qvrp_problem *problem, int vehicle, const char *id)
{
    if (!has_vehicle(problem, vehicle))
        return problem->outcome.status;
    return set_id(problem, &problem->model->vehicles[vehicle].id, id);
}

qvrp_status qvrp_stop_set_id(qvrp_problem *problem, int stop, const char *id)
{
    if (!has_stop(problem, stop))
        return problem->outcome.status;
    return set_id(problem, &problem->model->stops[stop].place.id, id);
}

static qvrp_status locate(qvrp_problem *problem, struct place *place, bool geographic, double x,
                          double y)
{
    struct problem *model = problem->model;
    if (problem->located && model->geographic != geographic)
        return spoil(problem, QVRP_INVALID, "a problem cannot mix lat and lon with x and y");
    if (geographic && !problem->travel_chosen) {
        model->travel.type = TRAVEL_HAVERSINE;
        model->travel.speed = DEFAULT_SPEED_KMH;
    }
    problem->located = true;
    model->geographic = geographic;
    place->location = (struct location){.known = true, .x = x, .y = y};
    return QVRP_OK;
}

qvrp_status qvrp_depot_set_xy(qvrp_problem *problem, int depot, double x, double y)
{
    if (!has_depot(problem, depot))
        return problem->outcome.status;
    return locate(problem, &problem->model->depots[depot], false, x, y);
}

qvrp_status qvrp_depot_set_lat_lon(qvrp_problem *problem, int depot, double lat, double lon)
{
    if (!has_depot(problem, depot))
        return problem->outcome.status;
    return locate(problem, &problem->model->depots[depot], true, lon, lat);
}

qvrp_status qvrp_stop_set_xy(qvrp_problem *problem, int stop, double x, double y)
{
    if (!has_stop(problem, stop))
        return problem->outcome.status;
    return locate(problem, &problem->model->stops[stop].place, false, x, y);
}

qvrp_status qvrp_stop_set_lat_lon(qvrp_problem *problem, int stop, double lat, double lon)
{
    if (!has_stop(problem, stop))
        return problem->outcome.status;
    return locate(problem, &problem->model->stops[stop].place, true, lon, lat);
}

qvrp_status qvrp_vehicle_set_count(qvrp_problem *problem, int vehicle, int count)
{
    if (has_vehicle(problem, vehicle))
        problem->model->vehicles[vehicle].count = count;
    return problem->outcome.status;
}

/* The whole part is scaled as an integer: in a double, large amounts would lose their last units.
 */
static qvrp_status set_amount(qvrp_problem *problem, const char *what, int index, int64_t *amounts,
                              int dimension, double amount)
{
    if (!has(problem, "dimension", dimension, problem->model->dimensions))
        return problem->outcome.status;
    if (!(amount >= 0 && amount <= AMOUNT_MAX))
        return spoil(problem, QVRP_INVALID, "the %s %d must be from 0 to %g, not %.15g", what,
                     index, AMOUNT_MAX, amount);
    double whole = floor(amount);
    amounts[dimension] = (int64_t)whole * AMOUNT_SCALE + llround((amount - whole) * AMOUNT_SCALE);
    return QVRP_OK;
}

qvrp_status qvrp_vehicle_set_capacity(qvrp_problem *problem, int vehicle, int dimension,
                                      double amount)
{
    if (!has_vehicle(problem, vehicle))
        return problem->outcome.status;
    return set_amount(problem, "capacity of vehicle", vehicle,
                      problem->model->vehicles[vehicle].capacity, dimension, amount);
}

qvrp_status qvrp_stop_set_demand(qvrp_problem *problem, int stop, int dimension, double amount)
{
    if (!has_stop(problem, stop))
        return problem->outcome.status;
    return set_amount(problem, "demand of stop", stop, problem->model->stops[stop].demand,
                      dimension, amount);
}

qvrp_status qvrp_stop_set_pickup(qvrp_problem *problem, int stop, int dimension, double amount)
{
    if (!has_stop(problem, stop))
        return problem->outcome.status;
    return set_amount(problem, "pickup of stop", stop, problem->model->stops[stop].pickup,
                      dimension, amount);
}

qvrp_status qvrp_problem_set_dimensions(qvrp_problem *problem, int dimensions)
{
    if (problem->outcome.status != QVRP_OK)
        return problem->outcome.status;
    if (dimensions < problem->model->dimensions || dimensions > MAX_DIMENSIONS)
        return spoil(problem, QVRP_INVALID, "the dimensions must be from %d to %d, not %d",
                     problem->model->dimensions, MAX_DIMENSIONS, dimensions);
    problem->model->dimensions = dimensions;
    return QVRP_OK;
}

/* Takes over the travel's matrices. */
static qvrp_status set_travel(qvrp_problem *problem, struct travel travel)
{
    free(problem->model->travel.distances);
    free(problem->model->travel.durations);
    problem->model->travel = travel;
    problem->travel_chosen = true;
    return problem->outcome.status;
}

qvrp_status qvrp_travel_set_euclidean(qvrp_problem *problem, qvrp_rounding rounding, double speed)
{
    if (problem->outcome.status != QVRP_OK)
        return problem->outcome.status;
    if ((unsigned)rounding > QVRP_ROUNDING_TRUNCATE1)
        return spoil(problem, QVRP_INVALID, "%d is not a qvrp_rounding", (int)rounding);
    return set_travel(problem, (struct travel){.type = TRAVEL_EUCLIDEAN,
                                               .rounding = (enum rounding)rounding,
                                               .speed = speed,
                                               .detour_factor = 1});
}

qvrp_status qvrp_travel_set_haversine(qvrp_problem *problem, double speed_kmh, double detour_factor)
{
    return set_travel(problem, (struct travel){.type = TRAVEL_HAVERSINE,
                                               .speed = speed_kmh,
                                               .detour_factor = detour_factor});
}

static double *copy_matrix(qvrp_problem *problem, int size, const double *cells)
{
    if (!cells)
        return NULL;
    size_t count = (size_t)size * (size_t)size;
    double *copy = calloc(count + 1, sizeof *copy);
    if (!copy) {
        out_of_memory(problem);
        return NULL;
    }
    return memcpy(copy, cells, count * sizeof *copy);
}

qvrp_status qvrp_travel_set_matrix(qvrp_problem *problem, int size, const double *distances,
                                   const double *durations)
{
    int places = problem->model->depot_count + problem->model->stop_count;
    if (problem->outcome.status != QVRP_OK)
        return problem->outcome.status;
    if (size != places)
        return spoil(problem, QVRP_INVALID,
                     "the matrix needs %d rows, one for each depot and stop, not %d", places, size);
    struct travel travel = {.type = TRAVEL_MATRIX, .speed = 1, .detour_factor = 1, .size = size};
    travel.distances = copy_matrix(problem, size, distances);
    travel.durations = copy_matrix(problem, size, durations);
    return set_travel(problem, travel);
}
