#include "solver/plan/replica.h"

#include <stdlib.h>
#include <string.h>

#include "solver/moves/detour.h"
#include "solver/rules/optional.h"

/* A route gets more room than it needs, so that it seldom has to move. */
static size_t room_for(int length)
{
    return (size_t)length + (size_t)length / 4 + 4;
}

static void clear(struct replica *replica)
{
    const struct instance *instance = replica->instance;
    replica->arena_used = 0;
    replica->score = (struct score){instance->weight, penalty_as_cost(instance->penalties)};
    replica->route_costs = 0;
    replica->penalties_due = instance->penalties;
    memset(replica->breaking, 0, sizeof replica->breaking);
    memset(replica->in_use, 0, (size_t)instance->fleet_count * sizeof *replica->in_use);
    replica->empty_count = replica->slot_count;
    for (int slot = 0; slot < replica->slot_count; slot++) {
        replica->routes[slot] = (struct route){.draft_index = NONE};
        replica->empty_slots[replica->slot_count - 1 - slot] = slot;
    }
    replica->left_out_count = instance->stop_count;
    for (int stop = 0; stop < instance->stop_count; stop++) {
        replica->placements[stop] = (struct placement){NONE, stop};
        replica->left_out[stop] = stop;
    }
}

bool replica_init(struct replica *replica, const struct instance *instance, struct random random)
{
    size_t stops = (size_t)instance->stop_count + 1;
    size_t slots = (size_t)instance->max_routes + 1;
    /* Halfway through a change a stop can be on two routes, and packing needs a third share. */
    size_t arena_size = 3 * room_for(instance->stop_count) + room_for(0) * slots;
    *replica = (struct replica){
        .instance = instance,
        .random = random,
        .penalties = penalties_forbidding(),
        .routes = calloc(slots, sizeof *replica->routes),
        .empty_slots = calloc(slots, sizeof(int)),
        .in_use = calloc((size_t)instance->fleet_count, sizeof(int)),
        .placements = calloc(stops, sizeof *replica->placements),
        .left_out = calloc(stops, sizeof(int)),
        .arena = calloc(arena_size + DETOUR_OVERREAD, sizeof *replica->arena),
        .arena_size = arena_size,
        .gap_table = calloc(1, sizeof *replica->gap_table),
        .scratch = calloc(stops, sizeof(int)),
        .best_score = {instance->weight, penalty_as_cost(instance->penalties)},
        .changed_slots = calloc(slots, sizeof(int)),
        .is_changed = calloc(slots, sizeof(bool)),
    };
    if (!spins_init(&replica->best, instance) || !replica->routes || !replica->empty_slots ||
        !replica->in_use || !replica->placements || !replica->left_out || !replica->arena ||
        !replica->gap_table || !gap_table_init(replica->gap_table, instance) || !replica->scratch ||
        !replica->changed_slots || !replica->is_changed)
        return false;
    clear(replica);
    return true;
}

void replica_free(struct replica *replica)
{
    spins_free(&replica->best);
    free(replica->routes);
    free(replica->empty_slots);
    free(replica->in_use);
    free(replica->placements);
    free(replica->left_out);
    free(replica->arena);
    if (replica->gap_table)
        gap_table_free(replica->gap_table);
    free(replica->gap_table);
    free(replica->scratch);
    free(replica->changed_slots);
    free(replica->is_changed);
}

/* Closes the holes that moved routes left in the arena. Each array is first tagged with its slot,
 * in the leg into its start, which is otherwise unused; one pass then finds them in order. */
static void pack_arena(struct replica *replica)
{
    for (size_t at = 0; at < replica->arena_used; at++)
        replica->arena[at].leg = fabsf(replica->arena[at].leg);
    for (int slot = 0; slot < replica->slot_count; slot++) {
        struct route *route = &replica->routes[slot];
        if (route->length > 0)
            route->visits[0].leg = (float)(-1 - slot);
        else
            route->room = 0;
    }
    size_t packed = 0;
    for (size_t at = 0; at < replica->arena_used; at++) {
        if (replica->arena[at].leg >= 0)
            continue;
        struct route *route = &replica->routes[-1 - (int)replica->arena[at].leg];
        route->visits[0].leg = 0;
        route->room = route->length + 2;
        route->visits = memmove(&replica->arena[packed], route->visits,
                                (size_t)route->room * sizeof *route->visits);
        packed += (size_t)route->room;
    }
    replica->arena_used = packed;
}

/* Gives an empty route an array for this many stops. */
static void make_room(struct replica *replica, struct route *route, int length)
{
    if (length + 2 <= route->room)
        return;
    size_t room = room_for(length);
    if (replica->arena_used + room > replica->arena_size)
        pack_arena(replica);
    route->visits = &replica->arena[replica->arena_used];
    route->room = (int)room;
    replica->arena_used += room;
}

int replica_empty_slot(struct replica *replica, int skip)
{
    while (replica->empty_count <= skip && replica->slot_count < replica->instance->max_routes) {
        memmove(replica->empty_slots + 1, replica->empty_slots,
                (size_t)replica->empty_count++ * sizeof(int));
        replica->empty_slots[0] = replica->slot_count;
        replica->routes[replica->slot_count++] = (struct route){.draft_index = NONE};
    }
    return skip < replica->empty_count ? replica->empty_slots[replica->empty_count - 1 - skip]
                                       : NONE;
}

static void mark_changed(struct replica *replica, int slot)
{
    if (!replica->is_changed[slot])
        replica->changed_slots[replica->changed_count++] = slot;
    replica->is_changed[slot] = true;
}

static void tally(struct replica *replica, const struct route *route, int sign)
{
    replica->in_use[route->fleet] += sign;
    replica->route_costs += sign * route->cost;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        replica->breaking[kind] += route->excess[kind] > 0 ? sign : 0;
}

