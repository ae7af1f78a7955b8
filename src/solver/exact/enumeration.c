#include "solver/exact/enumeration.h"

#include <stdlib.h>

#include "solver/exact/routes.h"
#include "solver/rules/changes.h"
#include "solver/rules/optional.h"

/* About half a second's worth; and as many sets as take 20 MB. */
#define MOST_ROUTES 8e5
#define MOST_SETS 16384
#define WORK_PER_PLAN 30

struct chosen {
    int fleet;
    stop_set set;
    const struct listed_route *route;
};

struct enumeration {
    const struct instance *instance;
    struct budget budget;
    struct route_list list;
    stop_set staying; /* the stops that are locked, or that insert_only keeps for their groups */
    int *in_use;      /* for each fleet */
    struct chosen routes[ENUMERATION_MAX_STOPS];
    struct score best;
    int best_count; /* NONE until the replica's best is beaten */
    struct chosen best_routes[ENUMERATION_MAX_STOPS];
};

/* A plan for some of the stops. */
struct partial {
    stop_set open;
    stop_set served;
    int route_count;
    double cost;
    double longest;
};

static stop_set set_of_group(const struct instance *instance, int stop)
{
    stop_set set = set_of(stop);
    for (int other = stop;
         instance->has_groups && (other = instance->details[other].next_in_group) != stop;)
        set |= set_of(other);
    return set;
}

static bool keeps_relation(const struct enumeration *enumeration, const struct partial *plan,
                           const struct relation *relation)
{
    stop_set members = 0;
    for (int i = 0; i < relation->count; i++)
        if (enumeration->instance->node_of[relation->stops[i]] != NONE)
            members |= set_of(enumeration->instance->node_of[relation->stops[i]]);
    for (int i = 0; i < plan->route_count; i++) {
        stop_set here = members & enumeration->routes[i].set;
        if (relation->type == RELATION_DIFFERENT_ROUTES ? set_size(here) > 1
                                                        : here && here != (members & plan->served))
            return false;
    }
    return true;
}

static bool keeps_ties(const struct enumeration *enumeration, const struct partial *plan)
{
    const struct instance *instance = enumeration->instance;
    for (stop_set left = plan->served; left; left = set_without_first(left))
        if (set_size(set_of_group(instance, set_first(left)) & plan->served) > 1)
            return false;
    for (int i = 0; i < instance->problem->relation_count; i++)
        if (!keeps_relation(enumeration, plan, &instance->problem->relations[i]))
            return false;
    return true;
}

/* No plan that goes on from this one is better. */
static struct score bound_of(const struct instance *instance, const struct partial *plan)
{
    struct score score = {instance->weight,
                          plan->cost + instance->longest_route_cost * plan->longest};
    __int128_t penalties = instance->penalties;
    for (stop_set left = plan->open | plan->served; left;) {
        int stop = set_first(left);
        score.unserved -= instance->terms[stop].weight;
        penalties -= penalty_exactly(instance->terms[stop].penalty);
        left &= ~set_of_group(instance, stop);
    }
    score.cost += penalty_as_cost(penalties);
    return score;
}

static void complete(struct enumeration *enumeration, struct partial plan);

// NOLINTNEXTLINE(misc-no-recursion): no deeper than ENUMERATION_MAX_STOPS
static void try_set(struct enumeration *enumeration, struct partial plan, stop_set set)
{
    for (int fleet = 0; fleet < enumeration->instance->fleet_count; fleet++) {
        const struct alternatives *alternatives = route_list_at(&enumeration->list, fleet, set);
        if (enumeration->in_use[fleet] >= enumeration->instance->fleets[fleet].count)
            continue;
        enumeration->in_use[fleet]++;
        for (const struct listed_route *route = alternatives->routes;
             route < alternatives->routes + alternatives->count; route++) {
            enumeration->routes[plan.route_count] = (struct chosen){fleet, set, route};
            complete(enumeration, (struct partial){plan.open ^ set, plan.served | set,
                                                   plan.route_count + 1, plan.cost + route->cost,
                                                   fmax(plan.longest, route->duration)});
        }
        enumeration->in_use[fleet]--;
    }
}

/* The first open stop is on a route with some of the others, or is left out. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than ENUMERATION_MAX_STOPS
static void complete(struct enumeration *enumeration, struct partial plan)
{
    const struct instance *instance = enumeration->instance;
    struct score bound = bound_of(instance, &plan);
    if (!budget_spend(&enumeration->budget, WORK_PER_PLAN) ||
        !score_is_better(bound, enumeration->best) || !keeps_ties(enumeration, &plan))
        return;
    if (plan.open == 0) {
        enumeration->best = bound;
        enumeration->best_count = plan.route_count;
        for (int i = 0; i < plan.route_count; i++)
            enumeration->best_routes[i] = enumeration->routes[i];
        return;
    }
    int first = set_first(plan.open);
    stop_set others = set_without_first(plan.open);
    stop_set subset = others;
    do
        try_set(enumeration, plan, subset | set_of(first));
    while ((subset = (subset - 1) & others) != others);
    plan.open = others;
    if (!(enumeration->staying & set_of(first)))
        complete(enumeration, plan);
}

static bool load_best(const struct enumeration *enumeration, struct replica *replica)
{
    struct spins spins;
    bool done = spins_init(&spins, replica->instance);
    for (int i = 0; done && i < enumeration->best_count; i++) {
        struct listed_route listed = *enumeration->best_routes[i].route;
        spins_write(&spins, i,
                    &(struct route){.visits = listed.visits,
                                    .length = listed.length,
                                    .fleet = enumeration->best_routes[i].fleet});
    }
    if (done)
        replica_load(replica, &spins);
    spins_free(&spins);
    return done;
}

bool enumeration_improve(struct replica *replica, const struct run *run, bool *proved)
{
    const struct instance *instance = replica->instance;
    *proved = false;
    if (instance->stop_count > ENUMERATION_MAX_STOPS ||
        instance->fleet_count > MOST_SETS >> instance->stop_count ||
        route_list_work(instance) > MOST_ROUTES)
        return true;
    struct enumeration enumeration = {
        .instance = instance,
        .budget = {.run = run},
        .in_use = calloc((size_t)instance->fleet_count, sizeof(int)),
        .best = replica->best_score,
        .best_count = NONE,
    };
    bool done =
        route_list_fill(&enumeration.list, instance, &enumeration.budget) && enumeration.in_use;
    for (int stop = 0; stop < instance->stop_count; stop++)
        if (instance->terms[stop].locked_position > 0 ||
            (stop_is_kept(instance, stop) && instance->terms[stop].stop->group &&
             replica->placements[stop].slot != NONE))
            enumeration.staying |= set_of(stop);
    if (done)
        complete(&enumeration, (struct partial){.open = set_of_all(instance->stop_count)});
    *proved = done && !enumeration.budget.spent && !enumeration.list.overflowed;
    done = done && (enumeration.best_count == NONE || load_best(&enumeration, replica));
    route_list_free(&enumeration.list);
    free(enumeration.in_use);
    return done;
}
