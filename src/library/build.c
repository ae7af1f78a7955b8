/* Building a problem through qvrp.h. The setters refuse only what cannot be stored, and
 * problem_validate judges the rest when it is solved. */
#include <stdlib.h>

#include "library/guards.h"

_Static_assert(QVRP_UNLIMITED == COUNT_UNLIMITED, "counts are stored as they come");

static bool name_entries(qvrp_problem *problem)
{
    struct problem *model = problem->model;
    for (int i = 0; i < model->depot_count; i++)
        set_numbered_id(problem, &model->depots[i].id, i);
    for (int i = 0; i < model->vehicle_count; i++)
        set_numbered_id(problem, &model->vehicles[i].id, i);
    for (int i = 0; i < model->stop_count; i++)
        set_numbered_id(problem, &model->stops[i].place.id,
                        model->stops[i].role == ROLE_DELIVERY ? i - 1 : i);
    return problem->outcome.status == QVRP_OK;
}

static void pair_ends(struct problem *model, int first)
{
    for (int pickup = first; pickup < model->stop_count; pickup += 2) {
        model->stops[pickup].role = ROLE_PICKUP;
        model->stops[pickup].partner = pickup + 1;
        model->stops[pickup + 1].role = ROLE_DELIVERY;
        model->stops[pickup + 1].partner = pickup;
    }
}

qvrp_problem *qvrp_problem_new_with_shipments(int depots, int vehicles, int stops, int shipments)
{
    if (depots < 0 || vehicles < 0 || stops < 0 || shipments < 0 ||
        2 * (int64_t)shipments + stops + depots > INT32_MAX)
        return NULL;
    qvrp_problem *problem = calloc(1, sizeof *problem);
    if (!problem)
        return NULL;
    problem->plain_stops = stops;
    problem->model = problem_new(depots, vehicles, stops + 2 * shipments);
    if (problem->model)
        pair_ends(problem->model, stops);
    if (problem->model && name_entries(problem))
        return problem;
    qvrp_problem_free(problem);
    return NULL;
}

qvrp_problem *qvrp_problem_new(int depots, int vehicles, int stops)
{
    return qvrp_problem_new_with_shipments(depots, vehicles, stops, 0);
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
    if (!has_plain_stop(problem, stop, "id"))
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
    if (!has_plain_stop(problem, stop, "demand"))
        return problem->outcome.status;
    return set_amount(problem, "demand of stop", stop, problem->model->stops[stop].demand,
                      dimension, amount);
}

qvrp_status qvrp_stop_set_pickup(qvrp_problem *problem, int stop, int dimension, double amount)
{
    if (!has_plain_stop(problem, stop, "pickup"))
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