static void sum_costs(struct replica *replica)
{
    replica->route_costs = 0;
    for (int slot = 0; slot < replica->slot_count; slot++)
        replica->route_costs += replica->routes[slot].cost;
}

static void vacate(struct replica *replica, int slot)
{
    struct route *route = &replica->routes[slot];
    double cost = route->cost;
    tally(replica, route, -1);
    *route = (struct route){.visits = route->visits, .room = route->room, .draft_index = NONE};
    replica->empty_slots[replica->empty_count++] = slot;
    /* Taking away a term that dwarfs the rest leaves mostly its rounding error. */
    if (cost > replica->route_costs)
        sum_costs(replica);
}

static void count_left_out(struct replica *replica, int stop, int sign)
{
    const struct terms *terms = &replica->instance->terms[stop];
    replica->score.unserved += sign * terms->weight;
    if (terms->penalty > 0)
        replica->penalties_due += sign * penalty_exactly(terms->penalty);
}

/* Records that a route now stands in a slot that was empty. */
static void occupy(struct replica *replica, int slot)
{
    int at = --replica->empty_count;
    while (replica->empty_slots[at] != slot)
        at--;
    replica->empty_slots[at] = replica->empty_slots[replica->empty_count];

    const struct route *route = &replica->routes[slot];
    tally(replica, route, +1);
    for (int position = 1; position <= route->length; position++) {
        struct placement *placement = &replica->placements[route->visits[position].node];
        if (placement->slot == NONE) {
            int last = replica->left_out[--replica->left_out_count];
            replica->left_out[placement->position] = last;
            replica->placements[last].position = placement->position;
            count_left_out(replica, route->visits[position].node, -1);
        }
        *placement = (struct placement){slot, position};
    }
}

void replica_store(struct replica *replica, int slot, const struct route *route)
{
    struct route *stored = &replica->routes[slot];
    mark_changed(replica, slot);
    if (stored->length > 0)
        vacate(replica, slot);
    if (route->length == 0)
        return;
    make_room(replica, stored, route->length);
    struct route copy = *route;
    copy.visits =
        memcpy(stored->visits, route->visits, (size_t)(route->length + 2) * sizeof *route->visits);
    copy.room = stored->room;
    copy.draft_index = NONE;
    copy.gap_table = replica->gap_table;
    *stored = copy;
    if (replica->instance->constrained)
        route_measure(replica->instance, stored);
    occupy(replica, slot);
}

void replica_leave_out(struct replica *replica, int stop)
{
    if (replica->placements[stop].slot == NONE)
        return;
    replica->placements[stop] = (struct placement){NONE, replica->left_out_count};
    replica->left_out[replica->left_out_count++] = stop;
    count_left_out(replica, stop, +1);
}

void replica_give_up_route(struct replica *replica, int slot)
{
    const struct route *route = &replica->routes[slot];
    for (int at = 1; at <= route->length; at++)
        replica_leave_out(replica, route->visits[at].node);
    replica_store(replica, slot, &(struct route){0});
}

double replica_longest(const struct replica *replica, bool all)
{
    double longest = 0;
    for (int slot = 0; slot < replica->slot_count; slot++)
        if (all || replica->routes[slot].draft_index == NONE)
            longest = larger(longest, replica->routes[slot].duration);
    return longest;
}

void replica_settle(struct replica *replica)
{
    replica->score.cost = replica->route_costs;
    if (replica->penalties_due > 0)
        replica->score.cost += penalty_as_cost(replica->penalties_due);
    if (replica->instance->longest_route_cost > 0)
        replica->score.cost +=
            replica->instance->longest_route_cost * replica_longest(replica, true);
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        if (replica->breaking[kind] > 0)
            return;
    if (!score_is_better(replica->score, replica->best_score))
        return;
    while (replica->changed_count > 0) {
        int slot = replica->changed_slots[--replica->changed_count];
        replica->is_changed[slot] = false;
        spins_write(&replica->best, slot, &replica->routes[slot]);
    }
    replica->best_score = replica->score;
}

void replica_load(struct replica *replica, const struct spins *spins)
{
    clear(replica);
    for (int slot = 0; slot < replica->slot_count; slot++)
        mark_changed(replica, slot);
    for (int source = 0; source < spins->route_count; source++) {
        int length = spins_read(spins, replica->instance, source, replica->scratch);
        if (length == 0)
            continue;
        int slot = replica_empty_slot(replica, 0);
        struct route *route = &replica->routes[slot];
        make_room(replica, route, length);
        route->gap_table = replica->gap_table;
        route->fleet = spins->routes[source].fleet;
        route->length = length;
        for (int i = 0; i < length; i++) {
            route->visits[i + 1] = route_visit(replica->instance, replica->scratch[i]);
            if (spins->reloads)
                route->visits[i + 1].reload = spins->reloads[replica->scratch[i]];
        }
        route_measure(replica->instance, route);
        mark_changed(replica, slot);
        occupy(replica, slot);
    }
    replica_settle(replica);
}

void replica_save(const struct replica *replica, struct spins *spins)
{
    spins->route_count = 0;
    for (int slot = 0; slot < replica->slot_count; slot++)
        spins_write(spins, slot, &replica->routes[slot]);
    for (int i = 0; i < replica->left_out_count; i++)
        spins->links[replica->left_out[i]] = (struct links){NONE, NONE};
}

double replica_energy(const struct replica *replica)
{
    static const struct route nothing;
    double energy = penalty_as_cost(replica->penalties_due);
    for (int slot = 0; slot < replica->slot_count; slot++)
        energy += route_energy_above(&replica->routes[slot], &nothing, replica->penalties.of);
    return energy;
}
