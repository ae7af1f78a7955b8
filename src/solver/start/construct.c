#include "solver/start/construct.h"

#include <stdlib.h>

#include "solver/moves/insertion.h"
#include "solver/start/seed.h"

/* Tries for a stop that is left out, in all: the time limit has passed by then. */
#define LAST_TRIES 512
/* In visits measured: about half a second. */
#define HASTY_WORK 4000000
#define LEAST_WORK_PER_TASK 10

/* Whether it stands for a task that is left out. */
static bool awaits_place(const struct replica *replica, int stop)
{
    return replica->placements[replica_served_for(replica, stop)].slot == NONE &&
           !instance_is_delivery(replica->instance, stop);
}

/* An optional stop goes in if it is worth it, or with `at_any_cost` wherever it fits. Unless it is
 * NONE, `slot` has the only route in use that is tried. */
static void try_to_insert(struct replica *replica, struct draft *draft, int stop, bool at_any_cost,
                          int slot)
{
    if (!awaits_place(replica, stop))
        return;
    draft_begin(draft, replica);
    draft->recent_slot = slot;
    draft->reach = slot == NONE ? REACH_AS_NEEDED : REACH_TOUCHED;
    draft_recall(draft, stop);
    if (insert_cheapest(draft, stop, PENALTY_UNSERVED) && draft_measure(draft) &&
        draft_change(draft) < (at_any_cost ? PENALTY_UNSERVED : 0))
        draft_commit(draft);
    else
        draft_discard(draft);
}

/* Optional stops are seldom worth a route one by one, so a first plan has all that fit, and the
 * search drops some. The replica's best is whichever plan on the way costs least. */
static void insert_left_out(struct replica *replica, struct draft *draft, const struct run *run,
                            int *stops, bool optional)
{
    const struct instance *instance = replica->instance;
    int count = 0;
    for (int stop = 0; stop < instance->stop_count; stop++)
        if (awaits_place(replica, stop) && (instance->terms[stop].weight == 0) == optional)
            stops[count++] = stop;
    random_shuffle(&replica->random, stops, count);
    for (int i = 0; i < count && !(i % 64 == 63 && run_must_end(run)); i++) {
        if (instance->longest_route_cost > 0 && i % (1 + replica->slot_count / 8) == 0)
            replica->penalties.balance =
                balance_for(instance, replica->routes, replica->slot_count, 0);
        try_to_insert(replica, draft, stops[i], optional && !seed_plan(instance->problem), NONE);
    }
}

/* For rules that construct_by_appending does not know: each task tries the route of the one before,
 * which is near, or else a new one. */
static void insert_in_haste(struct replica *replica, struct draft *draft)
{
    const struct instance *instance = replica->instance;
    int64_t work = 0;
    for (int stop = 0, slot = 0; stop < instance->stop_count && work < HASTY_WORK; stop++) {
        if (instance->terms[stop].weight == 0 || !awaits_place(replica, stop))
            continue;
        try_to_insert(replica, draft, stop, false, slot);
        if (!awaits_place(replica, stop))
            slot = replica->placements[replica_served_for(replica, stop)].slot;
        work += replica->routes[slot].length + LEAST_WORK_PER_TASK;
    }
}

/* Twice over the list, as an insertion may blink. It runs backwards, since a stop that is placed
 * hands its position to the last. */
void construct_fill_gaps(struct replica *replica, struct draft *draft)
{
    int tries = LAST_TRIES;
    for (int pass = 0; pass < 2; pass++)
        for (int i = replica->left_out_count - 1; i >= 0 && tries > 0; i--) {
            if (i >= replica->left_out_count)
                continue;
            tries -= awaits_place(replica, replica->left_out[i]);
            try_to_insert(replica, draft, replica->left_out[i], false, NONE);
        }
}

/* Stops that were inserted at random may have used up the vehicles, so a second try goes without
 * them. The replica keeps the better plan as its best. */
static bool finish_in_haste(struct replica *replica, struct draft *draft, int *stops)
{
    if (replica->instance->detailed || replica->instance->has_groups) {
        insert_in_haste(replica, draft);
        return true;
    }
    bool had_routes = replica_route_count(replica) > 0;
    if (!construct_by_appending(replica, draft, stops))
        return false;
    bool vehicles_ran_out = had_routes && !replica->instance->overbooked &&
                            replica_route_count(replica) == replica->instance->max_routes;
    if (replica->score.unserved == 0 || !vehicles_ran_out)
        return true;
    replica_load(replica, &(struct spins){0});
    return (!seed_plan(replica->instance->problem) || seed_replica(replica, draft)) &&
           construct_by_appending(replica, draft, stops);
}

static bool load_savings(struct replica *replica, const struct run *run)
{
    struct spins spins;
    bool done = spins_init(&spins, replica->instance) &&
                construct_by_savings(replica->instance, run, &spins);
    if (done)
        replica_load(replica, &spins);
    for (int slot = 0; done && slot < replica->slot_count; slot++)
        if (!route_is_feasible(&replica->routes[slot]))
            replica_give_up_route(replica, slot);
    replica_settle(replica);
    spins_free(&spins);
    return done;
}

/* Savings see only the map and one kind of vehicle, and would part stops that belong together. */
static bool savings_apply(const struct instance *instance)
{
    const struct problem *problem = instance->problem;
    bool is_plain_map = instance->metric.symmetric && !instance->metric.missing_roads &&
                        problem->depot_count == 1 && instance->neighbour_count > 0;
    bool has_ties = instance->has_shipments || instance->has_groups || problem->relation_count > 0;
    return is_plain_map && !has_ties && instance->main_fleet != NONE && !instance->has_windows &&
           !instance->barred && !instance->overbooked && instance->longest_route_cost == 0 &&
           !seed_plan(problem);
}

bool construct_plan(struct replica *replica, struct draft *draft, struct run *run)
{
    const struct instance *instance = replica->instance;
    if ((savings_apply(instance) && !load_savings(replica, run)) ||
        (seed_plan(instance->problem) && !seed_replica(replica, draft)))
        return false;
    int *stops = malloc(((size_t)instance->stop_count + 1) * sizeof *stops);
    if (!stops)
        return false;
    insert_left_out(replica, draft, run, stops, false);
    if (instance->has_optional && !run_must_end(run))
        insert_left_out(replica, draft, run, stops, true);
    bool late = run_must_end(run);
    bool done = !late || finish_in_haste(replica, draft, stops);
    run->cut_short = late && !instance->overbooked;
    free(stops);
    return done;
}
