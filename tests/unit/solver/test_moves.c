/* Every move's running figures against a recomputation by the checker. */
#include <stdlib.h>

#include "random_day.h"
#include "rig.h"
#include "solver/moves/moves.h"
#include "unit.h"

#define STOPS 40
#define PLAIN_SEEDS (3 * TERRAIN_COUNT)

static void set_up(struct rig *rig, int seed)
{
    struct random random = random_from_seed(seed, 10);
    struct problem *problem = random_problem(&random, seed % TERRAIN_COUNT, STOPS, 30);
    if (seed % 3 == 0)
        problem->vehicles[0].count = 6;
    if (seed >= PLAIN_SEEDS) {
        problem_free(problem);
        problem = random_day(&random, STOPS);
    }
    rig_init(rig, problem, seed);
}

static int shared_edges(const struct replica *replica, const struct spins *spins)
{
    int shared = 0;
    for (int slot = 0; slot < replica->slot_count; slot++)
        shared += spins_shared(spins, replica->instance, &replica->routes[slot]);
    return shared;
}

/* Makes one move, whatever it costs; false if there was none. */
static bool make_and_verify(struct rig *rig, move_function *move, struct replica *replica)
{
    struct draft *draft = &rig->ring.workspaces[0].draft;
    const struct spins *other = &rig->ring.members[1].shown;
    double before = replica_energy(replica);
    int shared = shared_edges(replica, other);
    draft_begin(draft, replica);
    bool proposed = move(draft, 10 * rig->instance.spacing);
    double estimate = draft_change(draft);
    if (!proposed || !draft_measure(draft) || draft_change(draft) > COST_BARRED / 2) {
        draft_discard(draft);
        return false;
    }
    double change = draft_change(draft);
    int gain = draft_shared_gain(draft, other);
    int64_t unserved = replica->score.unserved + draft->unserved;
    bool serves_the_same = draft->unserved == 0;
    draft_commit(draft);

    ck_assert_int_eq(replica->score.unserved, unserved);
    ck_assert_int_eq(shared_edges(replica, other), shared + gain);
    if (serves_the_same) {
        ck_assert_double_eq_tol(estimate, change, 1e-6 * before);
        ck_assert_double_eq_tol(replica_energy(replica), before + change, 1e-9 * before);
    }
    assert_checker_agrees(rig, replica);
    return true;
}

TEST_LOOP(a_moves_incremental_cost_equals_a_recomputation, 2 * PLAIN_SEEDS)
{
    static move_function *const moves[] = {move_ruin_recreate, move_two_opt, move_two_opt_star,
                                           move_insert,        move_swap,    move_cross,
                                           move_string_insert, move_scramble};
    struct rig rig;
    set_up(&rig, _i);
    int made[COUNT_OF(moves)] = {0};
    for (int i = 0; i < 400; i++)
        for (int kind = 0; kind < COUNT_OF(moves); kind++)
            made[kind] += make_and_verify(&rig, moves[kind], &rig.ring.members[0].replica);
    for (int kind = 0; kind < (_i < PLAIN_SEEDS ? COUNT_OF(moves) : 1); kind++)
        ck_assert_int_gt(made[kind], 0);
    rig_free(&rig);
}

TEST_LOOP(an_exchange_keeps_the_plan_whole_and_never_raises_its_energy, 3 * TERRAIN_COUNT)
{
    struct rig rig;
    set_up(&rig, _i);
    struct replica *taker = &rig.ring.members[0].replica;
    struct replica *giver = &rig.ring.members[1].replica;
    int gains = 0;
    for (int i = 0; i < 100; i++) {
        replica_save(taker, &rig.spins);
        replica_load(giver, &rig.spins);
        make_and_verify(&rig, move_ruin_recreate, taker);
        make_and_verify(&rig, move_ruin_recreate, giver);
        double before = replica_energy(taker);
        exchange_routes(&rig.ring.exchange, taker, giver);
        ck_assert_double_le(replica_energy(taker), before * (1 + 1e-12));
        gains += replica_energy(taker) < before;
        assert_checker_agrees(&rig, taker);
    }
    ck_assert_int_gt(gains, 0);
    rig_free(&rig);
}

/* A long route that wanders from slot to slot uses up the arena, which must then be packed. */
TEST(routes_survive_the_packing_of_the_arena)
{
    struct rig rig;
    set_up(&rig, 1);
    struct replica *replica = &rig.ring.members[0].replica;
    int stops[STOPS];
    struct visit visits[STOPS + 2];
    struct route route = {.visits = visits};
    for (int stop = 0; stop < STOPS; stop++)
        stops[stop] = stop;
    for (int slot = 0; slot < replica->slot_count; slot++)
        replica_store(replica, slot, &route);
    route_assign(&rig.instance, &route, 0, stops, 5);
    replica_store(replica, replica_empty_slot(replica, 0), &route);
    int packings = 0;
    for (int skip = 0; skip < 30; skip++) {
        int slot = replica_empty_slot(replica, skip);
        size_t used = replica->arena_used;
        route_assign(&rig.instance, &route, 0, stops + 5, STOPS - 5);
        replica_store(replica, slot, &route);
        packings += replica->arena_used < used;
        replica_settle(replica);
        assert_checker_agrees(&rig, replica);
        replica_store(replica, slot, &(struct route){0});
    }
    ck_assert_int_gt(packings, 0);
    rig_free(&rig);
}
