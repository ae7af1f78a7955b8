#include "jobs/locks.h"

#include <stdlib.h>

#include "base/clock.h"
#include "solver/solver.h"

/* A client waits for its 202 meanwhile. An outage longer than a restart is not worth that. */
#define FETCH_SECONDS 5
#define MAX_OUTAGE_SECONDS 1

bool locks_need_roads(const struct problem *problem)
{
    const struct plan *plan = problem->routes;
    for (int r = 0; problem->travel.type == TRAVEL_OSRM && plan && r < plan->route_count; r++)
        if (plan->routes[r].locked > 0)
            return true;
    return false;
}

/* The solver judges the route whole, and ended after its locked stops. Returns the legs added. */
static int list_legs(const struct problem *problem, const struct plan_route *route,
                     struct osrm_leg *legs)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    int count = 0;
    for (int at = 0, from = vehicle->start; at < route->length; at++) {
        int to = problem->depot_count + problem->routes->visits[route->first + at];
        legs[count++] = (struct osrm_leg){from, to};
        if (vehicle->end != END_OPEN && (at + 1 == route->locked || at + 1 == route->length))
            legs[count++] = (struct osrm_leg){to, vehicle->end};
        from = to;
    }
    return count;
}

bool locks_fetch_roads(const struct osrm_config *config, struct problem *problem,
                       const atomic_bool *cancel)
{
    const struct plan *plan = problem->routes;
    struct faults ignored = {0};
    const struct osrm osrm = {
        .server = osrm_find_server(config, &problem->travel, &ignored),
        .limits =
            &(struct osrm_limits){cancel, MAX_OUTAGE_SECONDS, clock_seconds() + FETCH_SECONDS},
        .faults = &ignored,
    };
    struct osrm_leg *legs =
        calloc((size_t)plan->visit_count + 2 * (size_t)plan->route_count, sizeof *legs);
    int count = 0;
    for (int r = 0; legs && r < plan->route_count; r++)
        if (plan->routes[r].locked > 0)
            count += list_legs(problem, &plan->routes[r], &legs[count]);
    bool fetched = legs && osrm_fetch_legs(&osrm, problem, legs, count);
    free(legs);
    return fetched;
}

bool locks_hold_on_roads(struct request *request, struct faults *faults)
{
    bool hold = solver_accepts(request->problem, &request->parameters, faults);
    problem_drop_matrices(request->problem);
    request->problem->travel.type = TRAVEL_OSRM;
    return hold;
}
