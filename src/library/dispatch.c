/* The setters of the dispatch fields. problem_validate judges the values. */
#include "library/guards.h"

qvrp_status qvrp_vehicle_set_depots(qvrp_problem *problem, int vehicle, int start, int end)
{
    if (has_vehicle(problem, vehicle) && has_depot(problem, start) &&
        (end == QVRP_OPEN_END || has_depot(problem, end))) {
        problem->model->vehicles[vehicle].start = start;
        problem->model->vehicles[vehicle].end = end == QVRP_OPEN_END ? END_OPEN : end;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_shift(qvrp_problem *problem, int vehicle, double earliest,
                                   double latest)
{
    if (has_vehicle(problem, vehicle))
        problem->model->vehicles[vehicle].shift = (struct window){earliest, latest};
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_limits(qvrp_problem *problem, int vehicle, double duration,
                                    double distance, int stops)
{
    if (has_vehicle(problem, vehicle)) {
        problem->model->vehicles[vehicle].max_duration = duration;
        problem->model->vehicles[vehicle].max_distance = distance;
        problem->model->vehicles[vehicle].max_stops = stops;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_costs(qvrp_problem *problem, int vehicle, double fixed,
                                   double per_distance, double per_duration)
{
    if (has_vehicle(problem, vehicle)) {
        problem->model->vehicles[vehicle].fixed_cost = fixed;
        problem->model->vehicles[vehicle].cost_per_distance = per_distance;
        problem->model->vehicles[vehicle].cost_per_duration = per_duration;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_add_skill(qvrp_problem *problem, int vehicle, const char *skill)
{
    if (has_vehicle(problem, vehicle) &&
        !problem_add_skill(problem->model, &problem->model->vehicles[vehicle].skills, skill))
        out_of_memory(problem);
    return problem->outcome.status;
}

qvrp_status qvrp_stop_add_skill(qvrp_problem *problem, int stop, const char *skill)
{
    if (has_stop(problem, stop) &&
        !problem_add_skill(problem->model, &problem->model->stops[stop].skills, skill))
        out_of_memory(problem);
    return problem->outcome.status;
}

qvrp_status qvrp_stop_add_window(qvrp_problem *problem, int stop, double earliest, double latest)
{
    if (has_stop(problem, stop) && !(earliest <= latest))
        spoil(problem, QVRP_INVALID, "a window of stop %d ends before it begins", stop);
    if (has_stop(problem, stop) &&
        !stop_add_window(&problem->model->stops[stop], (struct window){earliest, latest}))
        out_of_memory(problem);
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_service(qvrp_problem *problem, int stop, double service)
{
    if (has_stop(problem, stop))
        problem->model->stops[stop].service = service;
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_priority(qvrp_problem *problem, int stop, int priority)
{
    if (has_stop(problem, stop))
        problem->model->stops[stop].priority = priority;
    return problem->outcome.status;
}
