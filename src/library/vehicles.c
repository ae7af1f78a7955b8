/* The setters of a vehicle's dispatch fields. problem_validate judges the values. */
#include "library/guards.h"

qvrp_status qvrp_vehicle_set_depots(qvrp_problem *problem, int vehicle, int start, int end)
{
    if (has_vehicle(problem, vehicle) && (start == QVRP_OPEN_START || has_depot(problem, start)) &&
        (end == QVRP_OPEN_END || has_depot(problem, end))) {
        problem->model->vehicles[vehicle].start = start == QVRP_OPEN_START ? START_OPEN : start;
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

qvrp_status qvrp_vehicle_set_type(qvrp_problem *problem, int vehicle, const char *type)
{
    if (has_vehicle(problem, vehicle))
        set_text(problem, &problem->model->vehicles[vehicle].type, type);
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_speed_factor(qvrp_problem *problem, int vehicle, double factor)
{
    if (has_vehicle(problem, vehicle))
        problem->model->vehicles[vehicle].speed_factor = factor;
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_max_travel_time(qvrp_problem *problem, int vehicle, double time)
{
    if (has_vehicle(problem, vehicle))
        problem->model->vehicles[vehicle].max_travel_time = time;
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_time_costs(qvrp_problem *problem, int vehicle, double per_travel_time,
                                        double per_service_time)
{
    if (has_vehicle(problem, vehicle)) {
        problem->model->vehicles[vehicle].cost_per_travel_time = per_travel_time;
        problem->model->vehicles[vehicle].cost_per_service_time = per_service_time;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_overtime(qvrp_problem *problem, int vehicle, double after, double cost)
{
    if (has_vehicle(problem, vehicle))
        problem->model->vehicles[vehicle].overtime = (struct overtime){after, cost};
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_rest(qvrp_problem *problem, int vehicle, double after_travel,
                                  double duration)
{
    if (has_vehicle(problem, vehicle))
        problem->model->vehicles[vehicle].rest = (struct rest){after_travel, duration};
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_set_reloads(qvrp_problem *problem, int vehicle, double service, int max)
{
    if (has_vehicle(problem, vehicle)) {
        struct reloads *reloads = &problem->model->vehicles[vehicle].reloads;
        reloads->allowed = true;
        reloads->service = service;
        reloads->max = max;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_add_reload_depot(qvrp_problem *problem, int vehicle, int depot)
{
    if (!has_vehicle(problem, vehicle) || !has_depot(problem, depot))
        return problem->outcome.status;
    struct reloads *reloads = &problem->model->vehicles[vehicle].reloads;
    int *depots = grow(problem, reloads->depots, reloads->depot_count, sizeof *depots);
    if (depots) {
        reloads->allowed = true;
        reloads->depots = depots;
        depots[reloads->depot_count++] = depot;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_vehicle_add_break(qvrp_problem *problem, int vehicle, double duration)
{
    if (!has_vehicle(problem, vehicle))
        return problem->outcome.status;
    struct vehicle *owner = &problem->model->vehicles[vehicle];
    if (owner->break_count == MAX_BREAKS)
        return spoil(problem, QVRP_INVALID, "vehicle %d can have at most %d breaks", vehicle,
                     MAX_BREAKS);
    struct vehicle_break *breaks = grow(problem, owner->breaks, owner->break_count, sizeof *breaks);
    if (!breaks)
        return problem->outcome.status;
    owner->breaks = breaks;
    int number = owner->break_count++;
    breaks[number] = (struct vehicle_break){.duration = duration};
    return set_numbered_id(problem, &breaks[number].id, number);
}

/* NULL if the problem is spoilt, or is now. */
static struct vehicle_break *break_at(qvrp_problem *problem, int vehicle, int number)
{
    return has_break(problem, vehicle, number) ? &problem->model->vehicles[vehicle].breaks[number]
                                               : NULL;
}

qvrp_status qvrp_break_set_id(qvrp_problem *problem, int vehicle, int number, const char *id)
{
    struct vehicle_break *pause = break_at(problem, vehicle, number);
    return pause ? set_id(problem, &pause->id, id) : problem->outcome.status;
}

qvrp_status qvrp_break_add_window(qvrp_problem *problem, int vehicle, int number, double earliest,
                                  double latest)
{
    struct vehicle_break *pause = break_at(problem, vehicle, number);
    if (pause && !(earliest <= latest))
        return spoil(problem, QVRP_INVALID,
                     "a window of break %d of vehicle %d ends before it begins", number, vehicle);
    if (pause && !break_add_window(pause, (struct window){earliest, latest}))
        out_of_memory(problem);
    return problem->outcome.status;
}

qvrp_status qvrp_break_set_max_load(qvrp_problem *problem, int vehicle, int number, int dimension,
                                    double amount)
{
    struct vehicle_break *pause = break_at(problem, vehicle, number);
    if (!pause)
        return problem->outcome.status;
    for (int d = 0; !pause->limits_load && d < MAX_DIMENSIONS; d++)
        pause->max_load[d] = (int64_t)AMOUNT_MAX * AMOUNT_SCALE;
    pause->limits_load = true;
    return set_amount(problem, "max_load of a break of vehicle", vehicle, pause->max_load,
                      dimension, amount);
}

qvrp_status qvrp_break_set_always(qvrp_problem *problem, int vehicle, int number, int always)
{
    struct vehicle_break *pause = break_at(problem, vehicle, number);
    if (pause)
        pause->always = always != 0;
    return problem->outcome.status;
}
