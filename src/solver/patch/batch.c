#include "solver/patch/batch.h"

#include "solver/patch/patch.h"

/* Below this, the whole plan's moves find the optimum more surely. */
#define FEWEST_STOPS 13
#define AIMED_SHARE 0.5
#define CENTRES_TRIED 8

struct round {
    const struct batch *work;
    const struct replica *replica;
    const struct sweep *sweep;
    int patches;
    int steps;
};

bool batch_suits(const struct instance *instance)
{
    return !instance->constrained && instance->fleet_count == 1 &&
           instance->stop_count >= FEWEST_STOPS && instance->fleets[0].cost_per_distance > 0;
}

bool batch_init(struct batch *work, const struct instance *instance, int size)
{
    for (work->size = 0; work->size < size; work->size++)
        if (!(work->patches[work->size] = patch_new(instance)))
            return false;
    return true;
}

void batch_free(struct batch *work)
{
    while (work->size > 0)
        patch_free(work->patches[--work->size]);
}

/* While too many routes are overloaded, patches often go to them; else the penalty would soar while
 * they wait for their turn. */
static int choose_centre(struct replica *replica, const struct sweep *sweep)
{
    struct random *random = &replica->random;
    int overloaded = replica->breaking[EXCESS_LOAD];
    if (overloaded <= routes_tolerated(replica, sweep) || random_unit(random) > AIMED_SHARE)
        return random_below(random, replica->instance->stop_count);
    const struct route *route = replica->routes;
    for (int skip = random_below(random, overloaded); route->spare >= 0 || skip-- > 0;)
        route++;
    return route->visits[1 + random_below(random, route->length)].node;
}

/* Returns how many it could lift; the first never fails. */
static int lift_patches(const struct batch *work, struct replica *replica,
                        const struct sweep *sweep)
{
    int idle_vehicles = replica->instance->max_routes - replica_route_count(replica);
    int lifted = 0;
    for (int tries = 0; lifted < work->size && tries < CENTRES_TRIED; tries++)
        lifted += patch_lift(work->patches[lifted], replica, choose_centre(replica, sweep),
                             lifted < idle_vehicles);
    return lifted;
}

static void anneal_one(void *context, int item, int worker)
{
    (void)worker;
    const struct round *round = context;
    struct patch *patch = round->work->patches[item];
    patch_prepare(patch, round->replica, round->sweep);
    patch_anneal(patch, (round->steps + item) / round->patches);
}

void batch_anneal(struct batch *work, struct replica *replica, const struct sweep *sweep, int steps,
                  struct tally *tally)
{
    struct round round = {work, replica, sweep, lift_patches(work, replica, sweep), steps};
    threads_run(sweep->threads, anneal_one, &round, round.patches);
    int intolerable = 0;
    for (int i = 0; i < round.patches; i++) {
        patch_return(work->patches[i], replica);
        intolerable += work->patches[i]->intolerable_steps;
        tally->accepted += work->patches[i]->accepted;
    }
    tally->tried += steps;
    for (int step = 0; step < steps; step++)
        penalties_observe(&replica->penalties, replica->instance,
                          (int[EXCESS_KINDS]){[EXCESS_LOAD] = step < intolerable}, 0);
}
