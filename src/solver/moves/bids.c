#include "solver/moves/bids.h"

#include <string.h>

#include "solver/rules/changes.h"
#include "solver/rules/relations.h"

void bids_begin(struct draft *draft, struct shortlist *shortlist, double limit)
{
    bool checks = draft->instance->checks_estimates;
    shortlist->room = checks ? SHORTLIST_MAX : 1;
    shortlist->count = 0;
    /* A stop that must be served may fit where the estimate says not, if a break moves. */
    shortlist->bound = checks && limit >= PENALTY_UNSERVED / 2 ? INFINITY : limit;
    if (draft->instance->problem->relation_count > 0)
        relations_locate(draft);
}

/* Between the given stops that come before it and after it. */
static void keep_given_order(const struct instance *instance, const struct route *route, int stop,
                             struct range *range)
{
    for (int at = 1; at <= route->length; at++) {
        int other = route->visits[at].node;
        if (!stop_is_kept(instance, other))
            continue;
        if (given_position(instance, other) < given_position(instance, stop))
            range->first = at >= range->first ? at + 1 : range->first;
        else
            range->last = at < range->last ? at : range->last;
    }
}

static inline bool find_range(const struct draft *draft, int stop, const struct route *route,
                              int slot, struct range *range)
{
    *range = (struct range){1, route->length + 1};
    if (stop_is_kept(draft->instance, stop))
        keep_given_order(draft->instance, route, stop, range);
    return !access_bars(draft->instance, stop, route->fleet) &&
           (draft->instance->details[stop].relation_count == 0 ||
            relations_allow(draft, stop, slot, range));
}

/* The delivery that goes in with it, or NONE. */
static int companion_of(const struct instance *instance, int stop)
{
    return instance_is_delivery(instance, stop) ? NONE : instance_partner(instance, stop);
}

double bids_on_route(struct draft *draft, struct shortlist *shortlist, int stop,
                     const struct route *route, int slot)
{
    /* About one bid in 64 is overlooked. */
    uint64_t bits = random_bits(&draft->replica->random);
    bits &= bits >> 32;
    struct estimate estimate;
    estimate.instance = draft->instance;
    estimate.penalties = &draft->replica->penalties;
    estimate.shortlist = shortlist;
    estimate.drops = draft->drops;
    estimate.blinks = bits & bits >> 10 & bits >> 20 & 0x3FF;
    estimate.stop = stop;
    estimate.slot = slot;
    estimate.route = route;
    int delivery = companion_of(draft->instance, stop);
    if (!find_range(draft, stop, route, slot, &estimate.range) || !estimate_begin(&estimate))
        return shortlist->bound;
    if (delivery == NONE)
        estimate_stop(&estimate);
    else if (find_range(draft, delivery, route, slot, &estimate.delivery_range))
        estimate_shipment(&estimate);
    return shortlist->bound;
}

static double measure_bid(struct draft *draft, const struct bid *bid, const struct route *route)
{
    const struct fleet *fleet = &draft->instance->fleets[bid->fleet];
    struct route trial = {.visits = draft->trial, .fleet = bid->fleet, .length = route->length};
    if (route->length > 0)
        memcpy(trial.visits, route->visits, (size_t)(route->length + 2) * sizeof *trial.visits);
    else
        trial.visits[1] = route_visit(draft->instance, fleet->end);
    trial.visits[0] = route_visit(draft->instance, fleet->start);
    bid_apply(draft->instance, bid, &trial);
    detailed_measure(&draft->gap_table.itinerary, &trial);
    return penalties_energy_above(&draft->replica->penalties, &trial, route);
}

void bids_alone(struct draft *draft, struct shortlist *shortlist, int stop, int fleet, int slot)
{
    const struct instance *instance = draft->instance;
    struct route unused = {.fleet = fleet};
    struct range range;
    int delivery = companion_of(instance, stop);
    double least = instance->fleets[fleet].fixed_cost +
                   instance->least_distance_rate * instance->nodes[stop].depot_distance;
    if (least >= shortlist->bound || !find_range(draft, stop, &unused, slot, &range) ||
        (delivery != NONE && !find_range(draft, delivery, &unused, slot, &range)))
        return;
    struct bid bid = {.stop = stop,
                      .slot = slot,
                      .fleet = fleet,
                      .is_exact = true,
                      .spot.position = 1,
                      .delivery.position = delivery != NONE};
    bid.energy = measure_bid(draft, &bid, &unused);
    if (bid.energy < shortlist->bound)
        shortlist_add(shortlist, &bid);
}

int bids_home_slot(const struct draft *draft, int stop)
{
    const struct instance *instance = draft->instance;
    int partner = instance_partner(instance, stop);
    int slot = relations_slot_for(draft, stop);
    if (slot == NONE && partner != NONE)
        slot = relations_slot_for(draft, partner);
    int fleet = instance->details[stop].given_fleet;
    for (int at = 0; slot == NONE && fleet != NONE && at < draft->replica->slot_count; at++)
        if (draft->replica->routes[at].fleet == fleet && draft->replica->routes[at].length > 0)
            slot = at;
    return slot;
}

static const struct route *route_of(const struct draft *draft, int slot)
{
    const struct route *route = &draft->replica->routes[slot];
    return route->draft_index == NONE ? route : &draft->routes[route->draft_index];
}

int bids_take_best(struct draft *draft, struct shortlist *shortlist, double limit)
{
    const struct bid *best = NULL;
    for (struct bid *bid = shortlist->bids; bid < shortlist->bids + shortlist->count; bid++) {
        if (best && bid->energy >= limit - 1e-9 * fabs(limit))
            break;
        if (!bid->is_exact && draft->instance->checks_estimates)
            bid->energy = measure_bid(draft, bid, route_of(draft, bid->slot));
        if (bid->energy < limit) {
            limit = bid->energy;
            best = bid;
        }
    }
    if (!best)
        return NONE;
    struct route *route =
        best->slot == NONE ? draft_open(draft, best->fleet, 0) : draft_edit(draft, best->slot, 0);
    bid_apply(draft->instance, best, route);
    route_measure(draft->instance, route);
    return best->stop;
}
