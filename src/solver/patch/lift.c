/* Choosing what goes into a patch: subroutes, stops that are left out, and vehicles. */
#include "solver/patch/patch.h"

/* A window here is a run of consecutive nodes of a route, not a time window. */
#define WIDE_WINDOW 32
#define NARROW_WINDOW 8
/* The share of patches with wide windows, where those hold whole routes; and otherwise. */
#define WIDE_ON_SHORT_ROUTES 0.8
#define WIDE_OTHERWISE 0.2
/* The share of patches in which the parcels at a door move as one; and of those, the share in which
 * some doors are split. */
#define DOOR_SHARE 0.85
#define PARTED_SHARE 0.3
/* The share in which stops move as one if within this part of their route's mean leg. */
#define CLUSTER_SHARE 0.1
#define CLUSTER_LEG 0.5
#define MOST_LEFT_OUT 24
#define MOST_LEFT_OUT_IF_OPTIONAL 56
/* Near fleets, whose idle vehicles a patch may get. */
#define FLEETS_OFFERED 8
#define FLEETS_CONSIDERED 32
/* While one fleet drives every route, others are offered only so often: those patches are slower.
 */
#define OTHER_FLEETS_SHARE 0.1

struct lift {
    struct patch *patch;
    struct replica *replica;
    int width;
    int max_routes;
    int left_out_room;
    float joined_leg; /* stops at most this far apart move as one; below 0 for none */
    uint32_t parting; /* the chance, out of 2^32, that two such stops do not */
    uint32_t salt;
};

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* NONE if there is no room for another. */
static int kind_of(struct patch *patch, int fleet)
{
    for (int kind = 0; kind < patch->kind_count; kind++)
        if (patch->kinds[kind].fleet == fleet)
            return kind;
    if (patch->kind_count == PATCH_KINDS)
        return NONE;
    patch->kinds[patch->kind_count] = (struct patch_kind){.fleet = fleet};
    return patch->kind_count++;
}

/* Whether the stop at this position moves as one with the stop before. */
static bool is_joined(const struct lift *lift, const struct route *route, int at)
{
    return route->visits[at].leg <= lift->joined_leg && at <= route->length &&
           at > lift->patch->instance->fleets[route->fleet].locked + 1 &&
           (uint32_t)(route->visits[at].node + 1) * lift->salt >= lift->parting;
}

static void begin_node(struct patch *patch)
{
    patch->members[patch->stop_count++] =
        (struct members){&patch->member_stops[patch->member_count], 0};
}

static void add_member(struct patch *patch, int stop)
{
    patch->local[stop] = patch->stop_count - 1;
    patch->member_stops[patch->member_count++] = stop;
    patch->members[patch->stop_count - 1].count++;
}

/* Takes `count` nodes around a position, less those that the patch has already. */
static void take_nodes(const struct lift *lift, const struct route *route, int position, int count)
{
    struct patch *patch = lift->patch;
    int locked = patch->instance->fleets[route->fleet].locked;
    int first = position > locked ? position : locked + 1;
    while (is_joined(lift, route, first))
        first--;
    int end = first;
    for (int taken = 0; taken < count; taken++) {
        bool onward = end <= route->length && (taken % 2 == 0 || first == locked + 1);
        if (onward)
            while (is_joined(lift, route, ++end))
                continue;
        else if (first > locked + 1)
            while (is_joined(lift, route, --first))
                continue;
    }
    for (int at = first; at < end; at++) {
        if (patch->local[route->visits[at].node] != NONE)
            continue;
        if (!is_joined(lift, route, at))
            begin_node(patch);
        add_member(patch, route->visits[at].node);
    }
}

static int room_in(const struct patch *patch)
{
    return PATCH_NODES - patch->stop_count - patch->subroute_count - 1;
}

/* Takes in a window of stops around this one, unless another patch has its route. False if the
 * patch is full. */
