#include "solver/plan/route.h"

#include <string.h>

#include "solver/rules/rules.h"

void route_assign(const struct instance *instance, struct route *route, int fleet, const int *stops,
                  int length)
{
    route->fleet = fleet;
    route->length = length;
    for (int i = 0; i < length; i++)
        route->visits[i + 1] = route_visit(instance, stops[i]);
    route_measure(instance, route);
}

void route_measure(const struct instance *instance, struct route *route)
{
    const struct fleet *fleet = &instance->fleets[route->fleet];
    struct visit *visits = route->visits;
    visits[0] = route_visit(instance, fleet->start);
    visits[route->length + 1] = route_visit(instance, fleet->end);
    double distance = 0;
    int64_t spare = fleet->capacity;
    /* A vehicle without stops stays where it is. */
    if (route->length == 0) {
        route->cost = fleet->locked ? COST_BARRED : 0;
        route->spare = spare;
        route->duration = 0;
        route->incomplete = false;
        route->excess[EXCESS_LOAD] = route->excess[EXCESS_RULES] = 0;
        return;
    }
    if (instance->constrained) {
        rules_measure(instance, route);
        return;
    }
    for (int at = 1; at <= route->length + 1; at++) {
        double leg = instance_distance(instance, visits[at - 1].node, visits[at].node);
        visits[at].leg = (float)leg;
        spare -= instance->nodes[visits[at].node].demand;
        distance += leg;
    }
    route->spare = spare;
    route->cost = fleet->fixed_cost + fleet->cost_per_distance * distance;
    route->excess[EXCESS_LOAD] = route_overload(instance, route->fleet, route->cost, spare);
    route->excess[EXCESS_RULES] = 0;
}

/* Sets the leg into a position, and returns it. */
static double join(const struct instance *instance, struct visit *visit)
{
    visit->leg = (float)instance_distance(instance, visit[-1].node, visit->node);
    return visit->leg;
}

static void account(const struct instance *instance, struct route *route, double distance,
                    int64_t load)
{
    if (instance->constrained || route->length <= 1) {
        route_measure(instance, route);
        return;
    }
    route->cost += instance->fleets[route->fleet].cost_per_distance * distance;
    route->spare -= load;
    route->excess[EXCESS_LOAD] = route_overload(instance, route->fleet, route->cost, route->spare);
}

void route_insert(const struct instance *instance, struct route *route, int position, int stop)
{
    struct visit *visit = &route->visits[position];
    double replaced = visit->leg;
    memmove(visit + 1, visit, (size_t)(route->length + 2 - position) * sizeof *visit);
    *visit = route_visit(instance, stop);
    route->length++;
    double detour = join(instance, visit) + join(instance, visit + 1) - replaced;
    account(instance, route, detour, instance->nodes[stop].demand);
}

void route_remove(const struct instance *instance, struct route *route, int first, int count)
{
    struct visit *visit = &route->visits[first];
    double saved = visit[count].leg;
    int64_t load = 0;
    for (int i = 0; i < count; i++) {
        saved += visit[i].leg;
        load += instance->nodes[visit[i].node].demand;
    }
    route->length -= count;
    memmove(visit, visit + count, (size_t)(route->length + 2 - first) * sizeof *visit);
    account(instance, route, join(instance, visit) - saved, -load);
}

void route_erase(struct route *route, int first, int count)
{
    struct visit *visit = &route->visits[first];
    for (int i = count - 1; i >= 0 && visit[count].reload == NO_RELOAD; i--)
        visit[count].reload = visit[i].reload;
    route->length -= count;
    memmove(visit, visit + count, (size_t)(route->length + 2 - first) * sizeof *visit);
}

bool route_is_same(const struct route *a, const struct route *b)
{
    if (a->length != b->length || (a->length > 0 && a->fleet != b->fleet))
        return false;
    for (int at = 1; at <= a->length; at++)
        if (a->visits[at].node != b->visits[at].node ||
            a->visits[at].reload != b->visits[at].reload)
            return false;
    return true;
}

bool route_is_feasible(const struct route *route)
{
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        if (route->excess[kind] > 0)
            return false;
    return route->cost < COST_BARRED && !route->incomplete;
}
