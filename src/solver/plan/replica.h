/* One slice of the path integral: a plan under search, and the best feasible plan that it has been.
 * Routes live in numbered slots, their visits in one arena; nothing is allocated after set-up. */
#ifndef QVRP_SOLVER_PLAN_REPLICA_H
#define QVRP_SOLVER_PLAN_REPLICA_H

#include "base/random.h"
#include "solver/anneal/penalties.h"
#include "solver/plan/spins.h"
#include "solver/rules/rules.h"

/* Plans rank by what they leave unserved, then by cost. */
struct score {
    int64_t unserved; /* the sum of the stops' weights */
    double cost;
};

struct placement {
    int slot;     /* NONE for a stop that is left out */
    int position; /* on its route, or in `left_out` */
};

struct replica {
    const struct instance *instance;
    struct random random;
    struct penalties penalties;
    int cursor; /* moves work their way along the stops, to stay in the cache */

    struct route *routes;
    int slot_count; /* the slots ever used; some may be empty */
    int empty_count;
    int *empty_slots; /* those among them */
    int *in_use;      /* vehicles, for each fleet */
    struct placement *placements;
    int *left_out;
    int left_out_count;
    struct score score; /* its cost is brought up to date by replica_settle */
    double route_costs;
    __int128_t penalties_due;   /* for the optional stops that are left out */
    int breaking[EXCESS_KINDS]; /* how many routes have each excess */

    struct visit *arena;
    size_t arena_size;
    size_t arena_used;
    struct gap_table *gap_table;
    int *scratch; /* room for every stop */

    struct spins best;
    struct score best_score;
    int *changed_slots; /* since `best` was written, so that it is never copied whole */
    int changed_count;
    bool *is_changed;
};

static inline bool score_is_better(struct score score, struct score other)
{
    if (score.unserved != other.unserved)
        return score.unserved < other.unserved;
    return score.cost < other.cost * (1 - 1e-12);
}

/* Starts with every stop left out. False without memory; replica_free is safe either way. */
bool replica_init(struct replica *replica, const struct instance *instance, struct random random);
void replica_free(struct replica *replica);

/* Becomes this plan. Its own best stays, and may be what is passed. */
void replica_load(struct replica *replica, const struct spins *spins);

/* Writes the present plan. Stops left out get no edges. */
void replica_save(const struct replica *replica, struct spins *spins);

/* A slot for a new route, or NONE. It stays empty until replica_store fills it; `skip` passes over
 * that many of them. */
int replica_empty_slot(struct replica *replica, int skip);

/* Copies a measured route into a slot. A change of plan is a series of these and of
 * replica_leave_out that ends with each stop in one place, and then replica_settle. */
void replica_store(struct replica *replica, int slot, const struct route *route);
void replica_leave_out(struct replica *replica, int stop);
void replica_give_up_route(struct replica *replica, int slot);

/* Keeps the plan if it is feasible and the best so far. */
void replica_settle(struct replica *replica);

/* The potential energy: cost, and the penalty of what is broken. */
double replica_energy(const struct replica *replica);

static inline int replica_route_count(const struct replica *replica)
{
    return replica->slot_count - replica->empty_count;
}

/* The duration of its longest route; of those that no move or patch has, unless `all`. */
double replica_longest(const struct replica *replica, bool all);

/* The stop of this one's group that is served, or else itself. */
static inline int replica_served_for(const struct replica *replica, int stop)
{
    const struct instance *instance = replica->instance;
    if (!instance->has_groups)
        return stop;
    int member = stop;
    while (replica->placements[member].slot == NONE &&
           (member = instance->details[member].next_in_group) != stop)
        continue;
    return member;
}

/* A stop to start a move from. */
static inline int replica_next_stop(struct replica *replica)
{
    int stops = replica->instance->stop_count;
    if (++replica->cursor >= stops)
        replica->cursor = 0;
    int stop = replica->cursor + random_below(&replica->random, stops < 256 ? stops : 256);
    return stop < stops ? stop : stop - stops;
}

#endif
