#include "solver/start/construct.h"

#include <stdlib.h>

#include "solver/moves/insertion.h"
#include "solver/start/seed.h"

/* Tries for a stop that is left out, in all: the time limit has passed by then. */
#define LAST_TRIES 512

static int list_left_out(const struct replica *replica, int *stops)
{
    int count = 0;
    for (int stop = 0; stop < replica->instance->stop_count; stop++)
        if (replica->placements[stop].slot == NONE)
            stops[count++] = stop;
    return count;
}

static void try_to_insert(struct replica *replica, struct draft *draft, int stop)
{
    draft_begin(draft, replica);
    draft_recall(draft, stop);
    if (insert_cheapest(draft, stop, PENALTY_UNSERVED) && draft_measure(draft) &&
        draft_change(draft) < 0)
        draft_commit(draft);
    else
        draft_discard(draft);
}

static void insert_left_out(struct replica *replica, struct draft *draft, const struct run *run,
                            int *stops)
{
    int count = list_left_out(replica, stops);
    random_shuffle(&replica->random, stops, count);
    for (int i = 0; i < count && !(i % 64 == 63 && run_must_end(run)); i++)
        try_to_insert(replica, draft, stops[i]);
}

/* Twice over the list, as an insertion may blink. It runs backwards, since a stop that is placed
 * hands its position to the last. */
void construct_fill_gaps(struct replica *replica, struct draft *draft)
{
    int tries = LAST_TRIES;
    for (int pass = 0; pass < 2; pass++)
        for (int i = replica->left_out_count - 1; i >= 0 && tries-- > 0; i--)
            try_to_insert(replica, draft, replica->left_out[i]);
}

/* Stops that were inserted at random may have used up the vehicles, so a second try goes without
 * them. The replica keeps the better plan as its best. */
static bool finish_in_haste(struct replica *replica, struct draft *draft, int *stops)
{
    bool had_routes = replica_route_count(replica) > 0;
    if (!construct_by_appending(replica, draft, stops))
        return false;
    bool vehicles_ran_out = had_routes && !replica->instance->overbooked &&
                            replica_route_count(replica) == replica->instance->max_routes;
    if (replica->left_out_count == 0 || !vehicles_ran_out)
        return true;
    replica_load(replica, &(struct spins){0});
    if (replica->instance->problem->routes)
        seed_replica(replica, draft, stops);
    return construct_by_appending(replica, draft, stops);
}

static void give_up_route(struct replica *replica, int slot)
{
    const struct route *route = &replica->routes[slot];
    for (int at = 1; at <= route->length; at++)
        replica_leave_out(replica, route->visits[at].node);
    replica_store(replica, slot, &(struct route){0});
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
            give_up_route(replica, slot);
    replica_settle(replica);
    spins_free(&spins);
    return done;
}

bool construct_plan(struct replica *replica, struct draft *draft, struct run *run)
{
    const struct instance *instance = replica->instance;
    bool savings_apply = instance->metric.symmetric && !instance->has_windows &&
                         !instance->barred && !instance->metric.missing_roads &&
                         instance->main_fleet != NONE && instance->problem->depot_count == 1 &&
                         !instance->problem->routes && instance->neighbour_count > 0 &&
                         !instance->overbooked;
    if (savings_apply && !load_savings(replica, run))
        return false;
    int *stops = malloc(((size_t)instance->stop_count + 1) * sizeof *stops);
    if (!stops)
        return false;
    if (instance->problem->routes)
        seed_replica(replica, draft, stops);
    insert_left_out(replica, draft, run, stops);
    bool late = run_must_end(run);
    bool done = !late || finish_in_haste(replica, draft, stops);
    run->cut_short = late && !instance->overbooked;
    free(stops);
    return done;
}
