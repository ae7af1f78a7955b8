#include "solver/rules/reloads.h"

#include "solver/rules/itinerary.h"

int reloads_best_depot(const struct instance *instance, const struct fleet *fleet, int from, int to)
{
    int count = reloads_depot_count(fleet);
    int best = count > 0 ? reloads_depot(instance, fleet, 0) : NO_RELOAD;
    double least = INFINITY;
    for (int i = 0; count > 1 && i < count; i++) {
        int depot = reloads_depot(instance, fleet, i);
        struct fleet_leg way =
            legs_plus(fleet_leg(fleet, from, depot), fleet_leg(fleet, depot, to));
        double cost = way.cost + fleet->vehicle->cost_per_duration * way.time + 1e-9 * way.time;
        if (!way.missing && cost < least) {
            least = cost;
            best = depot;
        }
    }
    return best;
}

static bool is_own_depot(const struct instance *instance, const struct fleet *fleet, int depot)
{
    for (int i = 0; i < reloads_depot_count(fleet); i++)
        if (reloads_depot(instance, fleet, i) == depot)
            return true;
    return false;
}

void reloads_mend(const struct instance *instance, struct route *route)
{
    const struct fleet *fleet = &instance->fleets[route->fleet];
    int left = reloads_allowed(fleet) - (fleet->locked_reload != NO_RELOAD);
    for (int at = 1; at <= route->length; at++) {
        struct visit *visit = &route->visits[at];
        if (at <= fleet->locked)
            visit->reload = instance->details[visit->node].locked_reload;
        else if (visit->reload == NO_RELOAD)
            continue;
        else if (at == 1 || left <= 0 ||
                 (at == fleet->locked + 1 && fleet->locked_reload != NO_RELOAD))
            visit->reload = NO_RELOAD;
        else if (!is_own_depot(instance, fleet, visit->reload))
            visit->reload = reloads_best_depot(instance, fleet, visit[-1].node, visit->node);
        left -= visit->reload != NO_RELOAD;
    }
    route->incomplete =
        fleet->locked_reload != NO_RELOAD && !fleet->past && route->length == fleet->locked;
}
