/* The exact search alone, with no annealing to cover for it. */
#include <stdlib.h>

#include "brute_force.h"
#include "random_day.h"
#include "rig.h"
#include "solver/exact/exact.h"
#include "unit.h"

static struct replica *first_replica(struct rig *rig)
{
    return &rig->ring.members[0].replica;
}

static struct solution *checked_best(struct rig *rig)
{
    const struct replica *replica = first_replica(rig);
    struct plan *plan = spins_to_plan(&replica->best, &rig->instance);
    ck_assert_ptr_nonnull(plan);
    struct solution *solution = solution_check(rig->problem, plan, &rig->faults);
    plan_free(plan);
    ck_assert_ptr_nonnull(solution);
    ck_assert_int_eq(solution->violation_count, 0);
    ck_assert_double_eq_tol(replica->best_score.cost, solution->cost, 1e-9 * (1 + solution->cost));
    return solution;
}

static bool improve(struct rig *rig)
{
    bool proved;
    ck_assert(exact_improve(first_replica(rig), &rig->run, &proved));
    return proved;
}

/* Takes the problem. */
static void assert_proves_the_optimum(struct problem *problem)
{
    struct rig rig;
    rig_init(&rig, problem, 1);
    ck_assert(improve(&rig));
    assert_checker_agrees(&rig, first_replica(&rig));
    struct solution *solution = checked_best(&rig);
    assert_optimal(problem, solution);
    solution_free(solution);
    rig_free(&rig);
}

static struct problem *day_of(int seed, int stops)
{
    struct random random = random_from_seed(seed, 60);
    return random_day(&random, stops);
}

TEST_LOOP(exact_is_optimal_on_any_mix_of_fields, 120)
{
    assert_proves_the_optimum(day_of(_i, _i % 2 ? 6 : _i / 2 % 8));
}

TEST_LOOP(exact_is_optimal_at_its_largest_size, 10)
{
    struct problem *problem = day_of(1000 + _i, EXACT_MAX_STOPS);
    for (int i = 0; i < problem->vehicle_count; i++)
        problem->vehicles[i].max_stops = 3;
    assert_proves_the_optimum(problem);
}

/* The locks come from a first plan, so that they bind. */
TEST_LOOP(exact_keeps_locked_stops, 40)
{
    struct rig rig;
    rig_init(&rig, day_of(2000 + _i, 6), _i);
    struct solution *first = checked_best(&rig);
    struct problem *problem = day_of(2000 + _i, 6);
    start_from(problem, first);
    for (int r = 0; r < first->route_count && r < 2; r++)
        problem->routes->routes[r].locked = (_i + r) % (first->routes[r].length + 1);
    solution_free(first);
    rig_free(&rig);
    assert_proves_the_optimum(problem);
}

/* Here a route that is ahead at one stop can end up longer, as it takes an earlier window. */
TEST_LOOP(exact_is_optimal_where_being_early_costs_more, 40)
{
    struct random random = random_from_seed(_i, 61);
    struct problem *problem = random_problem(&random, _i % TERRAIN_COUNT, 6, 100);
    if (_i % TERRAIN_COUNT == TERRAIN_GLOBE)
        problem->travel.speed = 4000;
    problem->vehicles[0].count = 1 + _i % 2;
    problem->vehicles[0].cost_per_duration = 3;
    problem->vehicles[0].max_duration = _i % 3 ? INFINITY : 350;
    for (struct stop *stop = problem->stops; stop < problem->stops + 6; stop++) {
        stop->window_count = 3;
        stop->windows = calloc(3, sizeof *stop->windows);
        ck_assert_ptr_nonnull(stop->windows);
        for (int i = 0, time = 0; i < 3; i++) {
            stop->windows[i].earliest = time += 1 + random_below(&random, 300);
            stop->windows[i].latest = time += random_below(&random, 150);
        }
    }
    assert_proves_the_optimum(problem);
}

TEST_LOOP(exact_chooses_among_dozens_of_single_vehicles, 4)
{
    struct random random = random_from_seed(_i, 62);
    struct problem *problem = random_network(&random, TERRAIN_MISSING_ROADS, 3, 36, 6, 10);
    for (struct vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + 36; vehicle++) {
        vehicle->count = 1;
        vehicle->capacity[0] = (int64_t)(5 + random_below(&random, 12)) * AMOUNT_SCALE;
        vehicle->start = random_below(&random, 3);
        vehicle->end = random_below(&random, 3);
        vehicle->fixed_cost = 20 * random_below(&random, 4);
    }
    assert_proves_the_optimum(problem);
}

/* Every order costs the same, so any other than the given one would be a needless change. */
TEST(exact_keeps_a_given_plan_on_a_tie)
{
    const int given[] = {3, 0, 4, 2, 1};
    struct random random = random_from_seed(1, 63);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, 5, 100);
    problem->routes = plan_new(1, 5);
    plan_add_route(problem->routes, 0);
    for (int i = 0; i < 5; i++) {
        problem->stops[i].place.location = (struct location){true, 3, 4};
        plan_add_visit(problem->routes, given[i]);
    }
    struct rig rig;
    rig_init(&rig, problem, 1);
    ck_assert(improve(&rig));
    struct solution *solution = checked_best(&rig);
    for (int i = 0; i < 5; i++)
        ck_assert_int_eq(solution->routes[0].visits[i].stop, given[i]);
    solution_free(solution);
    rig_free(&rig);
}

TEST_LOOP(exact_proves_nothing_when_cancelled_or_too_large, 2)
{
    struct random random = random_from_seed(1, 64);
    struct rig rig;
    rig_init(&rig, random_problem(&random, TERRAIN_ASYMMETRIC, EXACT_MAX_STOPS + _i, 30), 1);
    atomic_bool cancel = _i == 0;
    rig.run.observer.cancel = &cancel;
    double cost = first_replica(&rig)->best_score.cost;
    ck_assert(!improve(&rig));
    ck_assert_double_eq(first_replica(&rig)->best_score.cost, cost);
    rig_free(&rig);
}
