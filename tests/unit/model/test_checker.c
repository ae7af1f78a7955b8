#include <math.h>
#include <string.h>

#include "judge.h"
#include "model/amount.h"
#include "model/solution.h"
#include "street.h"
#include "unit.h"

TEST(a_plan_is_driven_leg_by_leg_and_idle_vehicles_are_dropped)
{
    struct problem *problem = street_new(3);
    problem->vehicles[0].count = 2;
    problem->travel.speed = 2;
    struct solution *solution = judge(problem, "1||20");
    ck_assert_int_eq(solution->violation_count + solution->unassigned_count, 0);
    ck_assert_double_eq(solution->cost, 10);
    ck_assert_double_eq(solution->duration, 5);
    ck_assert_int_eq(solution->route_count, 2);
    const struct solution_route *route = &solution->routes[1];
    ck_assert_int_eq(route->vehicle_index, 1);
    ck_assert_int_eq(route->load[0], UNITS(2));
    ck_assert_int_eq(route->visits[1].stop, 0);
    ck_assert_double_eq(route->visits[1].arrival, 2.5);
    solution_free(solution);
    problem_free(problem);
}

TEST(each_rule_is_enforced)
{
    struct problem *problem = street_new(3);
    street_to_matrix(problem);
    expect_violation(problem, "01|2", "fleet");
    expect_violation(problem, "0120", "repeated_stop");
    *street_cell(problem, 1, 0) = INFINITY;
    expect_violation(problem, "210", "no_road");
    problem->vehicles[0].capacity[0] = UNITS(3);
    expect_violation(problem, "012", NULL);
    problem->vehicles[0].capacity[0]--;
    expect_violation(problem, "012", "capacity");
    problem_free(problem);
}

TEST(repeats_cannot_overflow_a_load)
{
    struct problem *problem = street_new(1);
    problem->stops[0].demand[0] = AMOUNT_LIMIT;
    struct solution *solution = judge(problem, "000000000000");
    ck_assert_int_eq(solution->violation_count, 12);
    ck_assert_int_eq(solution->violations[11].kind, VIOLATION_CAPACITY);
    solution_free(solution);
    problem_free(problem);
}

TEST(another_problems_plan_is_refused)
{
    struct faults faults = {0};
    struct problem *problem = street_new(2);
    struct plan *plan = plan_of("02");
    ck_assert_ptr_null(solution_check(problem, plan, &faults));
    plan->visits[1] = 1;
    plan->routes[0].length = 3;
    ck_assert_ptr_null(solution_check(problem, plan, &faults));
    ck_assert_int_eq(faults.kind, FAULT_INTERNAL);
    plan_free(plan);
    problem_free(problem);
}

TEST(a_stop_is_too_large_or_the_fleet_is_full)
{
    struct problem *problem = street_new(2);
    problem->stops[1].demand[0] = UNITS(10) + AMOUNT_SCALE / 2;
    expect_reason(problem, "0", "demand_exceeds_capacity", "10.5 is more than the 10 ");
    problem->stops[1].demand[0] = UNITS(10);
    expect_reason(problem, "0", "fleet_full", "could serve it is in use");
    problem->vehicles[0].count = COUNT_UNLIMITED;
    expect_reason(problem, "0", "not_placed", "a vehicle is idle");
    problem_free(problem);
}

TEST_LOOP(an_island_of_stops_is_unreachable, 2)
{
    struct problem *problem = street_new(3);
    street_to_matrix(problem);
    problem->stops[0].demand[0] = UNITS(10);
    for (int mainland = 0; mainland < 2; mainland++)
        for (int island = 2; island < 4; island++)
            *(_i ? street_cell(problem, island, mainland)
                 : street_cell(problem, mainland, island)) = INFINITY;
    expect_reason(problem, "0", "unreachable", _i ? "back to the depot" : "the depot to it");
    problem_free(problem);
}

TEST(a_stop_behind_another_is_not_unreachable)
{
    struct problem *problem = street_new(2);
    street_to_matrix(problem);
    *street_cell(problem, 0, 2) = *street_cell(problem, 2, 0) = INFINITY;
    expect_reason(problem, "0", "not_placed", "no direct road");
    problem->stops[0].demand[0] = UNITS(10);
    expect_reason(problem, "0", "fleet_full", "must share a route");
    expect_reason(problem, "0", "fleet_full", "more time, add a vehicle");
    problem->vehicles[0].count = 2;
    expect_reason(problem, "0", "not_placed", "no direct road");
    problem->vehicles[0].max_distance = 3;
    expect_reason(problem, "0", "route_limit", "by the best detours takes 4");
    problem_free(problem);
}

TEST(a_stop_that_fits_after_the_locked_ones_does_not_meet_a_full_fleet)
{
    struct problem *problem = street_new(3);
    ck_assert(stop_add_window(&problem->stops[1], (struct window){0, 2}));
    expect_reason(problem, "02", "not_placed", "as its stop number 1");
    problem->routes = plan_of("02");
    problem->routes->routes[0].locked = 1;
    expect_reason(problem, "02", "not_placed", "as its stop number 2");
    problem->routes->routes[0].locked = 2;
    expect_reason(problem, "02", "fleet_full", "in use");
    problem_free(problem);
}

TEST(a_window_is_the_reason_only_if_no_detour_is_in_time)
{
    struct problem *problem = street_new(3);
    street_to_matrix(problem);
    *street_cell(problem, 0, 1) = 50;
    ck_assert(stop_add_window(&problem->stops[0], (struct window){0, 4}));
    expect_reason(problem, "", "not_placed", "by way of other stops");
    problem->stops[1].service = problem->stops[2].service = 2;
    expect_reason(problem, "", "time_window", "Going straight there");
    problem_free(problem);
}

TEST(a_reason_says_when_detours_were_not_tried)
{
    struct problem *problem = street_new(2001);
    street_to_matrix(problem);
    problem->vehicles[0].max_distance = 1;
    expect_reason(problem, "", "route_limit", "too many to try");
    problem_free(problem);
}
