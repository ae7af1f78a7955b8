/* The part of a move that plain patches and those with rules share: cutting strings of stops, and
 * the order in which they go back (Christiaens and Vanden Berghe, 2020). */
#ifndef QVRP_SOLVER_PATCH_RUIN_H
#define QVRP_SOLVER_PATCH_RUIN_H

#include "solver/patch/patch.h"

/* With windows a string seldom fits elsewhere whole, so many short ones do better. */
#define LONGEST_STRING 12
#define LONGEST_TIMED_STRING 6
/* The share of strings that spare some stops in their middle, and of those that may spare many. */
#define SPLIT_SHARE 0.7
#define TIMED_SPLIT_SHARE 0.25
#define WIDE_SPLIT_SHARE 0.6
/* One insertion in this many overlooks the cheapest place. */
#define BLINK_ODDS 100

struct ruin {
    struct random random;
    int longest; /* of the strings */
    float most_strings;
    float split_share;
    const struct order *order;
    int twist;           /* flips bits of each rank, which reverses or shuffles the order */
    __uint128_t removed; /* a bit for each twisted rank */
};

/* `head` stops from `first` on are cut, then `spared` stay, then `tail` are cut. */
struct string {
    const uint8_t *first;
    int head;
    int spared;
    int tail;
};

struct order_choice {
    uint8_t order;
    uint8_t shuffled; /* the bits of the twist that are random */
    uint8_t reversed;
};

void patch_anneal_plain(struct patch *patch, int steps);
void patch_anneal_with_rules(struct patch *patch, int steps);

static inline int fewer(int a, int b)
{
    return a < b ? a : b;
}

/* A move cuts `mean_cut` stops on average, or fewer in a patch that is not full. */
static inline struct ruin ruin_for(const struct patch *patch, int mean_cut, bool timed)
{
    int longest = fewer(patch->stop_count / patch->route_count + 2,
                        timed ? LONGEST_TIMED_STRING : LONGEST_STRING);
    int cut = fewer(mean_cut, 4 + patch->stop_count / 9);
    return (struct ruin){
        .random = patch->random,
        .longest = longest,
        .split_share = timed ? TIMED_SPLIT_SHARE : SPLIT_SHARE,
        .most_strings = fmaxf(4.0F * (float)cut / (float)(1 + longest) - 1, 1),
    };
}

/* Of the first eleven, four go at random, four largest first, two farthest and one nearest first.
 * The rest are for windows. */
#define PLAIN_ORDER_CHOICES 11
#define TIMED_ORDER_CHOICES 14

/* Starts a move, and returns how many strings it is to cut. */
static inline int ruin_begin(struct ruin *ruin, const struct patch *patch, int choice_count)
{
    static const struct order_choice choices[TIMED_ORDER_CHOICES] = {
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
        {ORDER_NARROWEST, 0, 0},
        {ORDER_NARROWEST, 0, 0},
        {ORDER_NARROWEST, 15, 0},
    };
    struct order_choice choice = choices[random_below(&ruin->random, choice_count)];
    ruin->order = &patch->orders[choice.order];
    ruin->twist = (random_below(&ruin->random, PATCH_NODES) & choice.shuffled) | choice.reversed;
    ruin->removed = 0;
    return 1 + (int)((float)random_unit(&ruin->random) * ruin->most_strings);
}

/* A string that covers the stop; sometimes a longer one, of which a middle piece stays. */
static inline struct string ruin_string_at(struct ruin *ruin, const struct patch *patch, int stop)
{
    const struct subroute *subroute = &patch->subroutes[patch->subroute_of[stop]];
    struct random *random = &ruin->random;
    int position = patch->position[stop];
    int count = 1 + random_below(random, fewer(subroute->length, ruin->longest));
    int spared = 0;
    if (count > 1 && count < subroute->length && random_unit(random) < ruin->split_share) {
        int rest = subroute->length - count;
        spared = 1 + random_below(random,
                                  random_unit(random) < WIDE_SPLIT_SHARE ? rest : fewer(3, rest));
    }
    int span = count + spared;
    int earliest = position > span ? position - span + 1 : 1;
    int latest = fewer(position, subroute->length - span + 1);
    const uint8_t *first = &subroute->nodes[earliest + random_below(random, latest - earliest + 1)];
    int head = spared ? 1 + random_below(random, count - 1) : count;
    return (struct string){first, head, spared, count - head};
}

static inline __uint128_t ruin_bit(const struct ruin *ruin, int stop)
{
    return (__uint128_t)1 << (ruin->order->rank_of[stop] ^ ruin->twist);
}

static inline void ruin_note(struct ruin *ruin, int stop)
{
    ruin->removed |= ruin_bit(ruin, stop);
}

static inline int ruin_count(const struct ruin *ruin)
{
    return __builtin_popcountll((uint64_t)ruin->removed) +
           __builtin_popcountll((uint64_t)(ruin->removed >> 64));
}

/* The next removed stop to go back. */
static inline int ruin_take(struct ruin *ruin)
{
    int bit = patch_first_bit((uint64_t)ruin->removed, (uint64_t)(ruin->removed >> 64));
    ruin->removed &= ruin->removed - 1;
    return ruin->order->stop_at[bit ^ ruin->twist];
}

static inline bool ruin_blinks(struct ruin *ruin)
{
    return random_below(&ruin->random, BLINK_ODDS) == 0;
}

#endif
