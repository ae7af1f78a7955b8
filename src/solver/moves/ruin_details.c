#include "solver/moves/ruin_details.h"

#include "solver/rules/changes.h"
#include "solver/rules/reloads.h"

/* Of the cuts: those that drop the reload where they were made, and those that add one or choose
 * its depot anew. */
#define DROP_RELOAD_SHARE 0.1
#define ADD_RELOAD_SHARE 0.05
/* Of the moves: those in which stops that must share a route leave it together. */
#define TOGETHER_SHARE 0.5

static void vary_reload(struct draft *draft, struct route *route, int position)
{
    struct visit *visit = &route->visits[position];
    double draw = random_unit(&draft->replica->random);
    if (draw < DROP_RELOAD_SHARE)
        visit->reload = NO_RELOAD;
    else if (draw < DROP_RELOAD_SHARE + ADD_RELOAD_SHARE)
        visit->reload = reloads_best_depot(draft->instance, &draft->instance->fleets[route->fleet],
                                           visit[-1].node, visit->node);
}

void ruin_cut_detailed(struct draft *draft, struct route *route, int first, int count)
{
    const struct instance *instance = draft->instance;
    if (!instance->problem->objective.insert_only)
        draft_cut(draft, route, first, count);
    else
        for (int at = first + count - 1; at >= first; at--)
            if (!stop_is_kept(instance, route->visits[at].node))
                draft_cut(draft, route, at, 1);
    if (instance->has_reloads && first <= route->length)
        vary_reload(draft, route, first);
}

bool ruin_find_in_whole_trip(const struct draft *draft, int stop, struct placement *placement)
{
    const struct route *old = &draft->replica->routes[placement->slot];
    const struct route *route = &draft->routes[old->draft_index];
    int first = placement->position;
    int end = first + 1;
    while (first > 1 && old->visits[first].reload == NO_RELOAD)
        first--;
    while (end <= old->length && old->visits[end].reload == NO_RELOAD)
        end++;
    for (int i = 0; i < draft->removed_count; i++) {
        struct placement cut = draft->replica->placements[draft->removed[i]];
        if (cut.slot == placement->slot && cut.position >= first && cut.position < end)
            return false;
    }
    while (route->visits[placement->position].node != stop || placement->position > route->length)
        placement->position--;
    return true;
}

/* Cuts the stop if it is on one of the draft's routes, and not locked. */
static void cut_stop(struct draft *draft, int stop)
{
    struct placement old = draft->replica->placements[stop];
    if (old.slot == NONE || draft->replica->routes[old.slot].draft_index == NONE ||
        draft->instance->terms[stop].locked_position > 0)
        return;
    struct route *route = &draft->routes[draft->replica->routes[old.slot].draft_index];
    for (int at = old.position < route->length ? old.position : route->length; at >= 1; at--)
        if (route->visits[at].node == stop) {
            draft_cut(draft, route, at, 1);
            return;
        }
}

static void cut_relatives(struct draft *draft, int stop)
{
    const struct instance *instance = draft->instance;
    const struct details *details = &instance->details[stop];
    for (int i = 0; i < details->relation_count; i++) {
        const struct relation *relation = instance_relation(instance, stop, i);
        for (int member = 0; relation->type != RELATION_DIFFERENT_ROUTES &&
                             member < relation->count && draft_room(draft) > 0;
             member++) {
            int other = instance->node_of[relation->stops[member]];
            if (other != NONE && !stop_is_kept(instance, other))
                cut_stop(draft, other);
        }
    }
}

/* A delivery stays on the list only if its pickup has happened. */
static void cut_partners(struct draft *draft)
{
    const struct instance *instance = draft->instance;
    for (int i = 0, count = draft->removed_count; i < count; i++)
        if (instance_partner(instance, draft->removed[i]) != NONE)
            cut_stop(draft, instance_partner(instance, draft->removed[i]));
    int kept = 0;
    for (int i = 0; i < draft->removed_count; i++) {
        int stop = draft->removed[i];
        if (!instance_is_delivery(instance, stop) ||
            instance->terms[instance_partner(instance, stop)].locked_position > 0)
            draft->removed[kept++] = stop;
    }
    draft->removed_count = kept;
}

void ruin_complete(struct draft *draft)
{
    const struct instance *instance = draft->instance;
    if (instance->problem->relation_count > 0 &&
        random_unit(&draft->replica->random) < TOGETHER_SHARE)
        for (int i = 0; i < draft->removed_count; i++)
            cut_relatives(draft, draft->removed[i]);
    if (instance->has_shipments)
        cut_partners(draft);
    for (int i = 0; i < draft->route_count; i++)
        route_measure(instance, &draft->routes[i]);
}
