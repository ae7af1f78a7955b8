/* What is on board never passes the vehicle's capacity, in any dimension. */
#include <string.h>

#include "model/amount.h"
#include "model/rules/rules.h"

/* The first dimension that is out of range, or -1. */
static int out_of_range(const struct problem *problem, const int64_t *amounts)
{
    for (int d = 0; d < problem->dimensions; d++)
        if (amounts[d] < 0 || amounts[d] > AMOUNT_LIMIT)
            return d;
    return -1;
}

bool capacity_require_amounts(struct validation *validation, struct entry entry, const char *field,
                              const int64_t *amounts)
{
    int d = out_of_range(validation->problem, amounts);
    if (d >= 0)
        rule_refuse(validation, entry, field, "%s must be from 0 to %g, not %.15g",
                    strrchr(field, '/') + 1, AMOUNT_MAX, (double)amounts[d] / AMOUNT_SCALE);
    return d < 0;
}

void capacity_validate_vehicle(struct validation *validation, struct entry entry,
                               const struct vehicle *vehicle)
{
    capacity_require_amounts(validation, entry, "/capacity", vehicle->capacity);
}

void capacity_validate_stop(struct validation *validation, struct entry entry,
                            const struct stop *stop)
{
    if (stop->role == ROLE_PICKUP)
        capacity_require_amounts(validation, entry_of(entry.list, entry.index), "/amount",
                                 stop->pickup);
    else if (stop->role == ROLE_STOP &&
             capacity_require_amounts(validation, entry, "/demand", stop->demand))
        capacity_require_amounts(validation, entry, "/pickup", stop->pickup);
}

void capacity_validate_total(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    int64_t total[MAX_DIMENSIONS] = {0};
    for (int i = 0; i < problem->stop_count; i++) {
        const struct stop *stop = &problem->stops[i];
        if (out_of_range(problem, stop->demand) >= 0 || out_of_range(problem, stop->pickup) >= 0)
            continue;
        for (int d = 0; d < problem->dimensions; d++)
            total[d] += stop->demand[d] + stop->pickup[d];
        if (out_of_range(problem, total) >= 0) {
            rule_refuse(
                validation, entry_of(stop->role == ROLE_STOP ? "stops" : "shipments", -1), "",
                "the demands and pickups add up to more than %g; give them in a larger unit",
                AMOUNT_MAX);
            return;
        }
    }
}

/* One violation, where the load is largest. */
static void check_load(struct check *check, const struct solution_route *route, int dimension)
{
    const struct problem *problem = check->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    int64_t most = route->load[dimension];
    int stop = NO_STOP;
    const char *when = "";
    for (int at = 0; at < route->length; at++)
        if (route->visits[at].load[dimension] > most) {
            most = route->visits[at].load[dimension];
            stop = route->visits[at].stop;
            when = visit_is_reload(stop) ? " after a reload" : " after this stop's pickup";
        }
    if (most > vehicle->capacity[dimension])
        rule_violate(check, VIOLATION_CAPACITY, stop,
                     "The load of %s%s is more than the %s that \"%s\" carries%s.",
                     amount_in_words(most).text, when,
                     amount_in_words(vehicle->capacity[dimension]).text, vehicle->id.text,
                     dimension_in_words(problem, dimension).text);
}

void capacity_check(struct check *check, const struct solution_route *route)
{
    for (int d = 0; d < check->problem->dimensions; d++)
        check_load(check, route, d);
}

/* The first dimension in which the stop does not fit in the empty vehicle, or -1. */
static int overflow(const struct trip *trip)
{
    for (int d = 0; d < trip->problem->dimensions; d++)
        if (stop_peak_load(trip->stop, d) > trip->vehicle->capacity[d])
            return d;
    return -1;
}

bool capacity_blocks(const struct trip *trip)
{
    return overflow(trip) >= 0;
}

bool capacity_explain(const struct trip *trip, struct unassigned *entry)
{
    const struct stop *stop = trip->stop;
    int d = overflow(trip);
    return rule_explain(
        entry, REASON_DEMAND_EXCEEDS_CAPACITY,
        "Its %s of %s is more than the %s that \"%s\" carries%s, and no other vehicle%s takes it. "
        "Split it into smaller %s, or use a larger vehicle.",
        stop->role != ROLE_STOP                      ? "amount"
        : stop->demand[d] == stop_peak_load(stop, d) ? "demand"
                                                     : "pickup",
        amount_in_words(stop_peak_load(stop, d)).text,
        amount_in_words(trip->vehicle->capacity[d]).text, trip->vehicle->id.text,
        dimension_in_words(trip->problem, d).text, stop->skills.count > 0 ? " with its skills" : "",
        stop->role == ROLE_STOP ? "stops" : "shipments");
}
