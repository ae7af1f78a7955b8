#include <math.h>

#include "brute_force.h"
#include "random_problem.h"
#include "unit.h"

static void assert_solved_optimally(struct problem *problem, int seed)
{
    struct solution *solution =
        solved(problem, steps_and_seed(problem->stop_count <= 8 ? 3000 : 60000, seed));
    assert_optimal(problem, solution);
    solution_free(solution);
    problem_free(problem);
}

TEST_LOOP(small_problems_get_their_optimum, 20 * TERRAIN_COUNT)
{
    struct random random = random_from_seed(_i, 1);
    int stops = _i % 3 == 0 ? 8 : random_below(&random, 8);
    struct problem *problem =
        random_problem(&random, _i % TERRAIN_COUNT, stops, 8 + random_below(&random, 40));
    if (_i % 2)
        problem->vehicles[0].count = 1 + random_below(&random, 3);
    assert_solved_optimally(problem, _i);
}

/* Thirteen stops are the fewest that are annealed in patches. */
TEST_LOOP(patches_find_the_optimum, 3 * TERRAIN_MISSING_ROADS)
{
    struct random random = random_from_seed(_i, 8);
    struct problem *problem = random_problem(&random, _i % TERRAIN_MISSING_ROADS, 13, 15);
    int variant = _i / TERRAIN_MISSING_ROADS;
    if (variant == 1)
        problem->vehicles[0].count = 5;
    if (variant == 2) {
        problem->vehicles[0].fixed_cost = 300;
        problem->vehicles[0].cost_per_distance = 0.25;
    }
    assert_solved_optimally(problem, _i);
}

TEST_LOOP(huge_numbers_for_no_road_do_not_drown_the_small_ones, 16)
{
    struct random random = random_from_seed(_i, 2);
    int stops = _i < 10 ? 7 : 13;
    struct problem *problem =
        random_problem(&random, TERRAIN_MISSING_ROADS, stops, _i < 10 ? 25 : 18);
    for (int cell = 0; cell < (stops + 1) * (stops + 1); cell++)
        if (isinf(problem->travel.distances[cell]))
            problem->travel.distances[cell] = _i % 2 ? 2147483647 : 1e12;
    assert_solved_optimally(problem, _i);
}

/* No stop can be served alone, so the route cannot be built one feasible insertion at a time. */
TEST_LOOP(a_one_way_ring_is_driven_whole, 3)
{
    int stops = (int[]){3, 8, 30}[_i];
    struct random random = random_from_seed(_i, 3);
    struct problem *problem = random_problem(&random, TERRAIN_ASYMMETRIC, stops, 1000);
    for (int from = 0; from <= stops; from++)
        for (int to = 0; to <= stops; to++)
            problem->travel.distances[from * (stops + 1) + to] =
                to == (from + 1) % (stops + 1) ? 2 : INFINITY;
    struct solution *solution = solved(problem, steps_and_seed(10000, 1));
    ck_assert_int_eq(solution->unassigned_count, 0);
    ck_assert_double_eq(solution->cost, 2 * (stops + 1));
    solution_free(solution);
    problem_free(problem);
}

TEST_LOOP(a_fleet_with_no_room_to_spare_serves_every_stop, 4)
{
    struct random random = random_from_seed(_i, 4);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, 60, 100);
    problem->vehicles[0].count = 15;
    for (int i = 0; i < 60; i += 4) {
        int64_t left = 100;
        for (int j = 0; j < 4; j++) {
            int64_t demand = j < 3 ? 15 + random_below(&random, 16) : left;
            problem->stops[i + j].demand[0] = demand * AMOUNT_SCALE;
            left -= demand;
        }
    }
    struct solution *solution = solved(problem, steps_and_seed(250000, _i));
    ck_assert_int_eq(solution->unassigned_count, 0);
    solution_free(solution);
    problem_free(problem);
}

TEST(an_overbooked_fleet_serves_as_many_as_fit)
{
    struct random random = random_from_seed(1, 5);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, 200, 30);
    problem->vehicles[0].count = 5;
    int most = 0;
    int room = 5 * 30;
    for (int demand = 1; demand <= 9; demand++)
        for (int i = 0; i < 200; i++)
            if (problem->stops[i].demand[0] == (int64_t)demand * AMOUNT_SCALE && demand <= room) {
                room -= demand;
                most++;
            }
    struct solution *solution = solved(problem, steps_and_seed(40000, 1));
    ck_assert_int_eq(200 - solution->unassigned_count, most);
    solution_free(solution);
    problem_free(problem);
}

TEST(the_unit_of_length_does_not_matter)
{
    double costs[3];
    for (int i = 0; i < 3; i++) {
        struct random random = random_from_seed(1, 6);
        struct problem *problem = random_problem(&random, TERRAIN_PLANE, 35, 50);
        double unit = pow(1000, i - 1);
        for (int place = -1; place < 35; place++) {
            struct place *at = place < 0 ? problem->depots : &problem->stops[place].place;
            at->location.x *= unit;
            at->location.y *= unit;
        }
        struct solution *solution = solved(problem, steps_and_seed(30000, 1));
        costs[i] = solution->cost / unit;
        solution_free(solution);
        problem_free(problem);
    }
    ck_assert_double_eq_tol(costs[0], costs[1], 1e-9 * costs[1]);
    ck_assert_double_eq_tol(costs[2], costs[1], 1e-9 * costs[1]);
}

TEST_LOOP(stops_at_one_point_fill_the_fewest_vehicles, 2)
{
    int stops = _i ? 300 : 12;
    struct random random = random_from_seed(1, 7);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, stops, 6);
    problem->depots[0].location = (struct location){true, 0, 0};
    for (int i = 0; i < stops; i++) {
        problem->stops[i].place.location = (struct location){true, 3, 4};
        problem->stops[i].demand[0] = AMOUNT_SCALE;
    }
    struct solution *solution = solved(problem, steps_and_seed(20000, 1));
    ck_assert_double_eq(solution->cost, 10.0 * stops / 6);
    solution_free(solution);
    problem_free(problem);
}
