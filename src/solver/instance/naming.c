/* From the fleets of a plan back to the problem's vehicles. */
#include <stdlib.h>

#include "solver/instance/fleets.h"

struct naming {
    const struct instance *instance;
    struct plan *plan;
    int *used;      /* for each vehicle */
    int *votes;     /* for each seed route; 0 between uses */
    int *next_free; /* for each fleet: no vehicle before this one is */
};

/* The vehicle that had most of the route's stops in the plan that the job started from. */
static int former_vehicle(const struct naming *naming, const struct plan_route *route)
{
    const struct instance *instance = naming->instance;
    const int *visits = &naming->plan->visits[route->first];
    int most = 0;
    int vehicle = NONE;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < route->length; i++) {
            int seed = visit_is_reload(visits[i])
                           ? NONE
                           : instance->terms[instance->node_of[visits[i]]].seed_route;
            if (seed == NONE || !instance->problem->routes)
                continue;
            naming->votes[seed] = pass == 0 ? naming->votes[seed] + 1 : 0;
            if (naming->votes[seed] > most) {
                most = naming->votes[seed];
                vehicle = instance->problem->routes->routes[seed].vehicle;
            }
        }
    return vehicle;
}

static bool is_free(const struct naming *naming, int vehicle, int fleet)
{
    return vehicle != NONE && naming->instance->fleet_of[vehicle] == fleet &&
           naming->used[vehicle] < naming->instance->problem->vehicles[vehicle].count;
}

/* Routes that can keep their vehicle choose first, then the rest. */
static int choose_vehicle(const struct naming *naming, const struct plan_route *route, int fleet,
                          int turn)
{
    const struct instance *instance = naming->instance;
    if (turn == 0) {
        int former = former_vehicle(naming, route);
        return is_free(naming, former, fleet) ? former : NONE;
    }
    int *next = &naming->next_free[fleet];
    while (*next + 1 < instance->problem->vehicle_count && !is_free(naming, *next, fleet))
        ++*next;
    return *next;
}

static unsigned seed_rank(const struct naming *naming, const struct plan_route *route)
{
    const struct instance *instance = naming->instance;
    if (route->length == 0)
        return (unsigned)NONE;
    return (unsigned)instance->terms[instance->node_of[naming->plan->visits[route->first]]]
        .seed_route;
}

/* Within a kind, re-planned routes keep their order, and new ones come last. */
static int by_vehicle(const void *left, const void *right, void *naming)
{
    const struct plan_route *a = left;
    const struct plan_route *b = right;
    if (a->vehicle != b->vehicle)
        return a->vehicle - b->vehicle;
    unsigned rank = seed_rank(naming, a);
    return rank == seed_rank(naming, b)  ? a->first - b->first
           : rank < seed_rank(naming, b) ? -1
                                         : 1;
}

/* A vehicle that is a fleet of its own gets an empty route if it is idle, so that no other route
 * is taken for its. */
static void name_given_vehicles(const struct naming *naming, int *is_named)
{
    const struct instance *instance = naming->instance;
    const struct plan *given = instance->problem->routes;
    struct plan *plan = naming->plan;
    for (int i = 0; i < plan->route_count; i++)
        if (instance->fleets[plan->routes[i].vehicle].given != NONE)
            naming->votes[instance->fleets[plan->routes[i].vehicle].given] = 1;
    for (int seed = 0; seed < given->route_count; seed++) {
        int fleet = instance->given_fleets[seed];
        if (fleet != NONE && instance->fleets[fleet].count > 0 && naming->votes[seed] == 0)
            plan_add_route(plan, fleet);
        naming->votes[seed] = 0;
    }
    for (int i = 0; i < plan->route_count; i++) {
        struct plan_route *route = &plan->routes[i];
        int seed = instance->fleets[route->vehicle].given;
        if (seed == NONE)
            continue;
        route->vehicle = given->routes[seed].vehicle;
        route->vehicle_index = instance->history.routes[seed].vehicle_index;
        is_named[i] = true;
        naming->used[route->vehicle]++;
    }
}

bool fleets_name_vehicles(const struct instance *instance, struct plan *plan)
{
    const struct problem *problem = instance->problem;
    size_t vehicles = (size_t)problem->vehicle_count;
    size_t fleets = (size_t)instance->fleet_count;
    size_t seeds = problem->routes ? (size_t)problem->routes->route_count : 0;
    size_t routes = (size_t)plan->route_count + seeds;
    int *numbers = calloc(routes + vehicles + fleets + seeds, sizeof *numbers);
    if (!numbers)
        return false;
    int *is_named = numbers;
    int *used = is_named + routes;
    struct naming naming = {instance, plan, used, used + vehicles + fleets, used + vehicles};
    if (problem->routes)
        name_given_vehicles(&naming, is_named);
    for (int turn = 0; turn < 2; turn++)
        for (int i = 0; i < plan->route_count; i++) {
            struct plan_route *route = &plan->routes[i];
            int vehicle = is_named[i] ? NONE : choose_vehicle(&naming, route, route->vehicle, turn);
            if (vehicle == NONE)
                continue;
            route->vehicle = vehicle;
            is_named[i] = true;
            used[vehicle]++;
        }
    qsort_r(plan->routes, (size_t)plan->route_count, sizeof *plan->routes, by_vehicle, &naming);
    free(numbers);
    return true;
}
