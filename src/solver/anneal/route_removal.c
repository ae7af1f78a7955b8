#include "solver/anneal/route_removal.h"

#include <stdlib.h>

#include "solver/moves/insertion.h"
#include "solver/moves/ruin.h"
#include "solver/moves/ruin_details.h"

/* A vehicle must cost this many times what its route does. */
#define FIXED_COST_FACTOR 10
#define MOST_RECALLED 8
/* Of the moves: those that ruin around a task that is out, and those in which the most absent go
 * back first. More of either leaves the rest of the plan too still. */
#define FOCUS_SHARE 0.25
#define HARDEST_FIRST_SHARE 0.25
/* A task that is out has tried the routes that a move leaves alone, so it seldom tries them again.
 */
#define RETRY_SHARE 0.05
#define FEW_ROUTES 8
/* In spacings: the temperature for moves that leave out tasks as often absent as before. */
#define TEMPERATURE 1.0

bool route_removal_suits(const struct replica *replica)
{
    const struct instance *instance = replica->instance;
    int routes = replica_route_count(replica);
    double running_costs = replica->route_costs;
    for (int fleet = 0; fleet < instance->fleet_count; fleet++)
        running_costs -= replica->in_use[fleet] * instance->fleets[fleet].fixed_cost;
    return instance->has_windows && !instance->has_optional && !instance->has_groups &&
           !instance->problem->objective.insert_only && routes > 1 &&
           instance->least_fixed_cost * routes > FIXED_COST_FACTOR * running_costs;
}

bool route_removal_init(struct route_removal *removal, struct replica *replica, struct draft *draft)
{
    *removal = (struct route_removal){
        .replica = replica,
        .draft = draft,
        .absences = calloc((size_t)replica->instance->stop_count, sizeof *removal->absences),
        .routes = replica->instance->max_routes,
    };
    return removal->absences != NULL;
}

void route_removal_free(struct route_removal *removal)
{
    free(removal->absences);
}

/* Whether the other vehicles could still carry the goods, as far as that is known. */
static bool can_be_spared(const struct replica *replica, const struct route *route)
{
    const struct instance *instance = replica->instance;
    if (instance->fleets[route->fleet].locked > 0 || instance->fleets[route->fleet].past)
        return false;
    double spare = -(double)instance->fleets[route->fleet].capacity;
    for (int slot = 0; slot < replica->slot_count; slot++)
        spare += replica->routes[slot].length > 0 ? (double)replica->routes[slot].spare : 0;
    return spare >= 0;
}

/* That whose stops have been out least. */
static bool give_up_route(struct route_removal *removal)
{
    struct replica *replica = removal->replica;
    int best = NONE;
    int64_t least = INT64_MAX;
    for (int slot = 0; slot < replica->slot_count; slot++) {
        const struct route *route = &replica->routes[slot];
        int64_t sum = route->length;
        for (int at = 1; at <= route->length; at++)
            sum += removal->absences[route->visits[at].node];
        if (route->length > 0 && sum < least && can_be_spared(replica, route)) {
            least = sum;
            best = slot;
        }
    }
    if (best == NONE || replica_route_count(replica) == 1)
        return false;
    replica_give_up_route(replica, best);
    replica_settle(replica);
    removal->routes = replica_route_count(replica);
    return true;
}

static void put_hardest_first(const struct route_removal *removal)
{
    int *stops = removal->draft->removed;
    for (int i = 1; i < removal->draft->removed_count; i++) {
        int stop = stops[i];
        int at = i;
        for (; at > 0 && removal->absences[stops[at - 1]] < removal->absences[stop]; at--)
            stops[at] = stops[at - 1];
        stops[at] = stop;
    }
}

/* Returns the absences of the tasks that were out before the move. */
static int64_t ruin(const struct route_removal *removal)
{
    struct replica *replica = removal->replica;
    struct draft *draft = removal->draft;
    draft_begin(draft, replica);
    draft->opens_routes = replica_route_count(replica) < removal->routes;
    int first = random_below(&replica->random, replica->left_out_count);
    ruin_strings(draft,
                 random_unit(&replica->random) < FOCUS_SHARE ? replica->left_out[first] : NONE);
    for (int i = 0; i < replica->left_out_count && i < MOST_RECALLED; i++)
        ruin_recall(draft, replica->left_out[(first + i) % replica->left_out_count]);
    if (draft->instance->detailed)
        ruin_complete(draft);
    ruin_order(draft);
    if (random_unit(&replica->random) < HARDEST_FIRST_SHARE)
        put_hardest_first(removal);
    int64_t absences = 0;
    for (int i = 0; i < draft->removed_count; i++)
        if (replica->placements[draft->removed[i]].slot == NONE)
            absences += removal->absences[draft->removed[i]];
    return absences;
}

static bool recreate(const struct route_removal *removal, int64_t allowed)
{
    struct draft *draft = removal->draft;
    struct replica *replica = removal->replica;
    for (int i = 0; i < draft->removed_count; i++) {
        int stop = draft->removed[i];
        bool was_out = replica->placements[stop].slot == NONE;
        draft->reach = was_out && random_unit(&replica->random) > RETRY_SHARE ? REACH_TOUCHED
                       : removal->routes <= FEW_ROUTES                        ? REACH_ALL
                                                                              : REACH_AS_NEEDED;
        if (insert_cheapest(draft, stop, PENALTY_UNSERVED))
            continue;
        draft_leave_out(draft, stop);
        allowed -= removal->absences[stop];
        if (allowed < 0 && draft->unserved >= 0)
            return false;
    }
    if (!draft_measure(draft) || replica_route_count(replica) + draft->opened > removal->routes)
        return false;
    for (int i = 0; i < draft->route_count; i++)
        if (!route_is_feasible(&draft->routes[i]))
            return false;
    return allowed > 0 || draft->unserved < 0 ||
           draft_change(draft) <
               -TEMPERATURE * draft->instance->spacing * log(random_unit(&replica->random));
}

bool route_removal_sweep(struct route_removal *removal, const struct run *run, int steps)
{
    struct replica *replica = removal->replica;
    for (int step = 0; step < steps && !(step % 16 == 15 && run_must_end(run)); step++) {
        if (replica->left_out_count == 0 && !give_up_route(removal))
            return false;
        (recreate(removal, ruin(removal)) ? draft_commit : draft_discard)(removal->draft);
        for (int i = 0; i < replica->left_out_count; i++)
            removal->absences[replica->left_out[i]]++;
    }
    return true;
}
