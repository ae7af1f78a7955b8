#include "solver/construct.h"

#include <stdlib.h>

#include "solver/insertion.h"
#include "solver/seed.h"

static int list_left_out(const struct replica *replica, int *stops)
{
    int count = 0;
    for (int stop = 0; stop < replica->instance->stop_count; stop++)
        if (replica->seats[stop].slot == NONE)
            stops[count++] = stop;
    return count;
}

static void insert_left_out(struct replica *replica, struct draft *draft, const struct run *run,
                            int *stops)
{
    int count = list_left_out(replica, stops);
    random_shuffle(&replica->random, stops, count);
    for (int i = 0; i < count && !(i % 64 == 63 && run_must_end(run)); i++) {
        draft_begin(draft, replica);
        draft_recall(draft, stops[i]);
        if (insert_cheapest(draft, stops[i], PRICE_UNSERVED) && draft_measure(draft) &&
            draft_change(draft) < 0)
            draft_commit(draft);
        else
            draft_discard(draft);
    }
}

/* Appends stops to a route while it stays feasible; returns how many it used up. */
static int fill_route(struct draft *draft, struct route *route, const int *stops, int count)
{
    int used = 0;
    for (; used < count; used++) {
        route_insert(draft->instance, route, route->length + 1, stops[used]);
        if (route_is_feasible(route))
            continue;
        route_remove(draft->instance, route, route->length, 1);
        if (route->length > 0)
            break;
    }
    draft_measure(draft);
    draft_commit(draft);
    return used;
}

/* With no time left: fills the idle vehicles and then tops up the others, taking the stops in the
 * order of their numbers. */
static void fill_vehicles(struct replica *replica, struct draft *draft, int *stops)
{
    for (int fleet = 0; fleet < replica->instance->fleet_count; fleet++) {
        int count = list_left_out(replica, stops);
        for (int used = 0; used < count;) {
            draft_begin(draft, replica);
            if (!draft_can_open(draft, fleet))
                break;
            used += fill_route(draft, draft_open(draft, fleet, count), stops + used, count - used);
        }
    }
    int count = list_left_out(replica, stops);
    for (int slot = 0, used = 0; slot < replica->slot_count && used < count; slot++) {
        draft_begin(draft, replica);
        if (replica->routes[slot].length > 0)
            used += fill_route(draft, draft_edit(draft, slot, count), stops + used, count - used);
    }
}

static bool load_savings(struct replica *replica, const struct run *run)
{
    struct spins spins;
    bool done = spins_init(&spins, replica->instance) &&
                construct_by_savings(replica->instance, run, &spins);
    if (done)
        replica_load(replica, &spins);
    spins_free(&spins);
    return done;
}

bool construct_plan(struct replica *replica, struct draft *draft, const struct run *run)
{
    const struct instance *instance = replica->instance;
    bool savings_apply = instance->metric.symmetric && !instance->constrained &&
                         instance->fleet_count == 1 && instance->problem->depot_count == 1 &&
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
    if (run_must_end(run))
        fill_vehicles(replica, draft, stops);
    free(stops);
    return true;
}
