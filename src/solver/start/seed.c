#include "solver/start/seed.h"

#include <stdio.h>
#include <stdlib.h>

/* The routes with locked stops: whole, or only as far as they are locked. */
static struct solution *check_locked(const struct problem *problem, bool whole,
                                     struct faults *faults)
{
    const struct plan *seed = problem->routes;
    struct plan *plan = plan_new(seed->route_count, seed->visit_count);
    if (!plan) {
        faults_no_memory(faults);
        return NULL;
    }
    for (const struct plan_route *route = seed->routes; route < seed->routes + seed->route_count;
         route++) {
        if (route->locked > 0)
            plan_add_route(plan, route->vehicle);
        for (int i = 0; route->locked > 0 && i < (whole ? route->length : route->locked); i++)
            plan_add_visit(plan, seed->visits[route->first + i]);
    }
    plan->cut_short = true; /* spares the search for a reason for every other stop */
    struct solution *solution = solution_check(problem, plan, faults);
    plan_free(plan);
    return solution;
}

static const struct violation *violation_on(const struct solution *solution, int route)
{
    for (int i = 0; i < solution->violation_count; i++)
        if (solution->violations[i].route == route)
            return &solution->violations[i];
    return NULL;
}

static bool has_no_repeats(const struct problem *problem, struct faults *faults)
{
    const struct plan *seed = problem->routes;
    bool *seen = calloc((size_t)problem->stop_count + 1, sizeof *seen);
    bool ok = seen || faults_no_memory(faults);
    for (int r = 0; seen && r < seed->route_count; r++)
        for (int i = 0; i < seed->routes[r].length; i++) {
            int stop = seed->visits[seed->routes[r].first + i];
            char pointer[48];
            if (seen[stop] && snprintf(pointer, sizeof pointer, "/routes/%d/stops", r) > 0)
                ok = faults_add(faults, FAULT_INVALID, pointer,
                                "stop \"%s\" is in the routes more than once",
                                problem->stops[stop].place.id.text);
            seen[stop] = true;
        }
    free(seen);
    return ok;
}

static bool locks_hold(const struct problem *problem, struct faults *faults)
{
    const struct plan *seed = problem->routes;
    struct solution *heads = check_locked(problem, false, faults);
    struct solution *wholes = heads ? check_locked(problem, true, faults) : NULL;
    bool hold = wholes != NULL;
    for (int i = 0, route = 0;
         wholes && i<seed->route_count; route += seed->routes[i++].locked> 0) {
        const struct violation *violation =
            seed->routes[i].locked > 0 ? violation_on(heads, route) : NULL;
        if (!violation || !violation_on(wholes, route))
            continue;
        char pointer[48];
        snprintf(pointer, sizeof pointer, "/routes/%d/locked", i);
        hold = faults_add(faults, FAULT_INVALID, pointer,
                          "the locked stops break a rule, so lock fewer or relax it: %s",
                          violation->detail);
    }
    solution_free(heads);
    solution_free(wholes);
    return hold;
}

bool seed_is_usable(const struct problem *problem, struct faults *faults)
{
    return !problem->routes || (has_no_repeats(problem, faults) && locks_hold(problem, faults));
}

/* Keeps each stop that the route can take after those before it. */
static void keep_what_fits(const struct instance *instance, struct route *route, const int *stops,
                           int length)
{
    int locked = instance->fleets[route->fleet].locked;
    route_assign(instance, route, route->fleet, stops, locked);
    for (int i = locked; i < length; i++) {
        route_insert(instance, route, route->length + 1, stops[i]);
        if (!route_is_feasible(route))
            route_remove(instance, route, route->length, 1);
    }
}

void seed_replica(struct replica *replica, struct draft *draft, int *stops)
{
    const struct instance *instance = replica->instance;
    const struct plan *seed = instance->problem->routes;
    for (const struct plan_route *given = seed->routes; given < seed->routes + seed->route_count;
         given++) {
        int length = 0;
        for (int i = 0; i < given->length; i++) {
            stops[length] = instance->node_of[seed->visits[given->first + i]];
            length += stops[length] != NONE;
        }
        int fleet = given->locked > 0 && length > 0 ? instance->terms[stops[0]].locked_fleet
                                                    : instance->fleet_of[given->vehicle];
        draft_begin(draft, replica);
        if (length == 0 || !draft_can_open(draft, fleet))
            continue;
        struct route *route = draft_open(draft, fleet, length);
        route_assign(instance, route, fleet, stops, length);
        if (!route_is_feasible(route))
            keep_what_fits(instance, route, stops, length);
        draft_measure(draft);
        draft_commit(draft);
    }
}
