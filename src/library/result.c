/* Reading a solution through qvrp.h. A number out of range finds a blank entry, whose members are
 * the NAN, -1 and NULL that the header promises. */
#include <math.h>
#include <stdlib.h>

#include "library/handles.h"

static const struct solution_route no_route = {.vehicle = -1,
                                               .vehicle_index = -1,
                                               .cost = NAN,
                                               .distance = NAN,
                                               .duration = NAN,
                                               .travel_time = NAN,
                                               .departure = NAN,
                                               .arrival = NAN,
                                               .length = -1,
                                               .pause_count = -1};
static const struct solution_visit no_visit = {.stop = -1,
                                               .arrival = NAN,
                                               .waiting = NAN,
                                               .setup = NAN,
                                               .service = NAN,
                                               .lateness = NAN,
                                               .departure = NAN};
static const struct pause no_pause = {.after = -1, .start = NAN, .end = NAN};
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

static const struct pause *pause_at(const qvrp_solution *solution, int route, int pause)
{
    const struct solution_route *found = route_at(solution, route);
    return within(pause, found->pause_count) ? &found->pauses[pause] : &no_pause;
}

static int shipment_of(const qvrp_solution *solution, int stop)
{
    return stop < solution->plain_stops ? -1 : (stop - solution->plain_stops) / 2;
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

double qvrp_solution_penalties(const qvrp_solution *solution)
{
    return solution->model->penalties;
}

int qvrp_solution_changed(const qvrp_solution *solution)
{
    return solution->model->changed;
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

int qvrp_route_vehicle_index(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->vehicle_index;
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

double qvrp_route_travel_time(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->travel_time;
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

double qvrp_route_arrival(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->arrival;
}

int qvrp_visit_count(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->length;
}

int qvrp_visit_stop(const qvrp_solution *solution, int route, int visit)
{
    int stop = visit_at(solution, route, visit)->stop;
    return visit_is_reload(stop) ? -1 : stop;
}

const char *qvrp_visit_type(const qvrp_solution *solution, int route, int visit)
{
    const struct solution_visit *found = visit_at(solution, route, visit);
    if (found == &no_visit)
        return NULL;
    if (found->stop < solution->plain_stops)
        return visit_is_reload(found->stop) ? "reload" : "stop";
    return (found->stop - solution->plain_stops) % 2 == 0 ? "pickup" : "delivery";
}

int qvrp_visit_shipment(const qvrp_solution *solution, int route, int visit)
{
    return shipment_of(solution, visit_at(solution, route, visit)->stop);
}

int qvrp_visit_depot(const qvrp_solution *solution, int route, int visit)
{
    const struct solution_visit *found = visit_at(solution, route, visit);
    return found != &no_visit && visit_is_reload(found->stop) ? visit_reload_depot(found->stop)
                                                              : -1;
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

double qvrp_visit_setup(const qvrp_solution *solution, int route, int visit)
{
    return visit_at(solution, route, visit)->setup;
}

double qvrp_visit_service(const qvrp_solution *solution, int route, int visit)
{
    return visit_at(solution, route, visit)->service;
}

double qvrp_visit_lateness(const qvrp_solution *solution, int route, int visit)
{
    return visit_at(solution, route, visit)->lateness;
}

double qvrp_visit_load(const qvrp_solution *solution, int route, int visit, int dimension)
{
    const struct solution_visit *found = visit_at(solution, route, visit);
    if (found == &no_visit || !within(dimension, solution->dimensions))
        return NAN;
    return (double)found->load[dimension] / AMOUNT_SCALE;
}

int qvrp_pause_count(const qvrp_solution *solution, int route)
{
    return route_at(solution, route)->pause_count;
}

int qvrp_pause_break(const qvrp_solution *solution, int route, int pause)
{
    const struct pause *found = pause_at(solution, route, pause);
    return found == &no_pause ? -1 : found->which == PAUSE_REST ? QVRP_REST : found->which;
}

int qvrp_pause_after(const qvrp_solution *solution, int route, int pause)
{
    return pause_at(solution, route, pause)->after;
}

double qvrp_pause_start(const qvrp_solution *solution, int route, int pause)
{
    return pause_at(solution, route, pause)->start;
}

double qvrp_pause_end(const qvrp_solution *solution, int route, int pause)
{
    return pause_at(solution, route, pause)->end;
}

int qvrp_unassigned_count(const qvrp_solution *solution)
{
    return solution->model->unassigned_count;
}

int qvrp_unassigned_stop(const qvrp_solution *solution, int entry)
{
    return unassigned_at(solution, entry)->stop;
}

int qvrp_unassigned_shipment(const qvrp_solution *solution, int entry)
{
    return shipment_of(solution, unassigned_at(solution, entry)->stop);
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
