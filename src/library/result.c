/* Reading a solution through qvrp.h. A number out of range finds a blank entry, whose members are
 * the NAN, -1 and NULL that the header promises. */
#include <math.h>
#include <stdlib.h>

#include "library/handles.h"

static const struct solution_route no_route = {
    .vehicle = -1, .cost = NAN, .distance = NAN, .duration = NAN, .departure = NAN, .length = -1};
static const struct solution_visit no_visit = {
    .stop = -1, .arrival = NAN, .waiting = NAN, .departure = NAN};
static const struct unassigned no_entry = {.stop = -1};

static bool within(int index, int count)
{
    return index >= 0 && index < count;
}

static const struct solution_route *route_at(const qvrp_solution *solution, int route)
{
    const struct solution *model = solution->model;
    return within(route, model->route_count) ? &model->routes[route] : &no_route;
}

static const struct solution_visit *visit_at(const qvrp_solution *solution, int route, int visit)
{
    const struct solution_route *found = route_at(solution, route);
    return within(visit, found->length) ? &found->visits[visit] : &no_visit;
}

static const struct unassigned *unassigned_at(const qvrp_solution *solution, int entry)
{
    const struct solution *model = solution->model;
    return within(entry, model->unassigned_count) ? &model->unassigned[entry] : &no_entry;
}

void qvrp_solution_free(qvrp_solution *solution)
{
    if (solution)
        solution_free(solution->model);
    free(solution);
}

double qvrp_solution_cost(const qvrp_solution *solution)
{
    return solution->model->cost;
}

double qvrp_solution_distance(const qvrp_solution *solution)
{
    return solution->model->distance;
}

double qvrp_solution_duration(const qvrp_solution *solution)
{
    return solution->model->duration;
}

double qvrp_solution_parameter(const qvrp_solution *solution, const char *name)
{
    enum parameter which = parameter_named(name);
    if (which == PARAMETER_COUNT || !solution->used.has[which])
        return NAN;
    return solution->used.value[which];
}

int qvrp_route_count(const qvrp_solution *solution)
{
    return solution->model->route_count;
}

int qvrp_route_vehicle(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->vehicle;
}

double qvrp_route_cost(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->cost;
}

double qvrp_route_distance(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->distance;
}

double qvrp_route_duration(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->duration;
}

double qvrp_route_load(const qvrp_solution *solution, int route, int dimension)
{
    const struct solution_route *found = route_at(solution, route);
    if (found == &no_route || !within(dimension, solution->dimensions))
        return NAN;
    return (double)found->load[dimension] / AMOUNT_SCALE;
}

double qvrp_route_departure(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->departure;
}

int qvrp_visit_count(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->length;
}

int qvrp_visit_stop(const qvrp_solution *solution, int route, int visit)
{
    return visit_at(solution, route, visit)->stop;
}

double qvrp_visit_arrival(const qvrp_solution *solution, int route, int visit)
{
    return visit_at(solution, route, visit)->arrival;
}

double qvrp_visit_waiting(const qvrp_solution *solution, int route, int visit)
{
    return visit_at(solution, route, visit)->waiting;
}

double qvrp_visit_departure(const qvrp_solution *solution, int route, int visit)
{
    return visit_at(solution, route, visit)->departure;
}

int qvrp_unassigned_count(const qvrp_solution *solution)
{
    return solution->model->unassigned_count;
}

int qvrp_unassigned_stop(const qvrp_solution *solution, int entry)
{
    return unassigned_at(solution, entry)->stop;
}

const char *qvrp_unassigned_reason(const qvrp_solution *solution, int entry)
{
    const struct unassigned *found = unassigned_at(solution, entry);
    return found == &no_entry ? NULL : reason_name(found->reason);
}

const char *qvrp_unassigned_detail(const qvrp_solution *solution, int entry)
{
    return unassigned_at(solution, entry)->detail;
}

int qvrp_warning_count(const qvrp_solution *solution)
{
    return solution->warnings.count;
}

const char *qvrp_warning_detail(const qvrp_solution *solution, int entry)
{
    return within(entry, solution->warnings.count) ? solution->warnings.list[entry].detail : NULL;
}
