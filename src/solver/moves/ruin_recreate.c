/* Ruin and recreate by strings, after Christiaens and Vanden Berghe (2020): cut a string of stops
 * from each of a few routes around one stop, then put the stops back one by one. */
#include <string.h>

#include "solver/moves/change_vehicle.h"
#include "solver/moves/insertion.h"
#include "solver/moves/moves.h"

#define MEAN_REMOVED 10
#define MAX_STRING 12
#define MAX_RECALLED 6
/* Greedy insertion alone cannot build every plan. Tiny problems deserve their optimum, and there a
 * blind choice often hits. */
#define TINY_PROBLEM 12

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* Cuts a string that covers the stop; sometimes a longer one, of which a middle piece stays. */
static void cut_string(struct draft *draft, struct placement placement, int longest)
{
    struct random *random = &draft->replica->random;
    const struct route *source = &draft->replica->routes[placement.slot];
    int locked = draft->instance->fleets[source->fleet].locked;
    int movable = source->length - locked;
    if (placement.position <= locked)
        return;
    struct route *route = draft_edit(draft, placement.slot, 0);
    int count = 1 + random_below(random, smaller(movable, longest));
    int spared = 0;
    if (count > 1 && count < movable && random_unit(random) < 0.7)
        spared = 1 + random_below(random, random_unit(random) < 0.6 ? movable - count
                                                                    : smaller(3, movable - count));
    int span = count + spared;
    int earliest = placement.position - span > locked ? placement.position - span + 1 : locked + 1;
    int latest = smaller(placement.position, route->length - span + 1);
    int first = earliest + random_below(random, latest - earliest + 1);
    int head = spared ? 1 + random_below(random, count - 1) : count;
    if (spared)
        draft_cut(draft, route, first + head + spared, count - head);
    draft_cut(draft, route, first, head);
}

static void recall(struct draft *draft, int stop)
{
    for (int i = 0; i < draft->removed_count; i++)
        if (draft->removed[i] == stop)
            return;
    if (draft->removed_count < DRAFT_MAX_REMOVED)
        draft_recall(draft, stop);
}

static void ruin(struct draft *draft)
{
    const struct instance *instance = draft->instance;
    struct replica *replica = draft->replica;
    struct random *random = &replica->random;
    int served = instance->stop_count - replica->left_out_count;
    double mean_length = (served + 1.0) / (replica_route_count(replica) + 1e-9);
    int longest = mean_length < MAX_STRING && instance->stop_count > TINY_PROBLEM
                      ? (int)mean_length + 1
                      : MAX_STRING;
    int strings = 1 + (int)(random_unit(random) * (4.0 * MEAN_REMOVED / (1 + longest) - 1));

    int centre = replica_next_stop(replica);
    if (replica->left_out_count > 0) {
        int absent = replica->left_out[random_below(random, replica->left_out_count)];
        if (random_below(random, 4) == 0)
            centre = absent;
        if (random_below(random, 2) == 0)
            recall(draft, absent);
    }
    const int *neighbours = instance_neighbours(instance, centre);
    for (int i = -1; i < instance->neighbour_count && draft->route_count < strings; i++) {
        int stop = i < 0 ? centre : neighbours[i];
        struct placement placement = replica->placements[stop];
        if (draft->removed_count + longest > DRAFT_MAX_REMOVED)
            break;
        if (placement.slot == NONE) {
            if (draft->removed_count < MAX_RECALLED || random_below(random, 4) == 0)
                recall(draft, stop);
        } else if (replica->routes[placement.slot].draft_index == NONE) {
            cut_string(draft, placement, longest);
        }
    }
}

/* The leading bits of a float that is not negative; they rise with it. */
static int32_t magnitude(float value)
{
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 16;
}

