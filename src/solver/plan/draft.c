#include "solver/plan/draft.h"

#include <stdlib.h>
#include <string.h>

#include "solver/moves/detour.h"
#include "solver/rules/estimate.h"
#include "solver/rules/relations.h"

/* In a larger problem, timetables are sought in haste until the move is measured. */
#define CAREFUL_STOPS 8

bool draft_init(struct draft *draft, const struct instance *instance)
{
    /* Every route may be touched, and two may be given room for each other's stops. */
    size_t visits = 2 * (size_t)instance->stop_count +
                    (size_t)DRAFT_MAX_ROUTES * (DRAFT_MAX_REMOVED + 2) + DETOUR_OVERREAD;
    *draft = (struct draft){
        .instance = instance,
        .arena = calloc(visits, sizeof *draft->arena),
    };
    size_t stops = instance->detailed ? (size_t)instance->stop_count : 0;
    draft->trial = calloc(stops + 4, sizeof *draft->trial);
    draft->drops = calloc(2 * stops + 3, sizeof *draft->drops);
    draft->placements = calloc(stops + 1, sizeof *draft->placements);
    draft->slot_marks = calloc(stops + 1, sizeof *draft->slot_marks);
    return draft->arena && draft->trial && draft->drops && draft->placements && draft->slot_marks &&
           gap_table_init(&draft->gap_table, instance);
}

void draft_free(struct draft *draft)
{
    free(draft->arena);
    free(draft->trial);
    free(draft->drops);
    free(draft->placements);
    free(draft->slot_marks);
    gap_table_free(&draft->gap_table);
}

void draft_begin(struct draft *draft, struct replica *replica)
{
    draft->replica = replica;
    draft->route_count = 0;
    draft->opened = 0;
    draft->reach = REACH_AS_NEEDED;
    draft->removed_count = 0;
    draft->left_out_count = 0;
    draft->unserved = 0;
    draft->penalties_due = 0;
    draft->opens_routes = true;
    draft->gap_table.itinerary.timetable.in_haste = draft->instance->stop_count > CAREFUL_STOPS;
    draft->recent_slot = NONE;
    draft->arena_used = 0;
}

static const struct route *original(const struct draft *draft, int index)
{
    return &draft->replica->routes[draft->slots[index]];
}

struct route *draft_edit(struct draft *draft, int slot, int extra)
{
    struct route *source = &draft->replica->routes[slot];
    if (source->draft_index != NONE)
        return &draft->routes[source->draft_index];
    source->draft_index = draft->route_count++;
    draft->slots[source->draft_index] = slot;
    struct route *route = &draft->routes[source->draft_index];
    *route = *source;
    route->gap_table = &draft->gap_table;
    route->visits = &draft->arena[draft->arena_used];
    route->room = route->length + 2 + DRAFT_MAX_REMOVED + extra;
    draft->arena_used += (size_t)route->room;
    if (route->length > 0)
        memcpy(route->visits, source->visits, (size_t)(route->length + 2) * sizeof *route->visits);
    return route;
}

bool draft_has_vehicle(const struct draft *draft, int fleet)
{
    const struct replica *replica = draft->replica;
    int in_use = replica->in_use[fleet];
    int count = draft->instance->fleets[fleet].count;
    if (in_use + draft->route_count < count)
        return true;
    /* A route that the draft has emptied keeps its vehicle, as it may be filled again. */
    for (int i = 0; i < draft->route_count; i++) {
        in_use += draft->routes[i].fleet == fleet;
        in_use -= original(draft, i)->length > 0 && original(draft, i)->fleet == fleet;
    }
    return in_use < count;
}

bool draft_can_open(const struct draft *draft, int fleet)
{
    return replica_route_count(draft->replica) + draft->opened < draft->instance->max_routes &&
           draft_has_vehicle(draft, fleet);
}

