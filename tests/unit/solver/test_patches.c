/* Patches against the checker, and the vector scans against the portable ones. */
#include <stdlib.h>

#include "random_problem.h"
#include "rig.h"
#include "solver/patch/scans.h"
#include "solver/vectors.h"
#include "unit.h"

#define SHAPES 4
#define CASES (SHAPES * TERRAIN_MISSING_ROADS)

/* Patches of two, three and four blocks; with whole routes, and with subroutes of long ones. */
static void set_up(struct rig *rig, int seed)
{
    static const struct {
        int stops;
        int capacity;
    } shapes[SHAPES] = {{30, 30}, {80, 60}, {300, 40}, {300, 500}};
    struct random random = random_from_seed(seed, 40);
    int shape = seed / TERRAIN_MISSING_ROADS;
    rig_init(rig,
             random_problem(&random, seed % TERRAIN_MISSING_ROADS, shapes[shape].stops,
                            shapes[shape].capacity),
             seed);
    ck_assert(batch_suits(&rig->instance));
}

static struct patch *lifted(struct rig *rig, struct patch *patch)
{
    struct replica *replica = &rig->ring.members[0].replica;
    const struct spins *shown = &rig->ring.members[1].shown;
    struct sweep hot = {
        .conditions = {.temperature = 3 * rig->instance.spacing,
                       .coupling = 0.2 * rig->instance.spacing},
        .neighbours = {shown, shown},
    };
    ck_assert(patch_lift(patch, replica, replica_next_stop(replica), 1, false));
    patch_prepare(patch, replica, &hot);
    return patch;
}

TEST_LOOP(a_patchs_gain_equals_a_recomputation, CASES)
{
    struct rig rig;
    set_up(&rig, _i);
    struct replica *replica = &rig.ring.members[0].replica;
    struct patch *patch = patch_new(&rig.instance);
    int accepted = 0;
    for (int round = 0; round < 30; round++) {
        double before = replica->score.cost;
        patch_anneal(lifted(&rig, patch), 50);
        patch_return(patch, replica);
        accepted += patch->accepted;
        ck_assert_double_eq_tol(replica->score.cost, patch->score.cost, 1e-5 * before);
        ck_assert_int_eq(replica->breaking[EXCESS_LOAD], patch->breaking[EXCESS_LOAD]);
        assert_checker_agrees(&rig, replica);
    }
    ck_assert_int_gt(accepted, 0);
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
    ck_assert_ptr_nonnull(twin);
    for (int round = 0; round < 8; round++) {
        patch->scans = patch_scans_within(round % 2 && vector_bits() > 256 ? 256 : vector_bits());
        *twin = *lifted(&rig, patch);
        twin->scans = &patch_scans_portable;
        patch_anneal(patch, 200);
        patch_anneal(twin, 200);
        ck_assert_mem_eq(patch->now.next, twin->now.next, sizeof twin->now.next);
        ck_assert_double_eq(patch->score.cost, twin->score.cost);
        ck_assert(patch->random.state == twin->random.state);
        patch_return(patch, &rig.ring.members[0].replica);
    }
    free(twin);
    patch_free(patch);
    rig_free(&rig);
}
