#include "solver/moves/change_vehicle.h"

#include "solver/moves/splice.h"

#define DISSOLVE_CHANCE 0.03
#define CHANGE_CHANCE 0.15

static bool is_locked(const struct draft *draft, const struct route *route)
{
    const struct instance *instance = draft->instance;
    return instance->fleets[route->fleet].locked > 0 ||
           (instance->problem->objective.insert_only &&
            instance->fleets[route->fleet].given != NONE);
}

static void dissolve(struct draft *draft, struct route *route)
{
    if (route->length > 0 && route->length <= draft_room(draft) && !is_locked(draft, route))
        draft_cut(draft, route, 1, route->length);
}

/* A smaller vehicle sheds stops until the rest fit. False if it may not serve them. */
static bool give_vehicle(struct draft *draft, struct route *route, int fleet)
{
    route->fleet = fleet;
    route_measure(draft->instance, route);
    int at = 1 + random_below(&draft->replica->random, route->length);
    while (route->spare < 0 && draft_room(draft) > 0) {
        at = at < route->length ? at : route->length;
        draft_cut(draft, route, at, 1);
    }
    return route->cost < COST_BARRED;
}

/* Takes an idle vehicle, or else trades with a route that has one of that fleet. */
static bool change_vehicle(struct draft *draft, struct route *route)
{
    struct replica *replica = draft->replica;
    int own = route->fleet;
    int fleet = random_below(&replica->random, draft->instance->fleet_count - 1);
    fleet += fleet >= own;
    if (is_locked(draft, route) || draft->instance->fleets[fleet].locked > 0)
        return true;
    if (draft_has_vehicle(draft, fleet) && random_unit(&replica->random) < 0.7)
        return give_vehicle(draft, route, fleet);
    for (int i = 0; i < draft->route_count; i++)
        if (draft->routes[i].fleet == fleet)
            return give_vehicle(draft, &draft->routes[i], own) && give_vehicle(draft, route, fleet);
    int slot = random_below(&replica->random, replica->slot_count);
    const struct route *other = &replica->routes[slot];
    if (other->length == 0 || other->draft_index != NONE || other->fleet == own ||
        is_locked(draft, other))
        return true;
    return give_vehicle(draft, route, other->fleet) &&
           give_vehicle(draft, draft_edit(draft, slot, 0), own);
}

bool change_vehicles_at_random(struct draft *draft)
{
    struct random *random = &draft->replica->random;
    int count = draft->route_count;
    bool changes = draft->instance->fleet_count > 1 && random_unit(random) < CHANGE_CHANCE;
    if (count > 0 && random_unit(random) < (changes ? 0.3 : DISSOLVE_CHANCE))
        dissolve(draft, &draft->routes[random_below(random, count)]);
    return count == 0 || !changes ||
           change_vehicle(draft, &draft->routes[random_below(random, count)]);
}

/* About what the route would cost more with another vehicle, going by its distance and load. */
static double estimate(const struct draft *draft, const struct route *route, int fleet)
{
    const struct instance *instance = draft->instance;
    const struct fleet *old = &instance->fleets[route->fleet];
    const struct fleet *new = &instance->fleets[fleet];
    if (new->locked > 0 || old->locked > 0)
        return INFINITY;
    double distance = 0;
    for (int at = 1; at <= route->length + 1; at++)
        distance += route->visits[at].leg;
    double change = new->fixed_cost - old->fixed_cost - old->cost_per_distance *distance;
    const struct shadow_prices *prices = &draft->replica->penalties.prices;
    change += shadow_price(prices, fleet) - shadow_price(prices, route->fleet);
    if (new->start != old->start || new->end != old->end)
        distance += instance_distance(instance, new->start, route->visits[1].node) +
                    instance_distance(instance, route->visits[route->length].node, new->end) -
                    route->visits[1].leg - route->visits[route->length + 1].leg;
    if (new->vehicle->cost_per_duration < old->vehicle->cost_per_duration || instance->detailed)
        change -= route->cost;
    return change + new->cost_per_distance *distance - splice_most_saved(draft, route) +
           splice_load_penalty(draft, route, old->capacity - new->capacity);
}

static void move_route(struct draft *draft, int slot, int fleet)
{
    struct route *route = draft_edit(draft, slot, 0);
    route->fleet = fleet;
    route_measure(draft->instance, route);
}

bool trade_vehicles(struct draft *draft, double allowance)
{
    struct replica *replica = draft->replica;
    int slot = random_below(&replica->random, replica->slot_count);
    int other = random_below(&replica->random, replica->slot_count);
    const struct route *a = &replica->routes[slot];
    const struct route *b = &replica->routes[other];
    int fleet = random_below(&replica->random, draft->instance->fleet_count);
    bool trades =
        b->length > 0 && (random_below(&replica->random, 2) || !draft_has_vehicle(draft, fleet));
    fleet = trades ? b->fleet : fleet;
    if (a->length == 0 || fleet == a->fleet || (!trades && !draft_has_vehicle(draft, fleet)) ||
        !(estimate(draft, a, fleet) + (trades ? estimate(draft, b, a->fleet) : 0) <= allowance))
        return false;
    move_route(draft, slot, fleet);
    if (trades)
        move_route(draft, other, a->fleet);
    return true;
}
