/* Patches against the checker, and the vector scans against the portable ones. */
#include <stdlib.h>

#include "random_day.h"
#include "rig.h"
#include "solver/patch/edit.h"
#include "solver/vectors.h"
#include "unit.h"

#define SHAPES 4
#define PLAIN_CASES (SHAPES * TERRAIN_MISSING_ROADS)
#define CASES (PLAIN_CASES + 60)

/* Any mix of fields. Every fourth day may leave stops out, every third has locked stops, and every
 * fifth has a shadow price. */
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
    if (seed % 5 == 0)
        rig->ring.members[0].replica.penalties.prices =
            (struct shadow_prices){true, {rig->instance.spacing}};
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

/* Returns whether the two routes did trade. */
static bool check_trade_of_ends(struct patch *patch, int one, int other)
{
    struct patch_rules *rules = patch->rules;
    struct edit edit = {.patch = patch, .rules = rules, .ruin.order = &patch->orders[ORDER_RANDOM]};
    patch->trial = patch->now;
    rules->trial = rules->now;
    rules->times = rules->times_now;
    if (patch->now.leg[one] == PATCH_NO_LEG || patch->now.leg[other] == PATCH_NO_LEG ||
        patch->now.route[one] == patch->now.route[other] || !edit_trade_ends(&edit, one, other))
        return false;
    ck_assert(edit.ruin.removed == 0);
    for (int side = 0; side < 2; side++) {
        int node = side ? one : other;
        int route = patch->now.route[node];
        int taken = patch->now.next[side ? other : one];
        ck_assert_int_eq(patch->trial.next[node],
                         taken < patch->stop_count ? taken : patch->routes[route].anchor);
        struct route_totals kept = rules->trial.totals[route];
        float over = rules->trial.over[0][route];
        patch_measure(patch, route);
        ck_assert_int_eq(kept.length, rules->trial.totals[route].length);
        ck_assert_double_eq_tol(kept.distance, rules->trial.totals[route].distance,
                                1e-5 * (1 + rules->now.totals[route].distance + kept.distance));
        ck_assert_float_eq_tol(over, rules->trial.over[0][route], 1e-3 * (1 + fabsf(over)));
    }
    return true;
}

TEST(routes_that_trade_their_ends_keep_true_totals)
{
    int trades = 0;
    for (int seed = PLAIN_CASES; seed < CASES; seed++) {
        struct rig rig;
        set_up(&rig, seed);
        struct patch *patch = patch_new(&rig.instance);
        if (rig.instance.has_windows && !rig.instance.metric.missing_roads && lift(&rig, patch))
            for (int stop = 1; patch->rules->has_windows && stop < patch->stop_count; stop++)
                for (int other = 0; other < stop; other += 3)
                    trades += check_trade_of_ends(patch, stop, other);
        patch_free(patch);
        rig_free(&rig);
    }
    ck_assert_int_gt(trades, 20);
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
