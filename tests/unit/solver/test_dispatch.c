/* Random mixes of every dispatch field. solved() has each plan checked. */
#include <stdlib.h>

#include "brute_force.h"
#include "random_day.h"
#include "solver/start/construct.h"
#include "unit.h"

static struct problem *day_of(int seed, int stops)
{
    struct random random = random_from_seed(seed, 50);
    return random_day(&random, stops);
}

/* Days this small are solved exactly at the start, so the steps have only to keep that plan. */
static void assert_solved_optimally(struct problem *problem, int seed)
{
    struct solution *solution = solved(problem, steps_and_seed(300, seed));
    assert_optimal(problem, solution);
    solution_free(solution);
}

TEST_LOOP(a_small_day_gets_its_optimum, 200)
{
    struct problem *problem = day_of(_i, _i % 4 ? 6 : _i / 4 % 6);
    assert_solved_optimally(problem, _i);
    problem_free(problem);
}

/* The locks come from a poor plan, so that they bind. */
TEST_LOOP(locked_stops_stay_and_the_rest_is_optimal, 60)
{
    struct problem *problem = day_of(1000 + _i, 6);
    struct solution *poor = solved(problem, steps_and_seed(1, _i));
    start_from(problem, poor);
    for (int r = 0; r < poor->route_count && r < 2; r++)
        problem->routes->routes[r].locked = (_i + r) % (poor->routes[r].length + 1);
    assert_solved_optimally(problem, _i);
    solution_free(poor);
    problem_free(problem);
}

static int64_t worth_left_out(const struct problem *problem, const struct solution *solution)
{
    int64_t worth = 0;
    for (int i = 0; i < solution->unassigned_count; i++)
        worth += 1 + 1000 * problem->stops[solution->unassigned[i].stop].priority;
    return worth;
}

TEST_LOOP(a_large_day_is_sound_and_a_restart_from_it_is_never_worse, 40)
{
    struct problem *problem = day_of(2000 + _i, 60);
    struct solution *first = solved(problem, steps_and_seed(2000, _i));
    start_from(problem, first);
    for (int r = 0; r < first->route_count; r += 3)
        problem->routes->routes[r].locked = (first->routes[r].length + 1) / 2;
    struct solution *second = solved(problem, steps_and_seed(_i % 2 ? 1 : 500, _i + 1));
    int64_t gain = worth_left_out(problem, first) - worth_left_out(problem, second);
    ck_assert(gain > 0 || (gain == 0 && second->cost <= first->cost * (1 + 1e-12)));
    solution_free(first);
    solution_free(second);
    problem_free(problem);
}

TEST_LOOP(a_plan_that_no_longer_fits_is_repaired, 20)
{
    struct problem *old = day_of(3000 + _i, 30);
    struct solution *plan = solved(old, steps_and_seed(100, _i));
    struct problem *problem = day_of(4000 + _i, 30);
    start_from(problem, plan);
    for (int r = 0; r < plan->route_count; r++)
        problem->routes->routes[r].vehicle = r % problem->vehicle_count;
    solution_free(solved(problem, steps_and_seed(100, _i)));
    solution_free(plan);
    problem_free(old);
    problem_free(problem);
}

TEST(a_replanned_route_keeps_its_vehicle_among_identical_ones)
{
    struct random random = random_from_seed(1, 51);
    struct problem *problem = random_network(&random, TERRAIN_PLANE, 1, 8, 20, 30);
    for (int i = 0; i < 8; i++)
        problem->vehicles[i].count = 1;
    struct solution *first = solved(problem, steps_and_seed(20000, 1));
    start_from(problem, first);
    int vehicle_of[20];
    for (int r = 0; r < first->route_count; r++) {
        problem->routes->routes[r].vehicle = 7 - r;
        for (int i = 0; i < first->routes[r].length; i++)
            vehicle_of[first->routes[r].visits[i].stop] = 7 - r;
    }
    struct solution *second = solved(problem, steps_and_seed(1000, 2));
    for (int r = 0; r < second->route_count; r++)
        ck_assert_int_eq(second->routes[r].vehicle, vehicle_of[second->routes[r].visits[0].stop]);
    solution_free(first);
    solution_free(second);
    problem_free(problem);
}

TEST(locked_stops_that_overload_their_vehicle_are_refused)
{
    struct random random = random_from_seed(1, 52);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, 12, 10);
    problem->routes = plan_new(1, 12);
    plan_add_route(problem->routes, 0);
    for (int stop = 0; stop < 12; stop++)
        plan_add_visit(problem->routes, stop);
    problem->routes->routes[0].locked = 11;
    struct faults faults = {0};
    ck_assert(!solver_accepts(problem, &(struct parameters){0}, &faults));
    ck_assert_str_eq(faults.list[0].pointer, "/routes/0/locked");
    problem_free(problem);
}

/* The least energy that the stop adds to the route, found by measuring each position. */
static double least_by_measuring(struct draft *draft, int slot, int stop, const double *penalties)
{
    const struct route *source = &draft->replica->routes[slot];
    struct route *route = draft_edit(draft, slot, 0);
    double least = PENALTY_UNSERVED;
    for (int at = 1; at <= source->length + 1; at++) {
        route_insert(draft->instance, route, at, stop);
        least = fmin(least, route_energy_above(route, source, penalties));
        route_remove(draft->instance, route, at, 1);
    }
    draft_discard(draft);
    return least;
}

TEST_LOOP(the_gap_table_judges_a_gap_as_a_full_measure_does, 60)
{
    struct problem *problem = day_of(5000 + _i, 30);
    problem->vehicles[0].max_distance = 250;
    for (int i = 0; i < problem->stop_count; i++)
        if (_i % 2 && problem->stops[i].window_count > 1)
            problem->stops[i].window_count = 1;
    struct parameters parameters = steps_and_seed(1, 1);
    struct faults faults = {0};
    struct run run;
    struct instance instance;
    struct replica replica;
    struct draft draft;
    run_init(&run, problem, &parameters, NULL, &faults);
    ck_assert(instance_init(&instance, problem) && instance_find_neighbours(&instance, &run));
    ck_assert(replica_init(&replica, &instance, random_from_seed(_i, 0)) &&
              draft_init(&draft, &instance));
    ck_assert(construct_plan(&replica, &draft, &run));
    bool is_exact = !(instance.several_windows && instance.counts_duration);
    for (int slot = 0; is_exact && slot < replica.slot_count; slot++)
        for (int stop = 0; replica.routes[slot].length > 0 && stop < instance.stop_count; stop++) {
            if (replica.placements[stop].slot == slot)
                continue;
            const double *penalties = replica.penalties.of;
            struct offer offer = rules_best_gap(&instance, &replica.routes[slot], stop,
                                                &replica.penalties, PENALTY_UNSERVED, 0);
            draft_begin(&draft, &replica);
            ck_assert_double_eq_tol(offer.energy, least_by_measuring(&draft, slot, stop, penalties),
                                    1e-3);
        }
    draft_free(&draft);
    replica_free(&replica);
    instance_free(&instance);
    problem_free(problem);
}
