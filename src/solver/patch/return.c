/* Writing a patch back into its replica. */
#include "solver/patch/patch.h"

/* Appends the old route's visits after position `from` and up to `to`. */
static void keep_visits(struct route *route, const struct route *old, int from, int to)
{
    for (int at = from + 1; at <= to && at <= old->length; at++)
        route->visits[++route->length] = old->visits[at];
}

static const struct route *old_route(const struct patch *patch, int index)
{
    static const struct route unused;
    int slot = patch->routes[index].slot;
    return slot == NONE ? &unused : &patch->replica->routes[slot];
}

static const struct subroute *first_subroute(const struct patch *patch, int index)
{
    return &patch->subroutes[patch->routes[index].anchor - patch->stop_count];
}

void patch_spell_route(const struct patch *patch, const uint8_t *next, int index,
                       struct route *route)
{
    const struct route *old = old_route(patch, index);
    const struct subroute *end = patch->subroutes + patch->subroute_count;
    int kept = 0;
    route->length = 0;
    for (const struct subroute *subroute = first_subroute(patch, index);
         subroute < end && subroute->route == index; subroute++) {
        keep_visits(route, old, kept, subroute->from);
        kept = subroute->to - 1;
        for (int node = next[subroute->nodes[0]]; node < patch->stop_count; node = next[node])
            for (int i = 0; i < patch->members[node].count; i++)
                route->visits[++route->length] =
                    route_visit(patch->instance, patch->members[node].stops[i]);
    }
    keep_visits(route, old, kept, old->length);
}

/* Gives the route's subroutes the positions that they have in the plan. `served` gets a bit for
 * each of the patch's stops that they have. */
static void shift_subroutes(struct patch *patch, const struct patch_plan *plan, int index,
                            __uint128_t *served)
{
    int shift = 0;
    for (int at = patch->routes[index].anchor - patch->stop_count;
         at < patch->subroute_count && patch->subroutes[at].route == index; at++) {
        struct subroute *subroute = &patch->subroutes[at];
        int to = (subroute->from += shift) + 1;
        for (int node = plan->next[patch->stop_count + at]; node < patch->stop_count;
             node = plan->next[node]) {
            *served |= (__uint128_t)1 << node;
            to += patch->members[node].count;
        }
        shift = to - subroute->to;
        subroute->to = to;
    }
}

static void write_route(struct patch *patch, struct replica *replica, const struct patch_plan *plan,
                        int index, __uint128_t *served)
{
    int *slot = &patch->routes[index].slot;
    const struct route *old = old_route(patch, index);
    struct route route = {.visits = patch->visits, .fleet = patch->kinds[plan->kind[index]].fleet};
    patch_spell_route(patch, plan->next, index, &route);
    shift_subroutes(patch, plan, index, served);
    if (route_is_same(&route, old))
        return;
    if (*slot == NONE)
        *slot = replica_empty_slot(replica, 0);
    /* Storing a constrained route measures it. */
    if (!patch->instance->constrained)
        route_measure(patch->instance, &route);
    replica_store(replica, *slot, &route);
    if (route.length == 0)
        *slot = NONE;
}

static void write_plan(struct patch *patch, struct replica *replica, struct patch_plan plan)
{
    __uint128_t served = 0;
    for (int index = 0; index < patch->route_count; index++)
        write_route(patch, replica, &plan, index, &served);
    for (int node = 0; node < patch->stop_count; node++)
        for (int i = 0; !(served >> node & 1) && i < patch->members[node].count; i++)
            replica_leave_out(replica, patch->members[node].stops[i]);
    replica_settle(replica);
}

void patch_return(struct patch *patch, struct replica *replica)
{
    for (int index = 0; index < patch->route_count; index++)
        if (patch->routes[index].slot != NONE)
            replica->routes[patch->routes[index].slot].draft_index = NONE;
    for (int kind = 0; kind < patch->kind_count; kind++)
        replica->in_use[patch->kinds[kind].fleet] -= patch->kinds[kind].reserved;
    if (patch->has_record)
        write_plan(patch, replica, patch->record_plan);
    if (patch->accepted > 0)
        write_plan(patch, replica, patch_plan_now(patch));
    for (int i = 0; i < patch->member_count; i++)
        patch->local[patch->member_stops[i]] = NONE;
}
