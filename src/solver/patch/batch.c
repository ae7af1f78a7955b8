#include "solver/patch/batch.h"

#include "solver/patch/patch.h"

/* Below this, the whole plan's moves find the optimum more surely. */
#define FEWEST_STOPS 13
#define AIMED_SHARE 0.5
#define CENTRES_TRIED 8

struct round {
    const struct batch *batch;
    const struct replica *replica;
    const struct sweep *sweep;
    int patches;
    int steps;
};

bool batch_suits(const struct instance *instance)
{
    return instance->stop_count >= FEWEST_STOPS && !instance->has_groups &&
           (!instance->detailed || instance->only_breaks);
}

bool batch_init(struct batch *batch, const struct instance *instance, int size)
{
    for (batch->size = 0; batch->size < size; batch->size++)
        if (!(batch->patches[batch->size] = patch_new(instance)))
            return false;
    return true;
}

void batch_free(struct batch *batch)
{
    while (batch->size > 0)
        patch_free(batch->patches[--batch->size]);
}

/* While too many routes break a rule, patches often go to them; else the penalty would soar while
 * they wait for their turn. */
static int choose_centre(struct replica *replica, const struct sweep *sweep)
{
    struct random *random = &replica->random;
    int tolerated = routes_tolerated(replica, sweep);
    int kind = replica->breaking[EXCESS_RULES] > tolerated &&
                       (replica->breaking[EXCESS_LOAD] <= tolerated || random_below(random, 2))
                   ? EXCESS_RULES
                   : EXCESS_LOAD;
    if (replica->breaking[kind] <= tolerated || random_unit(random) > AIMED_SHARE)
        return random_below(random, replica->instance->stop_count);
    const struct route *route = replica->routes;
    for (int skip = random_below(random, replica->breaking[kind]);
         route->excess[kind] <= 0 || skip-- > 0;)
        route++;
    return route->visits[1 + random_below(random, route->length)].node;
}

static int empty_routes_in(const struct patch *patch)
{
    int count = 0;
    for (int route = 0; route < patch->route_count; route++)
        count += patch->routes[route].slot == NONE;
    return count;
}

/* Returns how many it could lift. */
static int lift_patches(const struct batch *batch, struct replica *replica,
                        const struct sweep *sweep)
{
    int may_open = replica->instance->max_routes - replica_route_count(replica);
    int lifted = 0;
    for (int tries = 0; lifted < batch->size && tries < CENTRES_TRIED; tries++) {
        struct patch *patch = batch->patches[lifted];
        if (!patch_lift(patch, replica, choose_centre(replica, sweep), may_open,
                        (replica->penalties.forbidding || replica->instance->has_optional) &&
                            lifted == 0))
            continue;
        if (patch->stop_count == 0 || patch->route_count == 0) {
            patch_return(patch, replica);
            continue;
        }
        may_open -= empty_routes_in(patch);
        lifted++;
    }
    return lifted;
}

static void anneal_one(void *context, int item, int worker)
{
    (void)worker;
    const struct round *round = context;
    struct patch *patch = round->batch->patches[item];
    patch_prepare(patch, round->replica, round->sweep);
    patch_anneal(patch, (round->steps + item) / round->patches);
}

void batch_anneal(struct batch *batch, struct replica *replica, const struct sweep *sweep,
                  int steps, struct tally *tally)
{
    struct round round = {batch, replica, sweep, lift_patches(batch, replica, sweep), steps};
    if (round.patches == 0)
        return;
    threads_run(sweep->threads, anneal_one, &round, round.patches);
    int intolerable[EXCESS_KINDS] = {0};
    for (int i = 0; i < round.patches; i++) {
        patch_return(batch->patches[i], replica);
        for (int kind = 0; kind < EXCESS_KINDS; kind++)
            intolerable[kind] += batch->patches[i]->intolerable_steps[kind];
        tally->accepted += batch->patches[i]->accepted;
    }
    tally->tried += steps;
    for (int step = 0; step < steps; step++)
        penalties_observe(
            &replica->penalties, replica->instance,
            (int[EXCESS_KINDS]){step < intolerable[EXCESS_LOAD], step < intolerable[EXCESS_RULES]},
            0);
}
