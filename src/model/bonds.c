#include "model/bonds.h"

#include <limits.h>
#include <stdlib.h>

static void add_empty_routes(struct bonds *bonds)
{
    const struct problem *problem = bonds->check->problem;
    const struct solution *solution = bonds->check->solution;
    const struct plan *plan = problem->routes;
    for (int g = 0; g < plan->route_count; g++)
        bonds->route_of_given[g] = NO_ROUTE;
    for (int r = 0; r < solution->route_count; r++)
        if (solution->routes[r].given != NO_ROUTE)
            bonds->route_of_given[solution->routes[r].given] = r;
    for (int g = 0; g < plan->route_count; g++) {
        const struct route_history *past = &bonds->check->driver->history->routes[g];
        if (bonds->route_of_given[g] != NO_ROUTE || plan->routes[g].locked > 0 ||
            !(past->has_left || problem->objective.insert_only))
            continue;
        bonds->route_of_given[g] = solution->route_count + bonds->empty_count;
        bonds->empty[bonds->empty_count++] = (struct solution_route){
            .vehicle = plan->routes[g].vehicle, .vehicle_index = past->vehicle_index, .given = g};
    }
}

bool bonds_init(struct bonds *bonds, const struct check *check)
{
    const struct problem *problem = check->problem;
    size_t given = problem->routes ? (size_t)problem->routes->route_count : 0;
    *bonds = (struct bonds){
        .check = check,
        .served = calloc((size_t)problem->relation_count + 1, sizeof *bonds->served),
        .empty = calloc(given + 1, sizeof *bonds->empty),
        .route_of_given = calloc(given + 1, sizeof *bonds->route_of_given),
        .barred_for =
            calloc((size_t)check->solution->route_count + given + 1, sizeof *bonds->barred_for),
    };
    if (!bonds->served || !bonds->empty || !bonds->route_of_given || !bonds->barred_for ||
        !memberships_init(&bonds->memberships, problem))
        return false;
    for (int i = 0; i < problem->relation_count; i++) {
        const struct relation *relation = &problem->relations[i];
        bonds->served[i] = NO_STOP;
        for (int rank = relation->count - 1; rank >= 0; rank--)
            if (check->servings[relation->stops[rank]].route != NO_ROUTE)
                bonds->served[i] = relation->stops[rank];
    }
    if (problem->routes)
        add_empty_routes(bonds);
    return true;
}

void bonds_free(struct bonds *bonds)
{
    memberships_free(&bonds->memberships);
    free(bonds->served);
    free(bonds->empty);
    free(bonds->route_of_given);
    free(bonds->barred_for);
}

const struct solution_route *bonds_route(const struct bonds *bonds, int route)
{
    const struct solution *solution = bonds->check->solution;
    return route < solution->route_count ? &solution->routes[route]
                                         : &bonds->empty[route - solution->route_count];
}

int bonds_sole_given(const struct bonds *bonds, int stop)
{
    const struct stop_history *own = &bonds->check->driver->history->stops[stop];
    return own->tied || bonds->check->problem->objective.insert_only ? own->route : NO_ROUTE;
}

/* The stop, and then a shipment's delivery. Returns their number. */
static int ends_of(const struct bonds *bonds, int stop, int ends[2])
{
    const struct stop *own = &bonds->check->problem->stops[stop];
    ends[0] = stop;
    ends[1] = own->partner;
    return own->role == ROLE_PICKUP ? 2 : 1;
}

int bonds_relation(const struct bonds *bonds, int stop, bool apart)
{
    const struct memberships *lists = &bonds->memberships;
    int ends[2];
    for (int end = 0, count = ends_of(bonds, stop, ends); end < count; end++)
        for (int i = lists->first[ends[end]]; i < lists->first[ends[end] + 1]; i++) {
            int index = lists->all[i].relation;
            bool parts = bonds->check->problem->relations[index].type == RELATION_DIFFERENT_ROUTES;
            if (bonds->served[index] != NO_STOP && parts == apart)
                return index;
        }
    return -1;
}

static void keep_to_route(struct bonds *bonds, int route)
{
    bool is_open = route >= bonds->first_route && route < bonds->end_route;
    bonds->first_route = is_open ? route : 0;
    bonds->end_route = is_open ? route + 1 : 0;
}

static void apply_relation(struct bonds *bonds, struct membership membership, int *range)
{
    const struct relation *relation = &bonds->check->problem->relations[membership.relation];
    for (int rank = 0; rank < relation->count; rank++) {
        struct serving other = bonds->check->servings[relation->stops[rank]];
        if (other.route == NO_ROUTE)
            continue;
        if (relation->type == RELATION_DIFFERENT_ROUTES)
            bonds->barred_for[other.route] = bonds->stop + 1;
        else
            keep_to_route(bonds, other.route);
        if (relation->type != RELATION_IN_ORDER)
            continue;
        if (rank < membership.rank && other.position >= range[0])
            range[0] = other.position + 1;
        else if (rank > membership.rank && other.position < range[1])
            range[1] = other.position;
    }
}

int bonds_focus(struct bonds *bonds, int stop)
{
    const struct memberships *lists = &bonds->memberships;
    int sole = bonds_sole_given(bonds, stop);
    bonds->stop = stop;
    bonds->first_route = 0;
    bonds->end_route = bonds->check->solution->route_count + bonds->empty_count;
    if (sole != NO_ROUTE)
        keep_to_route(bonds, bonds->route_of_given[sole]);
    int work = 0;
    int ends[2];
    for (int end = 0, count = ends_of(bonds, stop, ends); end < count; end++) {
        bonds->positions[end][0] = 0;
        bonds->positions[end][1] = INT_MAX;
        for (int i = lists->first[ends[end]]; i < lists->first[ends[end] + 1]; i++) {
            apply_relation(bonds, lists->all[i], bonds->positions[end]);
            work += bonds->check->problem->relations[lists->all[i].relation].count;
        }
    }
    return work;
}
