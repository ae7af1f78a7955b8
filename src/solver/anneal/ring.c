#include "solver/anneal/ring.h"

#include <stdlib.h>
#include <string.h>

#include "solver/start/construct.h"

static bool equip(struct ring *ring, const struct schedule *schedule)
{
    int count = schedule->threads < schedule->replicas ? schedule->threads : schedule->replicas;
    ring->workspaces = calloc((size_t)count, sizeof *ring->workspaces);
    if (!ring->workspaces)
        return false;
    while (ring->workspace_count < count) {
        struct workspace *workspace = &ring->workspaces[ring->workspace_count++];
        if (!draft_init(&workspace->draft, ring->instance) ||
            !descent_init(&workspace->descent, ring->instance) ||
            !batch_init(&workspace->batch, ring->instance, schedule->patches))
            return false;
    }
    return schedule->threads == 1 || (ring->threads = threads_start(schedule->threads));
}

bool ring_init(struct ring *ring, const struct instance *instance, const struct schedule *schedule,
               struct run *run)
{
    int size = schedule->replicas;
    *ring = (struct ring){.instance = instance, .alive = size};
    ring->members = calloc((size_t)size, sizeof *ring->members);
    if (!ring->members || !equip(ring, schedule))
        return false;
    uint64_t seed = (uint64_t)run->parameters->value[PARAMETER_SEED];
    if (size > 1 && !(exchange_init(&ring->exchange, instance) &&
                      recombiner_init(&ring->recombiner, instance) &&
                      replica_init(&ring->incumbent, instance, random_from_seed(seed, UINT32_MAX))))
        return false;
    while (ring->size < size) {
        struct random random = random_from_seed(seed, (uint64_t)ring->size);
        struct member *member = &ring->members[ring->size++];
        if (!replica_init(&member->replica, instance, random) ||
            !spins_init(&member->shown, instance))
            return false;
    }
    return construct_plan(&ring->members[0].replica, &ring->workspaces[0].draft, run);
}

void ring_free(struct ring *ring)
{
    for (int z = 0; z < ring->size; z++) {
        replica_free(&ring->members[z].replica);
        spins_free(&ring->members[z].shown);
    }
    free(ring->members);
    threads_stop(ring->threads);
    for (int i = 0; i < ring->workspace_count; i++) {
        draft_free(&ring->workspaces[i].draft);
        descent_free(&ring->workspaces[i].descent);
        batch_free(&ring->workspaces[i].batch);
    }
    free(ring->workspaces);
    exchange_free(&ring->exchange);
    recombiner_free(&ring->recombiner);
    replica_free(&ring->incumbent);
}

const struct replica *ring_leader(const struct ring *ring)
{
    const struct replica *leader = &ring->members[0].replica;
    for (int z = 1; z < ring->size; z++) {
        struct score score = ring->members[z].replica.best_score;
        struct score best = leader->best_score;
        if (score.unserved == best.unserved ? score.cost < best.cost
                                            : score.unserved < best.unserved)
            leader = &ring->members[z].replica;
    }
    return leader;
}

void ring_restart(struct ring *ring, struct penalties penalties)
{
    const struct spins *start = &ring_leader(ring)->best;
    struct member *first = &ring->members[0];
    /* The first plan has optional stops that do not pay yet. */
    if (ring->sweeps == 0 && ring->instance->has_optional &&
        first->replica.score.unserved == first->replica.best_score.unserved) {
        replica_save(&first->replica, &first->shown);
        start = &first->shown;
    }
    for (int z = 0; z < ring->alive; z++) {
        struct member *member = &ring->members[z];
        replica_load(&member->replica, start);
        member->replica.penalties = penalties;
        member->energy = member->replica.score.cost;
    }
}

void ring_fill_gaps(struct ring *ring)
{
    const struct replica *leader = ring_leader(ring);
    if (leader->best_score.unserved == 0 && !ring->instance->has_optional)
        return;
    struct replica *replica = &ring->members[0].replica;
    replica_load(replica, &leader->best);
    replica->penalties = penalties_forbidding();
    if (ring->instance->longest_route_cost > 0)
        replica->penalties.balance =
            balance_for(ring->instance, replica->routes, replica->slot_count, 1);
    construct_fill_gaps(replica, &ring->workspaces[0].draft);
}