struct route *draft_open(struct draft *draft, int fleet, int extra)
{
    int slot = replica_empty_slot(draft->replica, draft->opened++);
    struct route *route = draft_edit(draft, slot, extra);
    route_assign(draft->instance, route, fleet, NULL, 0);
    return route;
}

void draft_cut(struct draft *draft, struct route *route, int first, int count)
{
    for (int i = 0; i < count; i++)
        draft->removed[draft->removed_count++] = route->visits[first + i].node;
    if (draft->instance->detailed)
        route_erase(route, first, count);
    else
        route_remove(draft->instance, route, first, count);
}

void draft_recall(struct draft *draft, int stop)
{
    draft->removed[draft->removed_count++] = stop;
    draft->unserved -= draft->instance->terms[stop].weight;
    draft->penalties_due -= draft->instance->terms[stop].penalty;
}

void draft_replace(struct draft *draft, int stop)
{
    draft->left_out[draft->left_out_count++] = stop;
}

void draft_leave_out(struct draft *draft, int stop)
{
    const struct instance *instance = draft->instance;
    draft->left_out[draft->left_out_count++] = stop;
    draft->unserved += instance->terms[stop].weight;
    draft->penalties_due += instance->terms[stop].penalty;
    if (instance_partner(instance, stop) != NONE && !instance_is_delivery(instance, stop))
        draft->left_out[draft->left_out_count++] = instance_partner(instance, stop);
}

static double price_of(const struct shadow_prices *prices, const struct route *route)
{
    return route->length > 0 ? shadow_price(prices, route->fleet) : 0;
}

double draft_change(const struct draft *draft)
{
    double change = draft->penalties_due * (1 + draft->replica->penalties.bonus);
    for (int i = 0; i < draft->route_count; i++)
        change += penalties_energy_above(&draft->replica->penalties, &draft->routes[i],
                                         original(draft, i));
    const struct shadow_prices *prices = &draft->replica->penalties.prices;
    for (int i = 0; prices->in_force && i < draft->route_count; i++)
        change += price_of(prices, &draft->routes[i]) - price_of(prices, original(draft, i));
    return change + PENALTY_UNSERVED * (double)draft->unserved;
}

bool draft_measure(struct draft *draft)
{
    draft->gap_table.itinerary.timetable.in_haste = false;
    int kept = 0;
    for (int i = 0; i < draft->route_count; i++) {
        struct route *source = &draft->replica->routes[draft->slots[i]];
        if (route_is_same(&draft->routes[i], source)) {
            source->draft_index = NONE;
            continue;
        }
        source->draft_index = kept;
        draft->slots[kept] = draft->slots[i];
        draft->routes[kept] = draft->routes[i];
        route_measure(draft->instance, &draft->routes[kept++]);
    }
    draft->route_count = kept;
    for (int i = 0; draft->instance->detailed && i < kept; i++)
        if (draft->routes[i].incomplete)
            draft->routes[i].cost = COST_BARRED;
    if (kept > 0 && draft->instance->problem->relation_count > 0 && !relations_hold(draft))
        draft->routes[0].cost = COST_BARRED;
    return kept > 0;
}

int draft_shared_gain(const struct draft *draft, const struct spins *spins)
{
    int gain = 0;
    for (int i = 0; i < draft->route_count; i++)
        gain += spins_shared(spins, draft->instance, &draft->routes[i]) -
                spins_shared(spins, draft->instance, original(draft, i));
    return gain;
}

void draft_discard(struct draft *draft)
{
    for (int i = 0; i < draft->route_count; i++)
        draft->replica->routes[draft->slots[i]].draft_index = NONE;
}

void draft_commit(struct draft *draft)
{
    draft_discard(draft);
    for (int i = 0; i < draft->route_count; i++)
        replica_store(draft->replica, draft->slots[i], &draft->routes[i]);
    for (int i = 0; i < draft->left_out_count; i++)
        replica_leave_out(draft->replica, draft->left_out[i]);
    replica_settle(draft->replica);
}
