/* What the problem's own routes bind: locked stops, vehicles that have left, and insert_only. */
#include <stdlib.h>

#include "solver/instance/fleets.h"

static int add_own_fleet(struct instance *instance, int index)
{
    const struct problem *problem = instance->problem;
    const struct plan_route *route = &problem->routes->routes[index];
    const struct route_history *past = &instance->history.routes[index];
    if (route->locked == 0 && !past->has_left && problem->objective.change == 0 &&
        !problem->objective.insert_only)
        return NONE;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    int number = fleets_add(instance, vehicle);
    struct fleet *fleet = &instance->fleets[number];
    fleet->count = past->vehicle_index < vehicle->count;
    fleet->given = index;
    fleet->past = past->has_left ? past : NULL;
    instance->fleets[instance->fleet_of[route->vehicle]].count -= fleet->count;
    return number;
}

static void lock_visit(struct instance *instance, int number, int visit)
{
    struct fleet *fleet = &instance->fleets[number];
    if (visit_is_reload(visit)) {
        fleet->locked_reload = instance->stop_count + visit_reload_depot(visit);
        return;
    }
    int node = instance->node_of[visit];
    instance->terms[node].locked_fleet = number;
    instance->terms[node].locked_position = ++fleet->locked;
    if (instance->detailed)
        instance->details[node].locked_reload = fleet->locked_reload;
    fleet->locked_reload = NO_RELOAD;
}

static void tie_stop(struct instance *instance, int index)
{
    const struct problem *problem = instance->problem;
    const struct stop *stop = &problem->stops[index];
    struct stop_history given = instance->history.stops[index];
    int route = given.route;
    if (route == NO_ROUTE)
        return;
    int node = instance->node_of[index];
    int fleet = instance->given_fleets[route];
    bool is_aboard = given.tied && given.position >= problem->routes->routes[route].locked &&
                     stop_has_goods(problem, stop);
    for (int d = 0; is_aboard && d < problem->dimensions; d++)
        instance->fleets[fleet].aboard[d] += stop->demand[d];
    if (node == NONE)
        return;
    instance->terms[node].seed_route = route;
    if (given.tied || problem->objective.insert_only)
        instance->terms[node].locked_fleet = fleet;
    if (instance->detailed) {
        instance->details[node].given_fleet = fleet;
        instance->details[node].is_aboard = is_aboard;
    }
}

bool instance_read_given_routes(struct instance *instance)
{
    const struct plan *plan = instance->problem->routes;
    if (!plan)
        return true;
    instance->given_fleets = calloc((size_t)plan->route_count + 1, sizeof(int));
    if (!instance->given_fleets)
        return false;
    for (int index = 0; index < plan->route_count; index++) {
        const struct plan_route *route = &plan->routes[index];
        int fleet = instance->given_fleets[index] = add_own_fleet(instance, index);
        for (int i = 0; i < route->locked; i++)
            lock_visit(instance, fleet, plan->visits[route->first + i]);
    }
    for (int stop = 0; stop < instance->problem->stop_count; stop++)
        tie_stop(instance, stop);
    return true;
}
