#include "jobs/locks.h"

#include <stdlib.h>

#include "base/clock.h"
#include "formats/travels.h"
#include "solver/solver.h"

/* A client waits for its 202 meanwhile. An outage longer than a restart is not worth that. */
#define FETCH_SECONDS 5
#define MAX_OUTAGE_SECONDS 1

struct lock_roads {
    const struct problem *original;
    struct problem problem;
    struct profile profiles[];
};

struct leg_list {
    const struct problem *problem;
    bool *locked; /* for each stop */
    struct osrm_leg *legs;
    int count;
};

static bool needs_roads(const struct problem *problem, const struct plan_route *route)
{
    return route->locked > 0 &&
           vehicle_travel(problem, &problem->vehicles[route->vehicle])->type == TRAVEL_OSRM;
}

bool locks_need_roads(const struct problem *problem)
{
    for (int r = 0; problem->routes && r < problem->routes->route_count; r++)
        if (needs_roads(problem, &problem->routes->routes[r]))
            return true;
    return false;
}

/* Either end may be open. Returns `to`. */
static int add_leg(struct leg_list *list, int from, int to)
{
    if (from != START_OPEN && to != END_OPEN)
        list->legs[list->count++] = (struct osrm_leg){from, to};
    return to;
}

/* The solver judges the route whole, and cut to its locked visits and the deliveries that those
 * leave on board. */
static void list_legs(struct leg_list *list, const struct plan_route *route)
{
    const struct problem *problem = list->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    int whole = vehicle->start;
    int cut = vehicle->start;
    for (int at = 0; at < route->length; at++) {
        int visit = problem->routes->visits[route->first + at];
        const struct stop *stop = visit_is_reload(visit) ? NULL : &problem->stops[visit];
        int place = stop ? problem->depot_count + visit : visit_reload_depot(visit);
        whole = add_leg(list, whole, place);
        if (at < route->locked)
            cut = place;
        if (at < route->locked && stop)
            list->locked[visit] = true;
        else if (stop && stop->role == ROLE_DELIVERY && list->locked[stop->partner])
            cut = add_leg(list, cut, place);
    }
    if (cut != whole)
        add_leg(list, cut, vehicle->end);
    add_leg(list, whole, vehicle->end);
}

static bool fetch_legs(const struct osrm *osrm, struct problem *problem)
{
    const struct plan *plan = problem->routes;
    struct leg_list list = {
        .problem = problem,
        .locked = calloc((size_t)problem->stop_count + 1, sizeof *list.locked),
        .legs =
            calloc(2 * ((size_t)plan->visit_count + (size_t)plan->route_count), sizeof *list.legs),
    };
    bool ok = list.locked && list.legs;
    for (int p = NO_PROFILE; ok && p < problem->profile_count; p++) {
        list.count = 0;
        for (const struct plan_route *route = plan->routes;
             route < plan->routes + plan->route_count; route++)
            if (problem->vehicles[route->vehicle].profile == p && needs_roads(problem, route))
                list_legs(&list, route);
        ok = list.count == 0 || osrm_fetch_legs(osrm, problem, p, list.legs, list.count);
    }
    free(list.locked);
    free(list.legs);
    return ok;
}

struct lock_roads *locks_fetch_roads(const struct osrm_config *config,
                                     const struct problem *problem, const atomic_bool *cancel)
{
    struct lock_roads *roads =
        calloc(1, sizeof *roads + (size_t)problem->profile_count * sizeof *roads->profiles);
    if (!roads)
        return NULL;
    roads->original = problem;
    roads->problem = *problem;
    roads->problem.profiles = roads->profiles;
    for (int p = 0; p < problem->profile_count; p++)
        roads->profiles[p] = problem->profiles[p];
    struct faults ignored = {0};
    const struct osrm_limits limits = {cancel, MAX_OUTAGE_SECONDS, clock_seconds() + FETCH_SECONDS};
    if (fetch_legs(&(struct osrm){config, &limits, &ignored}, &roads->problem))
        return roads;
    locks_free_roads(roads);
    return NULL;
}

bool locks_hold_on_roads(const struct lock_roads *roads, const struct parameters *parameters,
                         struct faults *faults)
{
    return solver_accepts(&roads->problem, parameters, faults);
}

void locks_free_roads(struct lock_roads *roads)
{
    for (int p = NO_PROFILE; roads && p < roads->problem.profile_count; p++) {
        if (travel_of(roads->original, p)->type == TRAVEL_OSRM) {
            free(travel_of(&roads->problem, p)->distances);
            free(travel_of(&roads->problem, p)->durations);
        }
    }
    free(roads);
}
