/* A patch is a small piece of a replica, lifted out into tables that fit the processor's cache.
 * Ruin and recreate runs several times faster there: one pass without a branch weighs every place
 * for a stop, and a rejected move is undone by one copy.
 *
 * A patch holds subroutes of a few routes; a short route is one subroute. Its nodes are its stops,
 * and then an anchor for each subroute, which stands for the fixed visits before it. A route's
 * first anchor also stands for those at its end, so the route is a cycle, and each node owns the
 * leg that leaves it. A "stop" here may be several of the instance's that follow each other
 * closely, such as the parcels for one door, which then move as one.
 *
 * Where only distance and one capacity matter the patch is plain. Any other has `rules` too. */
#ifndef QVRP_SOLVER_PATCH_PATCH_H
#define QVRP_SOLVER_PATCH_PATCH_H

#include "solver/anneal/sweep.h"

#define PATCH_NODES 128
#define PATCH_ROUTES 16
#define PATCH_SUBROUTES 24
#define PATCH_KINDS 24
/* Scans take the nodes in blocks of this many. */
#define PATCH_BLOCK 32
/* The leg of a node that is on no route, so that nothing goes after it. */
#define PATCH_NO_LEG INT16_MIN
/* The route of a stop that is left out. A patch that may have any keeps this one free. */
#define PATCH_LEFT_OUT (PATCH_ROUTES - 1)

/* All that a move changes in a plain patch. */
struct patch_state {
    _Alignas(64) int16_t leg[PATCH_NODES]; /* rough */
    uint8_t next[PATCH_NODES];
    uint8_t route[PATCH_NODES];
    float overload[PATCH_ROUTES]; /* in mean stops; below 0 while there is room */
    int64_t spare[PATCH_ROUTES];
};

struct subroute {
    int route;
    int from; /* the positions of the fixed visits on either side, on the replica's route */
    int to;
    int length;
    float distance;
    uint8_t nodes[PATCH_NODES + 1]; /* its anchor, its stops, the next anchor */
};

struct patch_route {
    int slot; /* the replica's; NONE while it is empty */
    int kind; /* index into `kinds`, when it was lifted */
    int anchor;
};

/* A fleet that the patch's routes may use. */
struct patch_kind {
    int fleet;
    int idle;     /* vehicles that no route of the patch has */
    int reserved; /* from the replica's idle ones, until the patch returns */
};

/* The instance's stops that one node stands for. */
struct members {
    const int *stops;
    int count;
};

/* The orders in which removed stops may go back. */
enum {
    ORDER_RANDOM,
    ORDER_LARGEST,
    ORDER_FARTHEST,
    ORDER_NARROWEST,
    ORDER_COUNT
};

struct order {
    uint8_t rank_of[PATCH_NODES];
    uint8_t stop_at[PATCH_NODES];
};

/* From each node to each in 16 bits, which is enough to rank places. */
struct rough_table {
    _Alignas(64) int16_t from[PATCH_NODES][PATCH_NODES];
    int16_t into[PATCH_NODES][PATCH_NODES];
    int16_t shuffled[PATCH_NODES][PATCH_NODES]; /* `from`, for the AVX2 scans */
};

/* A plan of the patch, to be written back. */
struct patch_plan {
    uint8_t next[PATCH_NODES];
    uint8_t kind[PATCH_ROUTES];
};

/* In a plain patch, energies are in units of distance. */
struct patch {
    struct patch_state now;
    struct patch_state trial;

    /* In a plain patch, less the coupling for each neighbour that has the edge. */
    _Alignas(64) float legs[PATCH_NODES][PATCH_NODES];
    struct rough_table rough;
    float rough_scale;
    float rough_load_penalty[PATCH_ROUTES];
    uint8_t shared[PATCH_NODES][PATCH_NODES]; /* how many neighbours have the edge */
    float size[PATCH_NODES];                  /* in mean stops */
    float load_penalty[PATCH_ROUTES];         /* for a mean stop too many */
    int64_t demand[PATCH_NODES];
    struct order orders[ORDER_COUNT];
    float per_amount;
    float temperature;
    float coupling;

    struct subroute subroutes[PATCH_SUBROUTES]; /* as they are now */
    uint8_t subroute_of[PATCH_NODES];
    uint8_t position[PATCH_NODES];
    struct random random;

    /* The replica's score as the patch goes on, and the best that it has had. */
    struct score score;
    struct score record;
    struct patch_plan record_plan;
    int breaking[EXCESS_KINDS];           /* routes of the whole replica */
    int breaking_elsewhere[EXCESS_KINDS]; /* outside the patch */
    int tolerated;
    int intolerable_steps[EXCESS_KINDS];
    int accepted;

    const struct instance *instance;
    const struct replica *replica;
    int stop_count;
    int subroute_count;
    int route_count;
    int kind_count;
    int node_count; /* rounded up to whole blocks */
    struct patch_route routes[PATCH_ROUTES];
    struct patch_kind kinds[PATCH_KINDS];
    struct members members[PATCH_NODES];
    int tails[PATCH_NODES]; /* the instance's node that each one's leg leaves from */
    int heads[PATCH_NODES]; /* and that legs to it lead to */
    bool mirrored;          /* legs between stops are the same both ways */
    bool is_plain;
    bool has_record;
    int member_count;
    int *local;           /* for each of the instance's stops its node here, or NONE */
    int *member_stops;    /* room for all */
    struct visit *visits; /* room for any route */
    struct itinerary itinerary;
    const struct patch_scans *scans;
    struct patch_rules *rules;
};

/* NULL without memory. */
struct patch *patch_new(const struct instance *instance);
void patch_free(struct patch *patch);

/* Takes up the subroutes around a stop, and up to `may_open` empty routes. No other patch gets
 * those routes or vehicles, and they must stay as they are, until patch_return. Of the patches that
 * are out at once, only one may take stops that are left out. False if the stop is not to be had.
 */
bool patch_lift(struct patch *patch, struct replica *replica, int centre, int may_open,
                bool takes_left_out);

/* Fills in the tables. */
void patch_prepare(struct patch *patch, const struct replica *replica, const struct sweep *sweep);

/* Part of that: the nodes' ends, and the legs between them. */
void patch_measure_legs(struct patch *patch, const struct replica *replica, double missing_leg);

/* Tries this many moves. */
void patch_anneal(struct patch *patch, int steps);

/* Writes the routes back, by way of the best plan that the patch passed through. */
void patch_return(struct patch *patch, struct replica *replica);

/* Lists all the stops of a route as the plan has them, in an array with room for any. */
void patch_spell_route(const struct patch *patch, const uint8_t *next, int index,
                       struct route *route);

/* Lists a subroute's nodes as they now follow each other, and measures it. */
void patch_trace(struct patch *patch, int index);

/* After a move is accepted: keeps the plan if it would be the replica's best. */
void patch_note_record(struct patch *patch);

/* The plan as it is now. */
struct patch_plan patch_plan_now(const struct patch *patch);

static inline const struct fleet *patch_fleet(const struct patch *patch, int kind)
{
    return &patch->instance->fleets[patch->kinds[kind].fleet];
}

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