static bool take_window(struct lift *lift, int stop)
{
    struct patch *patch = lift->patch;
    struct placement placement = lift->replica->placements[stop];
    if (placement.slot == NONE) {
        if (lift->left_out_room > 0 && room_in(patch) > 0) {
            lift->left_out_room--;
            begin_node(patch);
            add_member(patch, stop);
        }
        return true;
    }
    struct route *route = &lift->replica->routes[placement.slot];
    int index = 0;
    while (index < patch->route_count && patch->routes[index].slot != placement.slot)
        index++;
    if (index == patch->route_count
            ? route->draft_index != NONE
            : placement.position <= patch->instance->fleets[route->fleet].locked)
        return true;
    int count = smaller(smaller(lift->width, route->length), room_in(patch));
    if (count < smaller(3, route->length) || index == lift->max_routes ||
        patch->subroute_count == PATCH_SUBROUTES)
        return false;
    route->draft_index = index;
    if (index == patch->route_count)
        patch->routes[patch->route_count++] =
            (struct patch_route){.slot = placement.slot, .kind = kind_of(patch, route->fleet)};
    patch->subroute_count++;
    take_nodes(lift, route, placement.position, count);
    return true;
}

/* Whole routes are best, as long as a few of them fit. Narrow windows let more routes meet, which
 * counts for more where time windows make routes cross. */
static int choose_width(struct patch *patch, const struct replica *replica)
{
    int stops = patch->instance->stop_count - replica->left_out_count;
    int routes = replica_route_count(replica);
    if (stops + routes < PATCH_NODES && routes < PATCH_ROUTES)
        return PATCH_NODES;
    double wide = stops < WIDE_WINDOW * routes && !patch->instance->has_windows
                      ? WIDE_ON_SHORT_ROUTES
                      : WIDE_OTHERWISE;
    if (random_unit(&patch->random) < wide)
        return WIDE_WINDOW;
    return NARROW_WINDOW + random_below(&patch->random, NARROW_WINDOW);
}

static void choose_joining(struct lift *lift, int centre)
{
    struct patch *patch = lift->patch;
    const struct instance *instance = patch->instance;
    struct random *random = &patch->random;
    int slot = lift->replica->placements[centre].slot;
    lift->joined_leg = -1;
    lift->salt = (uint32_t)random_bits(random) | 1;
    if (instance->door_count < instance->stop_count && random_unit(random) < DOOR_SHARE) {
        lift->joined_leg = 0;
        if (random_unit(random) < PARTED_SHARE)
            lift->parting = (uint32_t)(0x1p31 * random_unit(random) * random_unit(random));
    }
    if (slot == NONE || random_unit(random) > CLUSTER_SHARE)
        return;
    const struct route *route = &lift->replica->routes[slot];
    double distance = 0;
    for (int at = 2; at <= route->length; at++)
        distance += isfinite(route->visits[at].leg) ? route->visits[at].leg : 0;
    lift->joined_leg = (float)(CLUSTER_LEG * distance / route->length);
    lift->parting = 0;
}

/* Spreads from the centre through the neighbours of the stops taken so far. */
static void take_windows(struct lift *lift, int centre)
{
    struct patch *patch = lift->patch;
    const struct instance *instance = patch->instance;
    take_window(lift, centre);
    for (int taken = -1; taken < patch->stop_count && patch->member_count < instance->stop_count;
         taken++) {
        const int *neighbours =
            instance_neighbours(instance, taken < 0 ? centre : patch->members[taken].stops[0]);
        for (int i = 0; i < instance->neighbour_count; i++)
            if (patch->local[neighbours[i]] == NONE && !take_window(lift, neighbours[i]))
                return;
    }
}

static bool reserve_vehicle(struct patch *patch, struct replica *replica, int fleet)
{
    int kind = NONE;
    if (replica->in_use[fleet] >= patch->instance->fleets[fleet].count ||
        (kind = kind_of(patch, fleet)) == NONE)
        return false;
    replica->in_use[fleet]++;
    patch->kinds[kind].reserved++;
    patch->kinds[kind].idle++;
    return true;
}

static void open_route(struct patch *patch, int kind)
{
    patch->kinds[kind].idle--;
    patch->routes[patch->route_count++] = (struct patch_route){.slot = NONE, .kind = kind};
    patch->subroute_count++;
}

