#include "library/guards.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

bool has_break(qvrp_problem *problem, int vehicle, int number)
{
    if (!has_vehicle(problem, vehicle))
        return false;
    int count = problem->model->vehicles[vehicle].break_count;
    if (number < 0 || number >= count)
        spoil(problem, QVRP_INVALID, "there is no break %d: vehicle %d has %d, numbered from 0",
              number, vehicle, count);
    return problem->outcome.status == QVRP_OK;
}

bool has_plain_stop(qvrp_problem *problem, int stop, const char *field)
{
    if (has_stop(problem, stop) && stop >= problem->plain_stops)
        spoil(problem, QVRP_INVALID, "stop %d is an end of shipment %d, and an end takes no %s",
              stop, (stop - problem->plain_stops) / 2, field);
    return problem->outcome.status == QVRP_OK;
}

qvrp_status set_text(qvrp_problem *problem, char **field, const char *text)
{
    char *copy = strdup(text);
    if (!copy)
        return out_of_memory(problem);
    free(*field);
    *field = copy;
    return problem->outcome.status;
}

qvrp_status set_id(qvrp_problem *problem, struct id *id, const char *text)
{
    id->is_integer = false;
    return set_text(problem, &id->text, text);
}

qvrp_status set_numbered_id(qvrp_problem *problem, struct id *id, int number)
{
    char digits[16];
    snprintf(digits, sizeof digits, "%d", number);
    id->is_integer = true;
    return set_text(problem, &id->text, digits);
}

/* The whole part is scaled as an integer: in a double, large amounts would lose their last units.
 */
qvrp_status set_amount(qvrp_problem *problem, const char *what, int index, int64_t *amounts,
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

/* The room doubles whenever the count is a power of two, so it need not be kept. */
void *grow(qvrp_problem *problem, void *list, int count, size_t item_size)
{
    if ((count & (count - 1)) != 0)
        return list;
    size_t room = count > 0 ? 2 * (size_t)count : 1;
    void *grown = room < INT32_MAX ? realloc(list, room * item_size) : NULL;
    if (!grown)
        out_of_memory(problem);
    return grown;
}
