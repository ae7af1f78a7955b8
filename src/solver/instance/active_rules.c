/* Which rules a problem uses, so that the search pays for no others. */
#include "solver/instance/instance.h"

static void read_loads(struct instance *instance, int dimension)
{
    double demand = 0;
    double pickup = 0;
    for (int node = 0; node < instance->stop_count; node++) {
        demand += (double)instance->terms[node].stop->demand[dimension];
        pickup += (double)instance->terms[node].stop->pickup[dimension];
    }
    double most = fmax(demand, pickup);
    instance->per_amount[dimension] = most > 0 ? instance->stop_count / most : 0;
    instance->has_pickups |= pickup > 0;
    if (pickup > 0 || (dimension > 0 && demand > 0))
        instance->tracked_dimensions = dimension + 1;

    double room = 0;
    for (int i = 0; i < instance->fleet_count; i++) {
        struct fleet *fleet = &instance->fleets[i];
        double capacity = (double)fleet->vehicle->capacity[dimension];
        room += fleet->count * capacity;
        if (most > 0)
            fleet->stop_share =
                fmax(fleet->stop_share, 1 / fmax(1, capacity * instance->per_amount[dimension]));
    }
    instance->overbooked |= most > room;
}

static void read_vehicle_rules(struct instance *instance)
{
    double stops_allowed = 0;
    instance->least_fixed_cost = instance->least_distance_rate = INFINITY;
    for (int i = 0; i < instance->fleet_count; i++) {
        struct fleet *fleet = &instance->fleets[i];
        const struct vehicle *vehicle = fleet->vehicle;
        stops_allowed += (double)fleet->count * vehicle->max_stops;
        fleet->stop_share = fmax(fleet->stop_share, 1 / fmax(1, vehicle->max_stops));
        instance->least_fixed_cost = fmin(instance->least_fixed_cost, vehicle->fixed_cost);
        instance->least_distance_rate =
            fmin(instance->least_distance_rate, vehicle->cost_per_distance);
        instance->counts_duration |=
            isfinite(vehicle->max_duration) || vehicle->cost_per_duration > 0;
        instance->timed |= instance->counts_duration || isfinite(vehicle->shift.latest);
        instance->limits_stops |= vehicle->max_stops < instance->stop_count;
        instance->constrained |= isfinite(vehicle->max_distance) || vehicle->end == END_OPEN ||
                                 vehicle->max_stops < instance->stop_count;
    }
    instance->overbooked |= instance->stop_count > stops_allowed;
}

void instance_read_rules(struct instance *instance)
{
    for (int dimension = 0; dimension < instance->problem->dimensions; dimension++)
        read_loads(instance, dimension);
    read_vehicle_rules(instance);
    for (int node = 0; node < instance->stop_count; node++) {
        const struct stop *stop = instance->terms[node].stop;
        instance->timed |= stop->window_count > 0;
        instance->has_windows |= stop->window_count > 0;
        instance->several_windows |= stop->window_count > 1;
        instance->prioritised |= stop->priority > 0;
        instance->barred |= stop->skills.count > 0 || instance->terms[node].locked_fleet != NONE;
    }
    instance->constrained |= instance->metric.missing_roads || instance->timed ||
                             instance->barred || instance->tracked_dimensions > 0;
}