/* Idle vehicles of the fleets nearby, for routes to change to; and empty routes for some. */
static void take_vehicles(struct patch *patch, struct replica *replica, int centre, int may_open)
{
    const struct instance *instance = patch->instance;
    struct random *random = &patch->random;
    int slot = replica->placements[centre].slot;
    int own = slot == NONE ? NONE : replica->routes[slot].fleet;
    if (own != NONE && replica->in_use[own] >= replica_route_count(replica) &&
        (instance->fleet_count == 1 || random_unit(random) > OTHER_FLEETS_SHARE)) {
        if (may_open > 0 && reserve_vehicle(patch, replica, own))
            open_route(patch, 0);
        return;
    }
    int considered = smaller(instance->fleet_count, FLEETS_CONSIDERED);
    int skipped = considered > FLEETS_OFFERED ? random_below(random, considered) : 0;
    for (int i = 0; i < considered && patch->kind_count < FLEETS_OFFERED; i++) {
        int rank = i < FLEETS_OFFERED / 2
                       ? i
                       : FLEETS_OFFERED / 2 + (i + skipped) % (considered - FLEETS_OFFERED / 2);
        for (int vehicle = 0; vehicle < FLEETS_OFFERED; vehicle++)
            reserve_vehicle(patch, replica, instance_fleet_near(instance, centre, rank));
    }
    /* Now and then enough of them to take over from a large vehicle. */
    int wanted = random_below(random, 8) == 0 ? 6 : 1 + random_below(random, 2);
    for (int i = 0; i < smaller(wanted, may_open) && patch->kind_count > 0; i++) {
        int kind = random_below(random, patch->kind_count);
        if (patch->kinds[kind].idle > 0)
            open_route(patch, kind);
    }
}

/* Returns its last node. */
static int add_subroute(struct patch *patch, int index, int from, int to,
                        const struct visit *visits)
{
    int node = patch->stop_count + patch->subroute_count;
    struct subroute *subroute = &patch->subroutes[patch->subroute_count++];
    subroute->route = index;
    subroute->from = from;
    subroute->to = to;
    patch->now.route[node] = (uint8_t)index;
    for (int at = from + 1; at < to; at += patch->members[node].count) {
        node = patch->now.next[node] = (uint8_t)patch->local[visits[at].node];
        patch->now.route[node] = (uint8_t)index;
    }
    patch->now.next[node] = (uint8_t)(patch->stop_count + patch->subroute_count);
    return node;
}

/* Windows that touch become one subroute. A route with no stop here has an empty one at its end. */
static void link_route(struct patch *patch, int index, const struct route *route)
{
    int anchor = patch->routes[index].anchor = patch->stop_count + patch->subroute_count;
    int last = NONE;
    for (int from = 0, at = 1; at <= route->length + 1; at++) {
        if (at <= route->length && patch->local[route->visits[at].node] != NONE)
            continue;
        if (at > from + 1 || (at > route->length && last == NONE))
            last = add_subroute(patch, index, from, at, route->visits);
        from = at;
    }
    patch->now.next[last] = (uint8_t)anchor;
}

/* More, if the whole plan leaves room. */
static int left_out_room(const struct replica *replica)
{
    int room =
        PATCH_NODES - PATCH_ROUTES - (replica->instance->stop_count - replica->left_out_count);
    int most = replica->instance->has_optional ? MOST_LEFT_OUT_IF_OPTIONAL : MOST_LEFT_OUT;
    return room > most ? room : most;
}

bool patch_lift(struct patch *patch, struct replica *replica, int centre, int may_open,
                bool takes_left_out)
{
    static const struct route empty;
    int slot = replica->placements[centre].slot;
    if (slot == NONE ? !takes_left_out : replica->routes[slot].draft_index != NONE)
        return false;
    patch->now = (struct patch_state){0};
    patch->random.state = random_bits(&replica->random);
    patch->stop_count = patch->member_count = patch->subroute_count = 0;
    patch->route_count = patch->kind_count = patch->accepted = 0;
    patch->has_record = false;
    struct lift lift = {
        .patch = patch,
        .replica = replica,
        .width = choose_width(patch, replica),
        .max_routes = takes_left_out ? PATCH_LEFT_OUT : PATCH_ROUTES,
        .left_out_room = takes_left_out ? left_out_room(replica) : 0,
    };
    choose_joining(&lift, centre);
    take_vehicles(patch, replica, centre, may_open);
    take_windows(&lift, centre);
    patch->mirrored = patch->instance->metric.symmetric && lift.joined_leg <= 0 &&
                      (lift.joined_leg < 0 || patch->instance->metric.points);

    patch->subroute_count = 0;
    for (int stop = 0; stop < patch->stop_count; stop++)
        patch->now.route[stop] = PATCH_LEFT_OUT;
    for (int index = 0; index < patch->route_count; index++) {
        slot = patch->routes[index].slot;
        link_route(patch, index, slot == NONE ? &empty : &replica->routes[slot]);
    }
    return true;
}
