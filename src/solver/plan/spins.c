#include "solver/plan/spins.h"

#include <stdlib.h>

#include "solver/instance/fleets.h"

bool spins_init(struct spins *spins, const struct instance *instance)
{
    *spins = (struct spins){
        .links = calloc((size_t)instance->stop_count + 1, sizeof *spins->links),
        .routes = calloc((size_t)instance->max_routes + 1, sizeof *spins->routes),
    };
    if (instance->has_reloads)
        spins->reloads = calloc((size_t)instance->stop_count + 1, sizeof *spins->reloads);
    return spins->links && spins->routes && (spins->reloads || !instance->has_reloads);
}

void spins_free(struct spins *spins)
{
    free(spins->links);
    free(spins->reloads);
    free(spins->routes);
}

void spins_write(struct spins *spins, int slot, const struct route *route)
{
    while (spins->route_count <= slot)
        spins->routes[spins->route_count++].first = NONE;
    const struct visit *visits = route->visits;
    spins->routes[slot] = (struct spin_route){route->length ? visits[1].node : NONE, route->fleet};
    for (int at = 1; at <= route->length; at++)
        spins->links[visits[at].node] = (struct links){visits[at - 1].node, visits[at + 1].node};
    for (int at = 1; spins->reloads && at <= route->length; at++)
        spins->reloads[visits[at].node] = visits[at].reload;
}

static bool is_stop(const struct instance *instance, int node)
{
    return node != NONE && node < instance->stop_count;
}

int spins_read(const struct spins *spins, const struct instance *instance, int slot, int *stops)
{
    int length = 0;
    for (int at = spins->routes[slot].first; is_stop(instance, at); at = spins->links[at].after)
        stops[length++] = at;
    return length;
}

int spins_shared(const struct spins *spins, const struct instance *instance,
                 const struct route *route)
{
    if (route->length == 0)
        return 0;
    const struct visit *visits = route->visits;
    int either_way = instance->metric.symmetric;
    struct links links = spins->links[visits[1].node];
    int shared = (links.before == visits[0].node) | (either_way & (links.after == visits[0].node));
    for (int at = 1; at <= route->length; at++) {
        int next = visits[at + 1].node;
        links = spins->links[visits[at].node];
        shared += (links.after == next) | (either_way & (links.before == next));
    }
    return shared;
}

static void add_reload(struct plan *plan, const struct instance *instance, int depot)
{
    if (depot != NO_RELOAD)
        plan_add_visit(plan, visit_of_reload(depot - instance->stop_count));
}

static void add_route(struct plan *plan, const struct spins *spins, const struct instance *instance,
                      struct spin_route route)
{
    const struct fleet *fleet = &instance->fleets[route.fleet];
    plan_add_route(plan, route.fleet);
    for (int at = route.first, position = 1; is_stop(instance, at);
         at = spins->links[at].after, position++) {
        add_reload(plan, instance, spins->reloads ? spins->reloads[at] : NO_RELOAD);
        plan_add_visit(plan, instance->nodes[at].stop);
        add_reload(plan, instance, position == fleet->locked ? fleet->locked_reload : NO_RELOAD);
    }
}

struct plan *spins_to_plan(const struct spins *spins, const struct instance *instance)
{
    const struct plan *given = instance->problem->routes;
    struct plan *plan = plan_new(spins->route_count + (given ? given->route_count : 0),
                                 instance->stop_count * (instance->has_reloads ? 2 : 1));
    for (int slot = 0; plan && slot < spins->route_count; slot++)
        if (spins->routes[slot].first != NONE)
            add_route(plan, spins, instance, spins->routes[slot]);
    if (plan && !fleets_name_vehicles(instance, plan)) {
        plan_free(plan);
        return NULL;
    }
    return plan;
}
