#include "solver/anneal/ring.h"

#include <stdlib.h>
#include <string.h>

#include "solver/start/construct.h"

static bool equip(struct ring *ring, const struct schedule *schedule)
{
    int count = schedule->threads < schedule->replicas ? schedule->threads : schedule->replicas;
    ring->benches = calloc((size_t)count, sizeof *ring->benches);
    if (!ring->benches)
        return false;
    while (ring->bench_count < count) {
        struct workbench *bench = &ring->benches[ring->bench_count++];
        if (!draft_init(&bench->draft, ring->instance) ||
            !patchwork_init(&bench->patchwork, ring->instance, schedule->patches))
            return false;
    }
    return schedule->threads == 1 || (ring->crew = crew_start(schedule->threads));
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
                      replica_init(&ring->champion, instance, random_from_seed(seed, UINT32_MAX))))
        return false;
    while (ring->size < size) {
        struct random random = random_from_seed(seed, (uint64_t)ring->size);
        struct member *member = &ring->members[ring->size++];
        if (!replica_init(&member->replica, instance, random) ||
            !spins_init(&member->shown, instance))
            return false;
    }
    return construct_plan(&ring->members[0].replica, &ring->benches[0].draft, run);
}

void ring_free(struct ring *ring)
{
    for (int z = 0; z < ring->size; z++) {
        replica_free(&ring->members[z].replica);
        spins_free(&ring->members[z].shown);
    }
    free(ring->members);
    crew_stop(ring->crew);
    for (int i = 0; i < ring->bench_count; i++) {
        draft_free(&ring->benches[i].draft);
        patchwork_free(&ring->benches[i].patchwork);
    }
    free(ring->benches);
    exchange_free(&ring->exchange);
    recombiner_free(&ring->recombiner);
    replica_free(&ring->champion);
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

void ring_restart(struct ring *ring, struct prices prices)
{
    const struct replica *leader = ring_leader(ring);
    for (int z = 0; z < ring->alive; z++) {
        struct member *member = &ring->members[z];
        replica_load(&member->replica, &leader->best);
        member->replica.prices = prices;
        member->energy = member->replica.score.cost;
    }
}

static struct member *member_after(struct ring *ring, int z, int steps)
{
    return &ring->members[(z + steps + ring->alive) % ring->alive];
}

struct sweep {
    struct ring *ring;
    struct surroundings around;
    int steps;
};

static void sweep_member(void *context, int z, int hand)
{
    const struct sweep *sweep = context;
    struct ring *ring = sweep->ring;
    struct member *member = &ring->members[z];
    struct surroundings around = sweep->around;
    if (ring->alive > 1) {
        around.neighbours[0] = &member_after(ring, z, -1)->shown;
        around.neighbours[1] = &member_after(ring, z, +1)->shown;
    } else {
        around.crew = ring->crew;
    }
    metropolis_sweep(&member->replica, &ring->benches[hand], &around,
                     (sweep->steps + z) / ring->alive);
    member->energy += (member->replica.score.cost - member->energy) / 16;
}

void ring_sweep(struct ring *ring, struct surroundings around, int steps)
{
    for (int z = 0; ring->alive > 1 && z < ring->alive; z++)
        replica_save(&ring->members[z].replica, &ring->members[z].shown);
    crew_run(ring->crew, sweep_member, &(struct sweep){ring, around, steps}, ring->alive);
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
        pool_harvest(&ring->recombiner.pool, &ring->members[z].replica);
}

void ring_recombine(struct ring *ring, const struct run *run, int64_t work)
{
    struct replica *champion = &ring->champion;
    replica_load(champion, &ring_leader(ring)->best);
    struct score before = champion->score;
    recombine(&ring->recombiner, champion, run, work);
    if (!score_is_better(champion->score, before))
        return;
    struct member *worst = &ring->members[worst_member(ring)];
    replica_save(champion, &worst->shown);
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
    for (struct workbench *bench = ring->benches; bench < ring->benches + ring->bench_count;
         bench++) {
        tally.tried += bench->tally.tried;
        tally.accepted += bench->tally.accepted;
        bench->tally = (struct tally){0};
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