static struct member *member_after(struct ring *ring, int z, int steps)
{
    return &ring->members[(z + steps + ring->alive) % ring->alive];
}

struct round {
    struct ring *ring;
    struct sweep sweep;
    int steps;
};

static void sweep_member(void *context, int z, int worker)
{
    const struct round *round = context;
    struct ring *ring = round->ring;
    struct member *member = &ring->members[z];
    struct sweep sweep = round->sweep;
    if (ring->alive > 1) {
        sweep.neighbours[0] = &member_after(ring, z, -1)->shown;
        sweep.neighbours[1] = &member_after(ring, z, +1)->shown;
    } else {
        sweep.threads = ring->threads;
    }
    metropolis_sweep(&member->replica, &ring->workspaces[worker], &sweep,
                     (round->steps + z) / ring->alive);
    member->energy += (member->replica.score.cost - member->energy) / 16;
}

void ring_sweep(struct ring *ring, struct sweep sweep, int steps)
{
    for (int z = 0; ring->alive > 1 && z < ring->alive; z++)
        replica_save(&ring->members[z].replica, &ring->members[z].shown);
    threads_run(ring->threads, sweep_member, &(struct round){ring, sweep, steps}, ring->alive);
    ring->sweeps++;
}

void ring_exchange(struct ring *ring)
{
    for (int z = 0; ring->alive > 1 && z < ring->alive; z++)
        exchange_routes(&ring->exchange, &ring->members[z].replica,
                        &member_after(ring, z, 1)->replica);
}

static bool is_worse(const struct member *member, const struct member *other)
{
    return score_is_better((struct score){other->replica.score.unserved, other->energy},
                           (struct score){member->replica.score.unserved, member->energy});
}

static int worst_member(const struct ring *ring)
{
    int worst = 0;
    for (int z = 1; z < ring->alive; z++)
        if (is_worse(&ring->members[z], &ring->members[worst]))
            worst = z;
    return worst;
}

void ring_harvest(struct ring *ring)
{
    for (int z = 0; z < ring->alive; z++)
        route_pool_harvest(&ring->recombiner.pool, &ring->members[z].replica);
}

void ring_recombine(struct ring *ring, const struct run *run, int64_t work)
{
    struct replica *incumbent = &ring->incumbent;
    replica_load(incumbent, &ring_leader(ring)->best);
    struct score before = incumbent->score;
    recombine(&ring->recombiner, incumbent, run, work);
    if (!score_is_better(incumbent->score, before))
        return;
    struct member *worst = &ring->members[worst_member(ring)];
    replica_save(incumbent, &worst->shown);
    replica_load(&worst->replica, &worst->shown);
    worst->energy = worst->replica.score.cost;
}

void ring_shrink(struct ring *ring, int alive)
{
    while (ring->alive > alive) {
        int worst = worst_member(ring);
        struct member dropped = ring->members[worst];
        ring->alive--;
        memmove(&ring->members[worst], &ring->members[worst + 1],
                (size_t)(ring->alive - worst) * sizeof dropped);
        ring->members[ring->alive] = dropped;
    }
}

static double overlap(struct ring *ring)
{
    int64_t shared = 0;
    int64_t legs = 0;
    for (int z = 0; ring->alive > 1 && ring->sweeps > 0 && z < ring->alive; z++) {
        const struct replica *replica = &ring->members[z].replica;
        for (int slot = 0; slot < replica->slot_count; slot++) {
            const struct route *route = &replica->routes[slot];
            shared += spins_shared(&member_after(ring, z, 1)->shown, ring->instance, route);
            legs += route->length + (route->length > 0);
        }
    }
    return legs > 0 ? (double)shared / (double)legs : 1;
}

struct sample ring_sample(struct ring *ring)
{
    struct tally tally = {0};
    for (struct workspace *workspace = ring->workspaces;
         workspace < ring->workspaces + ring->workspace_count; workspace++) {
        tally.tried += workspace->tally.tried;
        tally.accepted += workspace->tally.accepted;
        workspace->tally = (struct tally){0};
    }
    struct sample sample = {
        .best_cost = ring_leader(ring)->best_score.cost,
        .acceptance = (double)tally.accepted / fmax(1, (double)tally.tried),
        .overlap = overlap(ring),
    };
    for (int z = 0; z < ring->alive; z++)
        sample.mean_cost += ring->members[z].replica.score.cost / ring->alive;
    return sample;
}
