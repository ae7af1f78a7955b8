/* Ruin and recreate within a patch. The coupling is part of the distances here, so it steers each
 * insertion as well as deciding on the move. */
#include <string.h>

#include "solver/patch/scans.h"

/* On average; fewer in a patch that is not full. */
#define MEAN_STOPS_CUT 14
#define LONGEST_STRING 12
/* The share of strings that spare some stops in their middle, and of those that may spare many. */
#define SPLIT_SHARE 0.7
#define WIDE_SPLIT_SHARE 0.6
/* One insertion in this many overlooks the cheapest place. */
#define BLINK_ODDS 100

struct move {
    struct patch *patch;
    struct random random;
    float energy;    /* its change so far */
    unsigned routes; /* a bit for each that it has touched */
    const struct order *order;
    int twist;           /* flips bits of each rank, which reverses or shuffles the order */
    __uint128_t removed; /* a bit for each twisted rank */
};

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

void patch_trace(struct patch *patch, int index)
{
    struct subroute *subroute = &patch->subroutes[index];
    int anchor = patch->stop_count + index;
    int length = 0;
    int shared = 0;
    float legs = 0;
    int node = anchor;
    do {
        int next = patch->now.next[node];
        patch->subroute_of[node] = (uint8_t)index;
        patch->position[node] = (uint8_t)length;
        subroute->nodes[length++] = (uint8_t)node;
        legs += patch->legs[node][next];
        shared += patch->shared[node][next];
        node = next;
    } while (node != anchor);
    subroute->nodes[length] = (uint8_t)anchor;
    subroute->length = length - 1;
    subroute->distance = legs + patch->coupling * (float)shared;
}

static inline void join(struct move *move, int from, int to)
{
    struct patch_state *trial = &move->patch->trial;
    trial->next[from] = (uint8_t)to;
    trial->leg[from] = move->patch->rough_from[from][to];
    move->energy += move->patch->legs[from][to];
}

static inline void add_load(struct move *move, int route, int64_t load)
{
    struct patch *patch = move->patch;
    struct patch_state *trial = &patch->trial;
    float before = overload_growth(trial->overload[route]);
    trial->spare[route] -= load;
    trial->overload[route] = (float)-trial->spare[route] * patch->per_amount;
    move->energy += patch->load_penalty[route] * (overload_growth(trial->overload[route]) - before);
    move->routes |= 1U << route;
}

/* Returns their load. */
static inline int64_t remove_stops(struct move *move, const uint8_t *stops, int count)
{
    struct patch_state *trial = &move->patch->trial;
    int64_t load = 0;
    move->energy -= move->patch->legs[stops[-1]][stops[0]];
    join(move, stops[-1], stops[count]);
    for (int i = 0; i < count; i++) {
        move->energy -= move->patch->legs[stops[i]][stops[i + 1]];
        trial->leg[stops[i]] = PATCH_NO_LEG;
        load += move->patch->demand[stops[i]];
        move->removed |= (__uint128_t)1 << (move->order->rank_of[stops[i]] ^ move->twist);
    }
    return load;
}

static inline void cut_string(struct move *move, int stop, int longest)
{
    const struct subroute *subroute = &move->patch->subroutes[move->patch->subroute_of[stop]];
    struct random *random = &move->random;
    int position = move->patch->position[stop];
    int count = 1 + random_below(random, smaller(subroute->length, longest));
    int spared = 0;
    if (count > 1 && count < subroute->length && random_unit(random) < SPLIT_SHARE) {
        int rest = subroute->length - count;
        spared = 1 + random_below(random,
                                  random_unit(random) < WIDE_SPLIT_SHARE ? rest : smaller(3, rest));
    }
    int span = count + spared;
    int earliest = position > span ? position - span + 1 : 1;
    int latest = smaller(position, subroute->length - span + 1);
    const uint8_t *first = &subroute->nodes[earliest + random_below(random, latest - earliest + 1)];
    int head = spared ? 1 + random_below(random, count - 1) : count;
    int64_t load = remove_stops(move, first, head);
    if (spared)
        load += remove_stops(move, first + head + spared, count - head);
    add_load(move, subroute->route, -load);
}

