/* What must stay goes in first, on all routes: locked stops, and the deliveries of shipments that
 * they picked up. Each route then gets the rest at once if it can, or else those tasks that fit in
 * turn. */
#include "solver/start/seed.h"

#include <stdlib.h>

struct seeder {
    const struct instance *instance;
    struct replica *replica;
    struct draft *draft;
    struct visit *wanted; /* one route as it is given */
    int count;
    int fleet;
    bool *kept; /* for each stop */
};

static int fleet_for(const struct instance *instance, const struct plan *plan,
                     const struct plan_route *route)
{
    const struct plan *given = instance->problem->routes;
    for (int i = 0; given && i < given->route_count; i++) {
        i = plan == given ? (int)(route - plan->routes) : i;
        bool matches =
            plan == given || (given->routes[i].vehicle == route->vehicle &&
                              instance->history.routes[i].vehicle_index == route->vehicle_index);
        if (matches)
            return instance->given_fleets[i] != NONE ? instance->given_fleets[i]
                                                     : instance->fleet_of[route->vehicle];
    }
    return instance->fleet_of[route->vehicle];
}

static bool must_stay(const struct instance *instance, int stop)
{
    if (instance_is_delivery(instance, stop))
        stop = instance_partner(instance, stop);
    return instance->terms[stop].locked_position > 0;
}

static bool is_wanted(const struct seeder *seeder, int stop)
{
    for (int i = 0; i < seeder->count; i++)
        if (seeder->wanted[i].node == stop)
            return true;
    return false;
}

static void read_route(struct seeder *seeder, const struct plan *plan,
                       const struct plan_route *route)
{
    const struct instance *instance = seeder->instance;
    seeder->fleet = fleet_for(instance, plan, route);
    seeder->count = 0;
    for (int i = 0, reload = NO_RELOAD; i < route->length; i++) {
        int visit = plan->visits[route->first + i];
        if (visit_is_reload(visit)) {
            reload = instance->stop_count + visit_reload_depot(visit);
        } else if (instance->node_of[visit] != NONE) {
            struct visit *wanted = &seeder->wanted[seeder->count++];
            *wanted = route_visit(instance, instance->node_of[visit]);
            if (instance->has_reloads)
                wanted->reload = reload;
            reload = NO_RELOAD;
        }
    }
    for (int i = 0; i < instance->fleets[seeder->fleet].locked; i++) {
        int partner = instance_partner(instance, seeder->wanted[i].node);
        if (partner != NONE && !is_wanted(seeder, partner))
            seeder->wanted[seeder->count++] = route_visit(instance, partner);
    }
}

static int slot_in_use(const struct seeder *seeder)
{
    for (int i = 0; i < seeder->count; i++) {
        int slot = seeder->replica->placements[seeder->wanted[i].node].slot;
        if (slot != NONE && seeder->replica->routes[slot].fleet == seeder->fleet)
            return slot;
    }
    return NONE;
}

/* Makes the route of the wanted stops that are kept, unless that breaks a rule. */
static bool try_route(struct seeder *seeder, bool with_reloads)
{
    struct draft *draft = seeder->draft;
    int slot = slot_in_use(seeder);
    draft_begin(draft, seeder->replica);
    if (slot == NONE && !draft_can_open(draft, seeder->fleet))
        return false;
    struct route *route = slot == NONE ? draft_open(draft, seeder->fleet, seeder->count)
                                       : draft_edit(draft, slot, seeder->count);
    route->length = 0;
    for (int i = 0, reload = NO_RELOAD; i < seeder->count; i++) {
        struct visit visit = seeder->wanted[i];
        if (seeder->instance->has_reloads) {
            reload = visit.reload != NO_RELOAD && with_reloads ? visit.reload : reload;
            visit.reload = reload;
        }
        if (seeder->kept[visit.node]) {
            route->visits[++route->length] = visit;
            reload = NO_RELOAD;
        }
    }
    bool fits = !draft_measure(draft) || route_is_feasible(draft->routes);
    (fits ? draft_commit : draft_discard)(draft);
    return fits;
}

static bool is_served(const struct seeder *seeder, int stop)
{
    return seeder->replica->placements[stop].slot != NONE;
}

/* Whether another stop of its group is served, or about to be. */
static bool is_spare(const struct seeder *seeder, int stop)
{
    const struct instance *instance = seeder->instance;
    for (int other = stop;
         instance->has_groups && (other = instance->details[other].next_in_group) != stop;)
        if (seeder->kept[other])
            return true;
    return false;
}

static bool try_all(struct seeder *seeder)
{
    for (int i = 0; i < seeder->count; i++)
        seeder->kept[seeder->wanted[i].node] = !is_spare(seeder, seeder->wanted[i].node);
    if (try_route(seeder, true))
        return true;
    for (int i = 0; i < seeder->count; i++)
        seeder->kept[seeder->wanted[i].node] = is_served(seeder, seeder->wanted[i].node);
    return false;
}

static void keep_what_must_stay(struct seeder *seeder)
{
    for (int i = 0; i < seeder->count; i++)
        seeder->kept[seeder->wanted[i].node] = must_stay(seeder->instance, seeder->wanted[i].node);
    if (!try_route(seeder, false))
        try_all(seeder);
}

static void keep_what_fits(struct seeder *seeder)
{
    const struct instance *instance = seeder->instance;
    for (int i = 0; i < seeder->count; i++) {
        int stop = seeder->wanted[i].node;
        int last =
            instance_partner(instance, stop) == NONE ? stop : instance_partner(instance, stop);
        if (seeder->kept[stop] || is_spare(seeder, stop) || instance_is_delivery(instance, stop))
            continue;
        seeder->kept[stop] = seeder->kept[last] = true;
        if (!try_route(seeder, true))
            seeder->kept[stop] = seeder->kept[last] = false;
    }
}

/* A delivery whose shipment another vehicle has on board is none of this route's. */
static void drop_foreign_stops(struct seeder *seeder)
{
    int count = 0;
    for (int i = 0; i < seeder->count; i++) {
        int own = seeder->instance->terms[seeder->wanted[i].node].locked_fleet;
        int slot = seeder->replica->placements[seeder->wanted[i].node].slot;
        if ((own == NONE || own == seeder->fleet) &&
            (slot == NONE || seeder->replica->routes[slot].fleet == seeder->fleet))
            seeder->wanted[count++] = seeder->wanted[i];
    }
    seeder->count = count;
}

bool seed_replica(struct replica *replica, struct draft *draft)
{
    const struct instance *instance = replica->instance;
    const struct plan *plan = seed_plan(instance->problem);
    struct seeder seeder = {
        .instance = instance,
        .replica = replica,
        .draft = draft,
        .wanted = calloc((size_t)instance->stop_count + 1, sizeof *seeder.wanted),
        .kept = calloc((size_t)instance->stop_count + 1, sizeof *seeder.kept),
    };
    bool done = seeder.wanted && seeder.kept;
    for (int pass = 0; done && pass < 2; pass++)
        for (int i = 0; i < plan->route_count; i++) {
            read_route(&seeder, plan, &plan->routes[i]);
            drop_foreign_stops(&seeder);
            if (pass == 0 && instance->fleets[seeder.fleet].locked > 0)
                keep_what_must_stay(&seeder);
            if (pass == 1 && seeder.count > 0 && !try_all(&seeder))
                keep_what_fits(&seeder);
        }
    free(seeder.wanted);
    free(seeder.kept);
    return done;
}
