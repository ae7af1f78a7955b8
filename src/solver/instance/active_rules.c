/* Which rules a problem uses, so that the search pays for no others. */
#include "solver/instance/instance.h"

static bool vehicle_is_detailed(const struct problem *problem, const struct vehicle *vehicle)
{
    return vehicle->profile != problem->vehicles->profile || vehicle->speed_factor != 1 ||
           vehicle_travel(problem, vehicle)->costs || isfinite(vehicle->max_travel_time) ||
           vehicle->cost_per_travel_time > 0 || vehicle->cost_per_service_time > 0 ||
           vehicle->overtime.cost > 0 || isfinite(vehicle->rest.after_travel) ||
           (vehicle->reloads.allowed && vehicle->reloads.max > 0);
}

static bool stop_is_detailed(const struct stop *stop)
{
    return stop->role != ROLE_STOP || stop->setup > 0 || stop->service_by_type.count > 0 ||
           stop->setup_by_type.count > 0 || stop->release > 0 ||
           (stop->max_lateness > 0 && stop->window_count > 0);
}

static bool has_details_besides_breaks(const struct problem *problem)
{
    const struct plan *given = problem->routes;
    bool found = problem->has_now || problem->relation_count > 0 || problem->objective.change > 0 ||
                 problem->objective.insert_only;
    for (int i = 0; given && i < given->route_count; i++)
        found |= !isnan(given->routes[i].departure) || !isnan(given->routes[i].left_at);
    for (int i = 0; i < problem->vehicle_count; i++)
        found |= vehicle_is_detailed(problem, &problem->vehicles[i]);
    for (int i = 0; i < problem->stop_count; i++)
        found |= stop_is_detailed(&problem->stops[i]);
    return found;
}

bool problem_is_detailed(const struct problem *problem)
{
    for (int i = 0; i < problem->vehicle_count; i++)
        if (problem->vehicles[i].break_count > 0)
            return true;
    return has_details_besides_breaks(problem);
}

/* Whether every plan that serves all tasks takes its goods from a depot or to one. */
static bool must_be_served(const struct terms *terms)
{
    return terms->weight > 0 && terms->stop->role == ROLE_STOP && !terms->stop->group;
}

static void read_loads(struct instance *instance, int dimension)
{
    double demand = 0;
    double pickup = 0;
    double needed[2] = {0};
    for (int node = 0; node < instance->stop_count; node++) {
        const struct stop *stop = instance->terms[node].stop;
        demand += (double)stop->demand[dimension];
        pickup += (double)stop->pickup[dimension];
        if (must_be_served(&instance->terms[node])) {
            needed[0] += (double)stop->demand[dimension];
            needed[1] += (double)stop->pickup[dimension];
        }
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
        const struct reloads *reloads = &fleet->vehicle->reloads;
        room += fleet->count * capacity * (reloads->allowed ? 1.0 + reloads->max : 1);
        if (most > 0)
            fleet->stop_share =
                fmax(fleet->stop_share, 1 / fmax(1, capacity * instance->per_amount[dimension]));
    }
    instance->overbooked |= fmax(needed[0], needed[1]) > room;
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
        instance->counts_duration |= isfinite(vehicle->max_duration) ||
                                     vehicle->cost_per_duration > 0 || vehicle->overtime.cost > 0 ||
                                     instance->longest_route_cost > 0;
        instance->has_reloads |= vehicle->reloads.allowed && vehicle->reloads.max > 0;
        instance->checks_estimates |=
            vehicle->break_count > 0 || isfinite(vehicle->rest.after_travel) || fleet->past;
        if (fleet->metric != &instance->metric || instance->travel->costs ||
            vehicle->start == START_OPEN)
            instance->least_distance_rate = 0;
        instance->timed |= instance->counts_duration || isfinite(vehicle->shift.latest);
        instance->limits_stops |= vehicle->max_stops < instance->stop_count;
        instance->constrained |= isfinite(vehicle->max_distance) || vehicle->end == END_OPEN ||
                                 vehicle->start == START_OPEN ||
                                 vehicle->max_stops < instance->stop_count;
    }
    for (int node = 0; node < instance->stop_count; node++)
        stops_allowed -= must_be_served(&instance->terms[node]);
    instance->overbooked |= stops_allowed < 0;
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
        instance->has_setups |= stop->setup > 0 || stop->setup_by_type.count > 0;
        instance->has_lateness |= stop->max_lateness > 0 && stop->window_count > 0;
        instance->checks_estimates |= stop->limits_ride;
    }
    instance->timed |= instance->detailed;
    instance->only_breaks = instance->detailed && !has_details_besides_breaks(instance->problem);
    instance->checks_estimates |= instance->has_setups || instance->has_lateness ||
                                  (instance->has_shipments && instance->has_reloads) ||
                                  (instance->several_windows && instance->counts_duration);
    instance->constrained |= instance->metric.missing_roads || instance->timed ||
                             instance->barred || instance->tracked_dimensions > 0;
}