/* Of eleven moves, four go at random, four largest first, two farthest and one nearest first. */
static inline void choose_order(struct move *move)
{
    static const struct {
        uint8_t order;
        uint8_t shuffled; /* the bits of the twist that are random */
        uint8_t reversed;
    } choices[] = {
        {ORDER_RANDOM, PATCH_NODES - 1, 0},
        {ORDER_RANDOM, PATCH_NODES - 1, 0},
        {ORDER_RANDOM, PATCH_NODES - 1, 0},
        {ORDER_RANDOM, PATCH_NODES - 1, 0},
        {ORDER_LARGEST, 0, 0},
        {ORDER_LARGEST, 0, 0},
        {ORDER_LARGEST, 0, 0},
        {ORDER_LARGEST, 0, 0},
        {ORDER_FARTHEST, 0, 0},
        {ORDER_FARTHEST, 0, 0},
        {ORDER_FARTHEST, 0, PATCH_NODES - 1},
    };
    int choice = random_below(&move->random, sizeof choices / sizeof choices[0]);
    move->order = &move->patch->orders[choices[choice].order];
    move->twist = (random_below(&move->random, PATCH_NODES) & choices[choice].shuffled) |
                  choices[choice].reversed;
}

/* One string from each of the routes nearest to a random stop. */
static inline void ruin(struct move *move, int longest, float most_strings)
{
    const struct patch *patch = move->patch;
    int centre = random_below(&move->random, patch->stop_count);
    int strings = 1 + (int)((float)random_unit(&move->random) * most_strings);
    for (int stop = centre; stop != NONE;
         stop = patch->scans->nearest(patch, centre, move->routes)) {
        cut_string(move, stop, longest);
        if (--strings == 0)
            break;
    }
}

static inline int take_removed(struct move *move)
{
    int bit = patch_first_bit((uint64_t)move->removed, (uint64_t)(move->removed >> 64));
    move->removed &= move->removed - 1;
    return move->order->stop_at[bit ^ move->twist];
}

/* The cheapest place but one. */
static int blink(struct patch *patch, int stop, int cheapest)
{
    int16_t leg = patch->trial.leg[cheapest];
    patch->trial.leg[cheapest] = ROUGH_MIN_EMPTY;
    int second = patch->scans->cheapest(patch, stop);
    patch->trial.leg[cheapest] = leg;
    return second;
}

/* False as soon as the energy passes the allowance. */
static inline bool recreate(struct move *move, float allowance)
{
    struct patch *patch = move->patch;
    struct patch_state *trial = &patch->trial;
    while (move->removed) {
        int stop = take_removed(move);
        int before = patch->scans->cheapest(patch, stop);
        if (random_below(&move->random, BLINK_ODDS) == 0)
            before = blink(patch, stop, before);
        move->energy -= patch->legs[before][trial->next[before]];
        join(move, stop, trial->next[before]);
        join(move, before, stop);
        trial->route[stop] = trial->route[before];
        add_load(move, trial->route[stop], patch->demand[stop]);
        if (move->energy > allowance)
            return false;
    }
    return true;
}

static void accept(struct patch *patch, unsigned routes)
{
    patch->now = patch->trial;
    patch->accepted++;
    for (int i = 0; i < patch->subroute_count; i++) {
        if (!(routes >> patch->subroutes[i].route & 1))
            continue;
        patch->gain += patch->subroutes[i].distance;
        patch_trace(patch, i);
        patch->gain -= patch->subroutes[i].distance;
    }
    patch->overloaded = patch->overloaded_elsewhere;
    for (int route = 0; route < patch->route_count; route++)
        patch->overloaded += patch->now.spare[route] < 0;
    if (patch->overloaded == 0 && patch->gain > patch->record) {
        patch->record = patch->gain;
        patch->has_record = true;
        memcpy(patch->record_next, patch->now.next, sizeof patch->record_next);
    }
}

void patch_anneal(struct patch *patch, int steps)
{
    int longest = smaller(
        patch->stop_count / smaller(patch->subroute_count, patch->route_count) + 2, LONGEST_STRING);
    int cut = smaller(MEAN_STOPS_CUT, 4 + patch->stop_count / 9);
    float most_strings = 4.0F * (float)cut / (float)(1 + longest) - 1;
    struct move move = {.patch = patch, .random = patch->random};
    for (int step = 0; step < steps; step++) {
        float threshold = -patch->temperature * logf((float)random_unit(&move.random));
        patch->trial = patch->now;
        move.energy = 0;
        move.routes = 0;
        move.removed = 0;
        choose_order(&move);
        ruin(&move, longest, most_strings);
        if (recreate(&move, threshold) &&
            memcmp(patch->trial.next, patch->now.next, sizeof patch->now.next) != 0)
            accept(patch, move.routes);
        patch->intolerable_steps += patch->overloaded > patch->tolerated;
    }
    patch->random = move.random;
}
