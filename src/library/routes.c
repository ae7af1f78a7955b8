/* The setters of the plan to start from, and of what has happened of it. */
#include <math.h>

#include "library/guards.h"

static bool add_visit(qvrp_problem *problem, struct plan *plan, int visit)
{
    bool is_reload = visit <= QVRP_RELOAD_AT(0);
    int depot = is_reload ? QVRP_RELOAD_AT(0) - visit : 0;
    if (is_reload ? !has_depot(problem, depot) : !has_stop(problem, visit))
        return false;
    int *visits = grow(problem, plan->visits, plan->visit_count, sizeof *visits);
    if (!visits)
        return false;
    plan->visits = visits;
    struct past_visit *past = grow(problem, plan->past, plan->visit_count, sizeof *past);
    if (!past)
        return false;
    plan->past = past;
    past[plan->visit_count] = (struct past_visit){NAN, NAN};
    plan_add_visit(plan, is_reload ? visit_of_reload(depot) : visit);
    return true;
}

qvrp_status qvrp_plan_add_route(qvrp_problem *problem, int vehicle, int vehicle_index, int count,
                                const int *visits, int locked)
{
    struct problem *model = problem->model;
    if (!has_vehicle(problem, vehicle))
        return problem->outcome.status;
    if (locked < 0 || locked > count)
        return spoil(problem, QVRP_INVALID,
                     "locked must be from 0 to the route's %d visits, not %d", count, locked);
    if (vehicle_index < QVRP_ANY_INDEX)
        return spoil(problem, QVRP_INVALID,
                     "vehicle_index must be from 0, or QVRP_ANY_INDEX, not %d", vehicle_index);
    if (!model->routes && !(model->routes = plan_new(0, 0)))
        return out_of_memory(problem);
    struct plan *plan = model->routes;
    struct plan_route *routes = grow(problem, plan->routes, plan->route_count, sizeof *routes);
    if (!routes)
        return problem->outcome.status;
    plan->routes = routes;
    plan_add_route(plan, vehicle);
    routes[plan->route_count - 1].vehicle_index = vehicle_index < 0 ? ANY_INDEX : vehicle_index;
    routes[plan->route_count - 1].locked = locked;
    for (int i = 0; i < count; i++)
        if (!add_visit(problem, plan, visits[i]))
            break;
    return problem->outcome.status;
}

qvrp_status qvrp_problem_set_now(qvrp_problem *problem, double now)
{
    if (problem->outcome.status == QVRP_OK) {
        problem->model->has_now = true;
        problem->model->now = now;
    }
    return problem->outcome.status;
}

/* NULL if the problem is spoilt, or is now. */
static struct plan_route *given_route(qvrp_problem *problem, int route)
{
    struct plan *plan = problem->model->routes;
    bool exists = has(problem, "route", route, plan ? plan->route_count : 0);
    return exists && plan ? &plan->routes[route] : NULL;
}

qvrp_status qvrp_plan_set_departure(qvrp_problem *problem, int route, double departure)
{
    struct plan_route *given = given_route(problem, route);
    if (given)
        given->departure = departure;
    return problem->outcome.status;
}

qvrp_status qvrp_plan_set_left_at(qvrp_problem *problem, int route, double left_at)
{
    struct plan_route *given = given_route(problem, route);
    if (given)
        given->left_at = left_at;
    return problem->outcome.status;
}

qvrp_status qvrp_plan_set_visit_times(qvrp_problem *problem, int route, int visit, double arrival,
                                      double departure)
{
    const struct plan_route *given = given_route(problem, route);
    if (!given)
        return problem->outcome.status;
    if (visit < 0 || visit >= given->locked)
        return spoil(problem, QVRP_INVALID,
                     "only a locked visit has times: route %d has %d, and %d is not one", route,
                     given->locked, visit);
    problem->model->routes->past[given->first + visit] = (struct past_visit){arrival, departure};
    return QVRP_OK;
}

qvrp_status qvrp_plan_add_break(qvrp_problem *problem, int route, int number, int after,
                                double start, double end)
{
    struct plan_route *given = given_route(problem, route);
    if (!given || (number != QVRP_REST && !has_break(problem, given->vehicle, number)))
        return problem->outcome.status;
    if (after < 0 || after > given->locked)
        return spoil(problem, QVRP_INVALID,
                     "a break of route %d must come after 0 to its %d locked visits, not %d", route,
                     given->locked, after);
    struct pause *pauses = grow(problem, given->pauses, given->pause_count, sizeof *pauses);
    if (pauses) {
        given->pauses = pauses;
        pauses[given->pause_count++] =
            (struct pause){number == QVRP_REST ? PAUSE_REST : number, after, start, end};
    }
    return problem->outcome.status;
}
