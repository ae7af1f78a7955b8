#include "solver/moves/insertion.h"

#include "solver/moves/bids.h"

#define NEIGHBOURS_ASKED 14
#define BLINK_ONE_IN 100
/* When the neighbours have no room, this many other routes are tried. */
#define DISTANT_ROUTES_ASKED 64
#define FLEETS_ASKED 8
/* And this many fleets, of which most may be in use or lack a skill. */
#define FLEETS_CONSIDERED 256
/* Of a large group, one insertion tries this many stops. */
#define MEMBERS_ASKED 12

/* The best place so far. */
struct search {
    struct draft *draft;
    int stop; /* the one that is being tried */
    struct shortlist
        *shortlist; /* for a detailed instance, which needs only `energy` of the next five */
    double energy;
    int best_stop;
    int slot;  /* NONE for a new route */
    int fleet; /* of a new route */
    int position;
    uint64_t seen; /* the routes looked at, a bit_of each */
    uint32_t salt;
};

/* With over 64 routes some share a bit, and one is overlooked; the salt makes that a blink. */
static uint64_t bit_of(const struct search *search, int slot)
{
    return (uint64_t)1 << ((uint32_t)slot * search->salt >> 26);
}

static bool blinks(const struct search *search)
{
    return random_below(&search->draft->replica->random, BLINK_ONE_IN) == 0;
}

static void take(struct search *search, double energy, int slot, int position)
{
    search->energy = energy;
    search->best_stop = search->stop;
    search->slot = slot;
    search->position = position;
}

static struct detour second_least_detour(const struct instance *instance, const struct route *route,
                                         int stop, int best)
{
    struct detour before = instance->least_detour(instance, route->visits, 1, best - 1, stop);
    struct detour after =
        instance->least_detour(instance, route->visits, best + 1, route->length + 1, stop);
    return after.distance < before.distance ? after : before;
}

static void search_by_distance(struct search *search, const struct route *route, int slot,
                               double penalty)
{
    const struct instance *instance = search->draft->instance;
    struct detour detour =
        instance->least_detour(instance, route->visits, 1, route->length + 1, search->stop);
    double rate = instance->fleets[route->fleet].cost_per_distance;
    if (penalty + rate * detour.distance >= search->energy)
        return;
    if (blinks(search))
        detour = second_least_detour(instance, route, search->stop, detour.position);
    if (penalty + rate * detour.distance < search->energy)
        take(search, penalty + rate * detour.distance, slot, detour.position);
}

static void search_alone(struct search *search, int fleet, int slot)
{
    static const struct route unused;
    if (search->shortlist) {
        bids_alone(search->draft, search->shortlist, search->stop, fleet, slot);
        search->energy = search->shortlist->bound;
        return;
    }
    struct visit visits[3];
    struct route alone = {.visits = visits};
    route_assign(search->draft->instance, &alone, fleet, &search->stop, 1);
    double energy = penalties_energy_above(&search->draft->replica->penalties, &alone, &unused);
    if (energy < search->energy) {
        take(search, energy, slot, 1);
        search->fleet = fleet;
    }
}

static void search_by_rules(struct search *search, const struct route *route, int slot)
{
    const struct instance *instance = search->draft->instance;
    const struct penalties *penalties = &search->draft->replica->penalties;
    struct offer offer =
        rules_best_gap(instance, route, search->stop, penalties, search->energy, 0);
    if (offer.position > 0 && blinks(search))
        offer = rules_best_gap(instance, route, search->stop, penalties, search->energy,
                               offer.position);
    if (offer.position > 0)
        take(search, offer.energy, slot, offer.position);
}

/* The least that the stop costs on this route, wherever it goes. */
static inline double load_penalty_of(const struct search *search, const struct route *route)
{
    const struct instance *instance = search->draft->instance;
    if (search->shortlist)
        return -INFINITY;
    double overload = route_overload(instance, route->fleet, route->cost,
                                     route->spare - instance->nodes[search->stop].demand);
    return search->draft->replica->penalties.of[EXCESS_LOAD] *
           (overload - route->excess[EXCESS_LOAD]);
}

