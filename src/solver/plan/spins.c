#include "solver/plan/spins.h"

#include <stdlib.h>

#include "solver/instance/fleets.h"

bool spins_init(struct spins *spins, const struct instance *instance)
{
    *spins = (struct spins){
        .links = calloc((size_t)instance->stop_count + 1, sizeof *spins->links),
        .routes = calloc((size_t)instance->max_routes + 1, sizeof *spins->routes),
    };
    return spins->links && spins->routes;
}

void spins_free(struct spins *spins)
{
    free(spins->links);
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

struct plan *spins_to_plan(const struct spins *spins, const struct instance *instance)
{
    struct plan *plan = plan_new(spins->route_count, instance->stop_count);
    for (int slot = 0; plan && slot < spins->route_count; slot++) {
        int at = spins->routes[slot].first;
        if (at != NONE)
            plan_add_route(plan, spins->routes[slot].fleet);
        for (; is_stop(instance, at); at = spins->links[at].after)
            plan_add_visit(plan, instance->nodes[at].stop);
    }
    if (plan && !fleets_name_vehicles(instance, plan)) {
        plan_free(plan);
        return NULL;
    }
    return plan;
}
