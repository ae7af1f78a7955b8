/* Which stops a move on the whole plan takes out, and the order in which they go back. */
#include "solver/moves/ruin.h"

#include <string.h>

#include "solver/moves/ruin_details.h"

#define MEAN_REMOVED 10
/* Where no patches do the larger ruins. */
#define MEAN_REMOVED_IF_DETAILED 13
#define MAX_STRING 12
/* A move should reach several trips, and each end of a shipment takes the other with it. */
#define MAX_SHORT_STRING 8
#define MAX_RECALLED 6
/* Draws for a required task among those left out, of which most may be optional. */
#define ABSENT_DRAWS 8

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

static void cut(struct draft *draft, struct route *route, int first, int count)
{
    (draft->instance->detailed ? ruin_cut_detailed : draft_cut)(draft, route, first, count);
}

/* Cuts a string that covers the stop; sometimes a longer one, of which a middle piece stays.
 * False if the stop is locked. */
static bool cut_string(struct draft *draft, struct placement placement, int longest)
{
    struct random *random = &draft->replica->random;
    const struct route *source = &draft->replica->routes[placement.slot];
    int locked = draft->instance->fleets[source->fleet].locked;
    if (placement.position <= locked)
        return false;
    struct route *route = draft_edit(draft, placement.slot, 0);
    int movable = route->length - locked;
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
        cut(draft, route, first + head + spared, count - head);
    cut(draft, route, first, head);
    return true;
}

void ruin_recall(struct draft *draft, int stop)
{
    const struct instance *instance = draft->instance;
    if (instance_is_delivery(instance, stop))
        stop = instance_partner(instance, stop);
    int member = stop;
    do {
        for (int i = 0; i < draft->removed_count; i++)
            if (draft->removed[i] == member)
                return;
    } while (instance->has_groups && (member = instance->details[member].next_in_group) != stop);
    if (draft_room(draft) > 0)
        draft_recall(draft, stop);
}

/* NONE if the draws gave only stops of groups that are served. */
static int draw_absent(struct replica *replica)
{
    const struct instance *instance = replica->instance;
    int absent = NONE;
    for (int draw = 0; draw < ABSENT_DRAWS; draw++) {
        int stop = replica->left_out[random_below(&replica->random, replica->left_out_count)];
        if (replica_served_for(replica, stop) == stop)
            absent = stop;
        if (replica->score.unserved == 0 || (absent == stop && instance->terms[stop].weight > 0))
            break;
    }
    return absent;
}

static int choose_centre(struct draft *draft)
{
    struct replica *replica = draft->replica;
    int centre = replica_next_stop(replica);
    int absent = replica->left_out_count > 0 ? draw_absent(replica) : NONE;
    if (absent == NONE)
        return centre;
    if (random_below(&replica->random, 4) == 0)
        centre = absent;
    if (random_below(&replica->random, 2) == 0)
        ruin_recall(draft, absent);
    return centre;
}

void ruin_strings(struct draft *draft, int centre)
{
    const struct instance *instance = draft->instance;
    struct replica *replica = draft->replica;
    struct random *random = &replica->random;
    int served = instance->stop_count - replica->left_out_count;
    double mean_length = (served + 1.0) / (replica_route_count(replica) + 1e-9);
    int longest = mean_length < MAX_STRING && instance->stop_count > TINY_PROBLEM
                      ? (int)mean_length + 1
                      : MAX_STRING;
    if ((instance->has_reloads || instance->has_shipments) && instance->stop_count > TINY_PROBLEM)
        longest = smaller(longest, MAX_SHORT_STRING);
    double mean_removed = instance->detailed ? MEAN_REMOVED_IF_DETAILED : MEAN_REMOVED;
    int strings = 1 + (int)(random_unit(random) * (4.0 * mean_removed / (1 + longest) - 1));

    centre = centre == NONE ? choose_centre(draft) : centre;
    const int *neighbours = instance_neighbours(instance, centre);
    for (int i = -1; i < instance->neighbour_count && strings > 0; i++) {
        int stop = replica_served_for(replica, i < 0 ? centre : neighbours[i]);
        struct placement placement = replica->placements[stop];
        if (draft_room(draft) < longest)
            break;
        if (placement.slot == NONE) {
            if (draft->removed_count < MAX_RECALLED || random_below(random, 4) == 0)
                ruin_recall(draft, stop);
        } else if (replica->routes[placement.slot].draft_index == NONE ||
                   (instance->has_reloads && ruin_find_in_whole_trip(draft, stop, &placement))) {
            strings -= cut_string(draft, placement, longest);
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

void ruin_order(struct draft *draft)
{
    struct random *random = &draft->replica->random;
    int count = draft->removed_count;
    int rule = random_below(random, 11);
    int by_demand = rule >= 4 && rule < 8 ? -1 : 0;
    int by_distance = rule < 8 ? 0 : rule < 10 ? -1 : 1;
    /* When stops must stay out, the small ones first serve the most. */
    bool selective = draft->replica->score.unserved > 0 || draft->instance->has_optional;
    if (selective && rule < 6)
        by_demand = -by_demand;
    bool by_worth =
        (draft->instance->prioritised || draft->instance->has_optional) && selective && rule % 2;

    /* Below the rule's bits, random ones break ties, and the index makes each key unique. */
    int32_t keys[DRAFT_MAX_REMOVED];
    int stops[DRAFT_MAX_REMOVED];
    for (int i = 0; i < DRAFT_MAX_REMOVED; i++)
        keys[i] = INT32_MAX;
    for (int i = 0; i < count; i++) {
        const struct node *node = &draft->instance->nodes[draft->removed[i]];
        int32_t key = by_demand * magnitude((float)node->demand) +
                      by_distance * magnitude(node->depot_distance);
        const struct terms *terms = &draft->instance->terms[draft->removed[i]];
        if (by_worth)
            key = terms->weight > 0 ? -1 - terms->stop->priority
                                    : magnitude(1 / (1 + (float)terms->penalty));
        else if (draft->instance->detailed && draft->instance->has_windows && by_demand && rule % 2)
            key = magnitude((float)(terms->hours.latest - terms->hours.earliest));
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
