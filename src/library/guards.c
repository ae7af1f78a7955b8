#include "library/guards.h"

#include <stdarg.h>
#include <stdio.h>

qvrp_status spoil(qvrp_problem *problem, qvrp_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->outcome.text, sizeof problem->outcome.text, format, arguments);
    va_end(arguments);
    problem->outcome.status = status;
    return status;
}

qvrp_status out_of_memory(qvrp_problem *problem)
{
    return spoil(problem, QVRP_NO_MEMORY, "out of memory");
}

bool has(qvrp_problem *problem, const char *noun, int index, int count)
{
    if (problem->outcome.status == QVRP_OK && (index < 0 || index >= count))
        spoil(problem, QVRP_INVALID, "there is no %s %d: the problem has %d, numbered from 0", noun,
              index, count);
    return problem->outcome.status == QVRP_OK;
}

bool has_depot(qvrp_problem *problem, int depot)
{
    return has(problem, "depot", depot, problem->model->depot_count);
}

bool has_vehicle(qvrp_problem *problem, int vehicle)
{
    return has(problem, "vehicle", vehicle, problem->model->vehicle_count);
}

bool has_stop(qvrp_problem *problem, int stop)
{
    return has(problem, "stop", stop, problem->model->stop_count);
}