static inline void search_route(struct search *search, const struct route *route, int slot)
{
    double penalty = load_penalty_of(search, route);
    if (penalty >= search->energy)
        return;
    if (route->length == 0)
        search_alone(search, route->fleet, slot);
    else if (search->shortlist)
        search->energy = bids_on_route(search->draft, search->shortlist, search->stop, route, slot);
    else if (search->draft->instance->constrained)
        search_by_rules(search, route, slot);
    else
        search_by_distance(search, route, slot, penalty);
}

/* Routes with room first: what they offer usually spares the scan of the others. */
static void search_touched_routes(struct search *search)
{
    struct draft *draft = search->draft;
    int64_t demand = draft->instance->nodes[search->stop].demand;
    int order[DRAFT_MAX_ROUTES];
    int roomy = 0;
    int full = draft->route_count - 1;
    for (int i = 0; i < draft->route_count; i++) {
        search->seen |= bit_of(search, draft->slots[i]);
        bool has_room = draft->routes[i].spare >= demand;
        order[roomy] = order[full] = i;
        roomy += has_room;
        full -= !has_room;
    }
    for (int i = 0; i < draft->route_count; i++)
        search_route(search, &draft->routes[order[i]], draft->slots[order[i]]);
}

static void search_neighbours_routes(struct search *search, int stop)
{
    struct draft *draft = search->draft;
    const struct replica *replica = draft->replica;
    const int *neighbours = instance_neighbours(draft->instance, stop);
    int asked = draft->instance->neighbour_count;
    asked = asked < NEIGHBOURS_ASKED ? asked : NEIGHBOURS_ASKED;
    /* Gathered without a branch, which the processor could not predict. */
    int slots[NEIGHBOURS_ASKED] = {0};
    int count = 0;
    uint64_t seen = search->seen;
    for (int i = 0; i < asked; i++) {
        int slot = replica->placements[replica_served_for(replica, neighbours[i])].slot;
        uint64_t bit = bit_of(search, slot);
        slots[count] = slot;
        count += !(seen & bit) & (slot != NONE);
        seen |= bit;
    }
    search->seen = seen;
    int kept = 0;
    for (int i = 0; i < count; i++) {
        slots[kept] = slots[i];
        kept += load_penalty_of(search, &replica->routes[slots[i]]) < search->energy;
    }
    for (int i = 0; i < kept; i++)
        search_route(search, &replica->routes[slots[i]], slots[i]);
}

static void search_distant_routes(struct search *search, int asked)
{
    struct replica *replica = search->draft->replica;
    int slot = random_below(&replica->random, replica->slot_count);
    for (int i = 0; i < asked && i < replica->slot_count; i++) {
        slot = slot + 1 < replica->slot_count ? slot + 1 : 0;
        if (replica->routes[slot].length > 0 && replica->routes[slot].draft_index == NONE)
            search_route(search, &replica->routes[slot], slot);
    }
}

static void search_new_routes(struct search *search)
{
    const struct instance *instance = search->draft->instance;
    if (!search->draft->opens_routes ||
        instance->least_fixed_cost +
                instance->least_distance_rate * instance->nodes[search->stop].depot_distance >=
            search->energy)
        return;
    int own = instance->terms[search->stop].locked_fleet;
    if (own != NONE) {
        if (draft_can_open(search->draft, own))
            search_alone(search, own, NONE);
        return;
    }
    int count = instance->fleet_count;
    /* The nearest come first; the rest are taken from a random place on. */
    int skipped = count > FLEETS_ASKED ? random_below(&search->draft->replica->random, count) : 0;
    for (int i = 0, asked = 0; i < count && i < FLEETS_CONSIDERED &&
                               (asked < FLEETS_ASKED || search->energy >= PENALTY_UNSERVED / 2);
         i++) {
        int rank = i < FLEETS_ASKED / 2
                       ? i
                       : FLEETS_ASKED / 2 + (i + skipped) % (count - FLEETS_ASKED / 2);
        int fleet = instance_fleet_near(instance, search->stop, rank);
        if (access_bars(instance, search->stop, fleet) || !draft_can_open(search->draft, fleet))
            continue;
        search_alone(search, fleet, NONE);
        asked++;
    }
}