/* Orders the removed stops at random, by largest demand, or by farthest or nearest to the depot. */
static void order_removed_stops(struct draft *draft)
{
    struct random *random = &draft->replica->random;
    int count = draft->removed_count;
    int rule = random_below(random, 11);
    int by_demand = rule >= 4 && rule < 8 ? -1 : 0;
    int by_distance = rule < 8 ? 0 : rule < 10 ? -1 : 1;
    /* When stops must stay out, the small ones first serve the most. */
    if (draft->replica->left_out_count > 0 && rule < 6)
        by_demand = -by_demand;
    bool by_priority =
        draft->instance->prioritised && draft->replica->left_out_count > 0 && rule % 2;

    /* Below the rule's bits, random ones break ties, and the index makes each key unique. */
    int32_t keys[DRAFT_MAX_REMOVED];
    int stops[DRAFT_MAX_REMOVED];
    for (int i = 0; i < DRAFT_MAX_REMOVED; i++)
        keys[i] = INT32_MAX;
    for (int i = 0; i < count; i++) {
        const struct node *node = &draft->instance->nodes[draft->removed[i]];
        int32_t key = by_demand * magnitude((float)node->demand) +
                      by_distance * magnitude(node->depot_distance);
        if (by_priority)
            key = -draft->instance->terms[draft->removed[i]].stop->priority;
        keys[i] = (key * 1024 + random_below(random, 1024)) * 64 + i;
        stops[i] = draft->removed[i];
    }
    /* Ranking by counting, in blocks that the compiler turns into vectors, has no branch to
     * mispredict. */
    for (int i = 0; i < count; i++) {
        int rank = 0;
        for (const int32_t *block = keys; block < keys + count; block += 16)
            for (int j = 0; j < 16; j++)
                rank += block[j] < keys[i];
        draft->removed[rank] = stops[i];
    }
}

/* A route for one stop is seldom its cheapest place, though the plan may gain by one more route. */
static bool open_route_for(struct draft *draft, int stop)
{
    int fleet = random_below(&draft->replica->random, draft->instance->fleet_count);
    if (access_bars(draft->instance, stop, fleet) || !draft_can_open(draft, fleet))
        return false;
    route_insert(draft->instance, draft_open(draft, fleet, 0), 1, stop);
    return true;
}

static bool recreate(struct draft *draft, double allowance)
{
    for (int i = 0; i < draft->removed_count; i++) {
        int stop = draft->removed[i];
        if (i == 0 && random_below(&draft->replica->random, 50) == 0 && open_route_for(draft, stop))
            continue;
        double limit = allowance - draft_change(draft);
        if (insert_cheapest(draft, stop, limit < PENALTY_UNSERVED ? limit : PENALTY_UNSERVED))
            continue;
        if (limit < PENALTY_UNSERVED / 2)
            return false;
        draft_leave_out(draft, stop);
    }
    return true;
}

static void recreate_blindly(struct draft *draft)
{
    struct random *random = &draft->replica->random;
    bool selective = draft->replica->penalties.forbidding;
    int blind_in_four = 1 + random_below(random, 4);
    for (int i = 0; i < draft->removed_count; i++) {
        int stop = draft->removed[i];
        bool placed =
            random_below(random, 4) < blind_in_four
                ? !(selective && random_below(random, 4) == 0) && insert_anywhere(draft, stop)
                : insert_cheapest(draft, stop, PENALTY_UNSERVED);
        if (!placed)
            draft_leave_out(draft, stop);
    }
}

bool move_ruin_recreate(struct draft *draft, double allowance)
{
    draft->thorough =
        random_unit(&draft->replica->random) * replica_route_count(draft->replica) < 3;
    ruin(draft);
    if (vehicle_changes_apply(draft->instance) && !change_vehicles_at_random(draft))
        return false;
    order_removed_stops(draft);
    if (draft->instance->stop_count > TINY_PROBLEM || random_below(&draft->replica->random, 2))
        return recreate(draft, allowance);
    recreate_blindly(draft);
    return true;
}
