/* The setters of a shipment, which keep its two ends in step. */
#include <math.h>

#include "library/guards.h"

static int shipment_count(const qvrp_problem *problem)
{
    return (problem->model->stop_count - problem->plain_stops) / 2;
}

int qvrp_shipment_pickup(const qvrp_problem *problem, int shipment)
{
    bool exists = shipment >= 0 && shipment < shipment_count(problem);
    return exists ? problem->plain_stops + 2 * shipment : -1;
}

int qvrp_shipment_delivery(const qvrp_problem *problem, int shipment)
{
    int pickup = qvrp_shipment_pickup(problem, shipment);
    return pickup < 0 ? -1 : pickup + 1;
}

/* The pickup and then the delivery; NULL if the problem is spoilt, or is now. */
static struct stop *ends_of(qvrp_problem *problem, int shipment)
{
    if (!has(problem, "shipment", shipment, shipment_count(problem)))
        return NULL;
    return &problem->model->stops[qvrp_shipment_pickup(problem, shipment)];
}

qvrp_status qvrp_shipment_set_id(qvrp_problem *problem, int shipment, const char *id)
{
    struct stop *ends = ends_of(problem, shipment);
    for (int end = 0; ends && end < 2; end++)
        set_id(problem, &ends[end].place.id, id);
    return problem->outcome.status;
}

qvrp_status qvrp_shipment_set_amount(qvrp_problem *problem, int shipment, int dimension,
                                     double amount)
{
    struct stop *ends = ends_of(problem, shipment);
    if (ends && set_amount(problem, "amount of shipment", shipment, ends[0].pickup, dimension,
                           amount) == QVRP_OK)
        ends[1].demand[dimension] = ends[0].pickup[dimension];
    return problem->outcome.status;
}

qvrp_status qvrp_shipment_set_max_ride_time(qvrp_problem *problem, int shipment, double time)
{
    struct stop *pickup = ends_of(problem, shipment);
    if (pickup) {
        pickup->limits_ride = time != INFINITY;
        pickup->max_ride_time = pickup->limits_ride ? time : 0;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_shipment_add_skill(qvrp_problem *problem, int shipment, const char *skill)
{
    struct stop *ends = ends_of(problem, shipment);
    for (int end = 0; ends && end < 2; end++)
        if (!problem_add_skill(problem->model, &ends[end].skills, skill))
            return out_of_memory(problem);
    return problem->outcome.status;
}

qvrp_status qvrp_shipment_set_priority(qvrp_problem *problem, int shipment, int priority)
{
    struct stop *pickup = ends_of(problem, shipment);
    if (pickup)
        pickup->priority = priority;
    return problem->outcome.status;
}

qvrp_status qvrp_shipment_set_penalty(qvrp_problem *problem, int shipment, double penalty)
{
    struct stop *pickup = ends_of(problem, shipment);
    if (pickup) {
        pickup->optional = true;
        pickup->penalty = penalty;
    }
    return problem->outcome.status;
}
