/* Patches against the checker, and the vector scans against the portable ones. */
#include <stdlib.h>

#include "random_day.h"
#include "rig.h"
#include "solver/patch/rules.h"
#include "solver/vectors.h"
#include "unit.h"

#define SHAPES 4
#define PLAIN_CASES (SHAPES * TERRAIN_MISSING_ROADS)
#define CASES (PLAIN_CASES + 60)

/* Any mix of fields. Every fourth day may leave stops out, and every third has locked stops. */
static void set_up_day(struct rig *rig, int seed)
{
    struct random random = random_from_seed(seed, 41);
    struct problem *problem = random_day(&random, seed % 2 ? 40 : 160);
    if (seed % 3 == 0) {
        struct solution *first = solved(problem, steps_and_seed(1, seed));
        start_from(problem, first);
        for (int r = 0; r < first->route_count; r += 2)
            problem->routes->routes[r].locked = 1 + (seed + r) % first->routes[r].length;
        solution_free(first);
    }
    rig_init(rig, problem, seed);
    if (seed % 4 == 0)
        rig->ring.members[0].replica.penalties = penalties_forbidding();
}

/* Patches of two, three and four blocks; with whole routes, and with subroutes of long ones. */
static void set_up(struct rig *rig, int seed)
{
    static const struct {
        int stops;
        int capacity;
    } shapes[SHAPES] = {{30, 30}, {80, 60}, {300, 40}, {300, 500}};
    if (seed >= PLAIN_CASES) {
        set_up_day(rig, seed);
        return;
    }
    struct random random = random_from_seed(seed, 40);
    int shape = seed / TERRAIN_MISSING_ROADS;
    rig_init(rig,
             random_problem(&random, seed % TERRAIN_MISSING_ROADS, shapes[shape].stops,
                            shapes[shape].capacity),
             seed);
}

/* False if there was nothing to lift. */
static bool lift(struct rig *rig, struct patch *patch)
{
    struct replica *replica = &rig->ring.members[0].replica;
    const struct spins *shown = &rig->ring.members[1].shown;
    struct sweep hot = {
        .conditions = {.temperature = 3 * rig->instance.spacing,
                       .coupling = 0.2 * rig->instance.spacing},
        .neighbours = {shown, shown},
    };
    int may_open = rig->instance.max_routes - replica_route_count(replica);
    if (rig->instance.stop_count == 0 || !patch_lift(patch, replica, replica_next_stop(replica),
                                                     may_open, replica->penalties.forbidding))
        return false;
    if (patch->stop_count > 0 && patch->route_count > 0) {
        patch_prepare(patch, replica, &hot);
        return true;
    }
    patch_return(patch, replica);
    return false;
}

TEST_LOOP(a_patchs_account_equals_a_recomputation, CASES)
{
    struct rig rig;
    set_up(&rig, _i);
    const struct instance *instance = &rig.instance;
    struct replica *replica = &rig.ring.members[0].replica;
    struct patch *patch = patch_new(instance);
    /* A patch holds each stop to one window, and counts a missing road as a long one. */
    bool same_costs = !(instance->several_windows && instance->counts_duration) &&
                      !instance->metric.missing_roads;
    int accepted = 0;
    for (int round = 0; round < 30; round++) {
        if (!lift(&rig, patch))
            continue;
        bool was_on_time = replica->breaking[EXCESS_RULES] == 0;
        patch_anneal(patch, 50);
        patch_return(patch, replica);
        accepted += patch->accepted;
        ck_assert_int_eq(replica->score.unserved, patch->score.unserved);
        if (!instance->constrained)
            ck_assert_int_eq(replica->breaking[EXCESS_LOAD], patch->breaking[EXCESS_LOAD]);
        if (same_costs && was_on_time && replica->breaking[EXCESS_RULES] == 0)
            ck_assert_double_eq_tol(replica->score.cost, patch->score.cost,
                                    1e-5 * (1 + replica->score.cost));
        for (int kind = 0; !patch->is_plain && kind < EXCESS_KINDS; kind++)
            if (instance->several_windows)
                ck_assert_int_le(replica->breaking[kind], patch->breaking[kind]);
            else
                ck_assert_int_eq(replica->breaking[kind], patch->breaking[kind]);
        assert_checker_agrees(&rig, replica);
    }
    ck_assert(accepted > 0 || _i >= PLAIN_CASES);
    patch_free(patch);
    rig_free(&rig);
}

/* One wrong answer among the thousands of scans would send the two ways apart. */
TEST_LOOP(vector_scans_take_the_same_steps_as_portable_ones, CASES)
{
    struct rig rig;
    set_up(&rig, _i);
    struct patch *patch = patch_new(&rig.instance);
    struct patch *twin = aligned_alloc(_Alignof(struct patch), sizeof *twin);
    struct patch_rules *twin_rules =
        aligned_alloc(_Alignof(struct patch_rules), sizeof *twin_rules);
    ck_assert(twin && twin_rules);
    for (int round = 0; round < 6; round++) {
        patch->scans = patch_scans_within(round % 2 && vector_bits() > 256 ? 256 : vector_bits());
        if (!lift(&rig, patch))
            continue;
        *twin = *patch;
        *twin_rules = *patch->rules;
        twin->rules = twin_rules;
        twin->scans = &patch_scans_portable;
        patch_anneal(patch, 100);
        patch_anneal(twin, 100);
        ck_assert_mem_eq(patch->now.next, twin->now.next, sizeof twin->now.next);
        ck_assert_double_eq(patch->score.cost, twin->score.cost);
        ck_assert(patch->random.state == twin->random.state);
        patch_return(patch, &rig.ring.members[0].replica);
    }
    free(twin_rules);
    free(twin);
    patch_free(patch);
    rig_free(&rig);
}
