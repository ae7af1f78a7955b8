/* A move in progress. It edits copies of the routes that it touches, so that a rejected move, as
 * most are, leaves nothing to undo. One draft serves any number of replicas, on one thread. */
#ifndef QVRP_SOLVER_PLAN_DRAFT_H
#define QVRP_SOLVER_PLAN_DRAFT_H

#include "solver/plan/replica.h"

#define DRAFT_MAX_REMOVED 48
#define DRAFT_MAX_ROUTES (2 * DRAFT_MAX_REMOVED)

struct drop;

/* The routes that insertion looks at, besides those that the move has touched. */
enum reach {
    REACH_TOUCHED,   /* only `recent_slot`, and a new one if nothing else will do */
    REACH_AS_NEEDED, /* the neighbours', and others if the stop would be left out */
    REACH_ALL,
};

struct draft {
    const struct instance *instance;
    struct replica *replica;
    enum reach reach;
    bool opens_routes;
    int recent_slot; /* or NONE */
    int route_count;
    int opened; /* of the replica's empty slots */
    int slots[DRAFT_MAX_ROUTES];
    struct route routes[DRAFT_MAX_ROUTES];
    int removed_count;
    int removed[DRAFT_MAX_REMOVED]; /* stops that await a place */
    int left_out_count;
    int left_out[DRAFT_MAX_REMOVED];
    int64_t unserved;     /* the change so far, hoping that all removed stops find a place */
    double penalties_due; /* likewise */
    struct gap_table gap_table;
    /* Scratch for a detailed instance. */
    struct visit *trial;
    struct drop *drops;
    struct placement *placements; /* on the draft's routes, by their index; see relations.h */
    int *slot_marks;
    struct visit *arena;
    size_t arena_used;
};

/* False without memory; draft_free is safe either way. */
bool draft_init(struct draft *draft, const struct instance *instance);
void draft_free(struct draft *draft);

/* Each draft_begin is followed by draft_commit or draft_discard. */
void draft_begin(struct draft *draft, struct replica *replica);
void draft_discard(struct draft *draft);
void draft_commit(struct draft *draft);

/* The draft's copy of a route, with room for the removed stops and `extra` more. It must be changed
 * or measured before its gaps are looked at. */
struct route *draft_edit(struct draft *draft, int slot, int extra);

/* Whether the fleet has a vehicle to spare; whether a route can be added for it too; and that new,
 * empty route. */
bool draft_has_vehicle(const struct draft *draft, int fleet);
bool draft_can_open(const struct draft *draft, int fleet);
struct route *draft_open(struct draft *draft, int fleet, int extra);

/* How many more stops may be cut, so that the other ends of shipments can follow. */
static inline int draft_room(const struct draft *draft)
{
    return DRAFT_MAX_REMOVED / (draft->instance->has_shipments ? 2 : 1) - draft->removed_count;
}

/* These make stops removed: some from one of the draft's routes, or a task that was left out. A
 * detailed route is then out of date until it is measured. */
void draft_cut(struct draft *draft, struct route *route, int first, int count);
void draft_recall(struct draft *draft, int stop);

/* Gives up on a removed task. */
void draft_leave_out(struct draft *draft, int stop);

/* Another stop of its group has been served in place of a removed one. */
void draft_replace(struct draft *draft, int stop);

/* The change in potential energy so far; it is exact after draft_measure. */
double draft_change(const struct draft *draft);

/* Forgets the routes that came out as they were, and measures the others. False if the move has
 * changed nothing. One that parts a shipment or breaks a relation then costs COST_BARRED. */
bool draft_measure(struct draft *draft);

/* How many more edges the replica would share with these spins. */
int draft_shared_gain(const struct draft *draft, const struct spins *spins);

#endif
