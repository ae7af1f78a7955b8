#include "model/plan.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct plan *plan_new(int max_routes, int max_visits)
{
    struct plan *plan = calloc(1, sizeof *plan);
    if (!plan)
        return NULL;
    plan->routes = calloc((size_t)max_routes + 1, sizeof *plan->routes);
    plan->visits = calloc((size_t)max_visits + 1, sizeof *plan->visits);
    if (!plan->routes || !plan->visits) {
        plan_free(plan);
        return NULL;
    }
    return plan;
}

/* An empty list stays one, since it says more than none. Sets `failed` without memory. */
static void *copy_of(const void *items, int count, size_t size, bool *failed)
{
    if (!items)
        return NULL;
    void *copy = malloc(((size_t)count + 1) * size);
    *failed |= !copy;
    return copy ? memcpy(copy, items, (size_t)count * size) : NULL;
}

struct plan *plan_copy(const struct plan *plan)
{
    struct plan *copy = plan_new(plan->route_count, plan->visit_count);
    if (!copy)
        return NULL;
    copy->cut_short = plan->cut_short;
    copy->route_count = plan->route_count;
    copy->visit_count = plan->visit_count;
    memcpy(copy->routes, plan->routes, (size_t)plan->route_count * sizeof *plan->routes);
    memcpy(copy->visits, plan->visits, (size_t)plan->visit_count * sizeof *plan->visits);
    bool failed = false;
    copy->past = copy_of(plan->past, plan->visit_count, sizeof *plan->past, &failed);
    for (struct plan_route *route = copy->routes; route < copy->routes + copy->route_count; route++)
        route->pauses = copy_of(route->pauses, route->pause_count, sizeof *route->pauses, &failed);
    if (!failed)
        return copy;
    plan_free(copy);
    return NULL;
}

void plan_free(struct plan *plan)
{
    if (!plan)
        return;
    for (int r = 0; r < plan->route_count; r++)
        free(plan->routes[r].pauses);
    free(plan->routes);
    free(plan->past);
    free(plan->visits);
    free(plan);
}

void plan_add_route(struct plan *plan, int vehicle)
{
    plan->routes[plan->route_count++] = (struct plan_route){.vehicle = vehicle,
                                                            .vehicle_index = ANY_INDEX,
                                                            .first = plan->visit_count,
                                                            .departure = NAN,
                                                            .left_at = NAN};
}

void plan_add_visit(struct plan *plan, int stop)
{
    assert(plan->route_count > 0);
    plan->visits[plan->visit_count++] = stop;
    plan->routes[plan->route_count - 1].length++;
}