static bool has_place(const struct search *search)
{
    return search->shortlist ? search->shortlist->count > 0 &&
                                   search->shortlist->bids[0].energy < PENALTY_UNSERVED
                             : search->position > 0;
}

static void search_slot(struct search *search, int slot)
{
    const struct route *route = slot == NONE ? NULL : &search->draft->replica->routes[slot];
    if (route && route->length > 0 && route->draft_index == NONE) {
        search->seen |= bit_of(search, slot);
        search_route(search, route, slot);
    }
}

static void search_for_stop(struct search *search, bool must_find)
{
    struct draft *draft = search->draft;
    search->seen = 0;
    search_touched_routes(search);
    if (draft->reach == REACH_TOUCHED) {
        search_slot(search, draft->recent_slot);
        if (!has_place(search))
            search_new_routes(search);
        return;
    }
    if (draft->reach == REACH_ALL) {
        search_distant_routes(search, DISTANT_ROUTES_ASKED);
    } else {
        if (search->shortlist)
            search_slot(search, bids_home_slot(draft, search->stop));
        search_neighbours_routes(search, search->stop);
        if (instance_partner(draft->instance, search->stop) != NONE)
            search_neighbours_routes(search, instance_partner(draft->instance, search->stop));
    }
    search_new_routes(search);
    if (!has_place(search) && draft->reach == REACH_AS_NEEDED && must_find)
        search_distant_routes(search, DISTANT_ROUTES_ASKED);
}

bool insert_cheapest(struct draft *draft, int stop, double limit)
{
    const struct instance *instance = draft->instance;
    struct search search = {.draft = draft, .stop = stop, .energy = limit};
    struct shortlist shortlist;
    if (instance->detailed) {
        bids_begin(draft, search.shortlist = &shortlist, limit);
        search.energy = shortlist.bound;
    }
    search.salt = draft->replica->slot_count <= 64 ? 1U << 26
                                                   : (uint32_t)random_bits(&draft->replica->random);
    int asked = 0;
    do
        search_for_stop(&search, limit >= PENALTY_UNSERVED / 2);
    while (instance->has_groups && ++asked < MEMBERS_ASKED &&
           (search.stop = instance->details[search.stop].next_in_group) != stop);
    if (instance->detailed) {
        search.best_stop = bids_take_best(draft, &shortlist, limit);
        if (search.best_stop == NONE)
            return false;
    } else if (search.position > 0) {
        struct route *route = search.slot == NONE ? draft_open(draft, search.fleet, 0)
                                                  : draft_edit(draft, search.slot, 0);
        route_insert(instance, route, search.position, search.best_stop);
    } else {
        return false;
    }
    if (search.best_stop != stop)
        draft_replace(draft, stop);
    return true;
}

bool insert_on_new_route(struct draft *draft, int stop, int fleet)
{
    const struct instance *instance = draft->instance;
    if (access_bars(instance, stop, fleet) || !draft_can_open(draft, fleet))
        return false;
    struct route *route = draft_open(draft, fleet, 0);
    if (instance_partner(instance, stop) != NONE)
        route_insert(instance, route, 1, instance_partner(instance, stop));
    route_insert(instance, route, 1, stop);
    return true;
}

bool insert_anywhere(struct draft *draft, int stop)
{
    struct replica *replica = draft->replica;
    struct random *random = &replica->random;
    int choice = random_below(random, replica->slot_count + 1);
    struct route *route;
    if (choice < replica->slot_count &&
        (replica->routes[choice].length > 0 || replica->routes[choice].draft_index != NONE)) {
        route = draft_edit(draft, choice, 0);
    } else {
        int fleet = random_below(random, draft->instance->fleet_count);
        if (!draft_can_open(draft, fleet))
            return false;
        route = draft_open(draft, fleet, 0);
    }
    route_insert(draft->instance, route, 1 + random_below(random, route->length + 1), stop);
    return true;
}
