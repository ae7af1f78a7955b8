/* A patch is a small piece of a replica, lifted out into tables that fit the processor's cache.
 * Ruin and recreate runs several times faster there: one pass without a branch weighs every place
 * for a stop, and a rejected move is undone by one copy. It knows only distance and one capacity.
 *
 * A patch holds subroutes of a few routes; a short route is one subroute. Its nodes are the stops
 * of the subroutes, and then an anchor for each subroute, which stands for the two fixed visits at
 * its ends. A subroute is thus a cycle through its anchor, and each node owns the leg that leaves
 * it. */
#ifndef QVRP_SOLVER_PATCH_PATCH_H
#define QVRP_SOLVER_PATCH_PATCH_H

#include "solver/anneal/sweep.h"

#define PATCH_NODES 128
#define PATCH_ROUTES 16
#define PATCH_SUBROUTES 24
/* Scans take the nodes in blocks of this many. */
#define PATCH_BLOCK 32
/* The leg of a node that is on no route, so that nothing goes after it. */
#define PATCH_NO_LEG INT16_MIN

/* All that a move changes. */
struct patch_state {
    _Alignas(64) int16_t leg[PATCH_NODES]; /* rough */
    uint8_t next[PATCH_NODES];
    uint8_t route[PATCH_NODES];
    float overload[PATCH_ROUTES]; /* in mean stops; below 0 while there is room */
    int64_t spare[PATCH_ROUTES];
};

struct subroute {
    int route;
    int from; /* the positions of its two fixed visits on the replica's route */
    int to;
    int length;
    float distance;
    uint8_t nodes[PATCH_NODES + 1]; /* the anchor, the stops, the anchor */
};

/* The orders in which removed stops may go back. */
enum {
    ORDER_RANDOM,
    ORDER_LARGEST,
    ORDER_FARTHEST,
    ORDER_COUNT
};

struct order {
    uint8_t rank_of[PATCH_NODES];
    uint8_t stop_at[PATCH_NODES];
};

/* Energies are in units of distance. */
struct patch {
    struct patch_state now;
    struct patch_state trial;

    /* From each node to each, less the coupling for each neighbour that has the edge. */
    _Alignas(64) float legs[PATCH_NODES][PATCH_NODES];
    /* The same in 16 bits, which is enough to rank places. */
    int16_t rough_from[PATCH_NODES][PATCH_NODES];
    int16_t rough_into[PATCH_NODES][PATCH_NODES];
    int16_t shuffled_from[PATCH_NODES][PATCH_NODES]; /* for the AVX2 scans */
    float rough_load_penalty[PATCH_ROUTES];
    uint8_t shared[PATCH_NODES][PATCH_NODES]; /* how many neighbours have it */
    float size[PATCH_NODES];                  /* in mean stops */
    float load_penalty[PATCH_ROUTES];         /* of a mean stop's room, at the present penalty */
    int64_t demand[PATCH_NODES];
    struct order orders[ORDER_COUNT];
    float per_amount;
    float temperature;
    float coupling;

    struct subroute subroutes[PATCH_SUBROUTES]; /* as they are now */
    uint8_t subroute_of[PATCH_NODES];
    uint8_t position[PATCH_NODES];
    struct random random;

    /* Distance gained since the lift, and the gain that would make the replica's best plan. */
    double gain;
    double record;
    bool has_record;
    uint8_t record_next[PATCH_NODES];
    int overloaded;           /* routes of the whole replica */
    int overloaded_elsewhere; /* outside the patch */
    int tolerated;
    int intolerable_steps;
    int accepted;

    const struct instance *instance;
    int stop_count;
    int subroute_count;
    int route_count;
    int node_count;          /* rounded up to whole blocks */
    int stops[PATCH_NODES];  /* the instance's nodes */
    int slots[PATCH_ROUTES]; /* the replica's; NONE for an empty route */
    int *local;              /* for each of the instance's stops its node here, or NONE */
    struct visit *visits;    /* room for any route */
    const struct patch_scans *scans;
};

/* NULL without memory. */
struct patch *patch_new(const struct instance *instance);
void patch_free(struct patch *patch);

/* Takes up the subroutes around a stop, and an empty route if it `may_open` one. No other patch
 * gets those routes, and they must stay as they are, until patch_return. False if the stop's is
 * taken. */
bool patch_lift(struct patch *patch, struct replica *replica, int centre, bool may_open);

/* Fills in the tables. */
void patch_prepare(struct patch *patch, const struct replica *replica, const struct sweep *sweep);

/* Tries this many moves. */
void patch_anneal(struct patch *patch, int steps);

/* Writes the routes back, by way of the best plan that the patch passed through. */
void patch_return(struct patch *patch, struct replica *replica);

/* Lists a subroute's nodes as they now follow each other, and measures it. */
void patch_trace(struct patch *patch, int index);

/* Of 128, not all 0. Without a branch, which could not be predicted. */
static inline int patch_first_bit(uint64_t low, uint64_t high)
{
    int in_high = low == 0;
    return 64 * in_high + __builtin_ctzll(low | (high & -(uint64_t)in_high));
}

/* What an overload costs, as a multiple of its route's load penalty. */
static inline float overload_growth(float overload)
{
    float stops = overload > 0 ? overload : 0;
    return stops * (1 + (float)OVERLOAD_GROWTH * stops);
}

#endif
