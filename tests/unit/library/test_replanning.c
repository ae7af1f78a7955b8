/* A plan to start from, and what has happened of it. */
#include <math.h>
#include <stddef.h>

#include "library/support.h"
#include "unit.h"

/* Two vehicles of a kind with a stop each, though one could serve both for 40. */
static qvrp_problem *split_street(void)
{
    qvrp_problem *problem = street(1, 2, 0);
    qvrp_vehicle_set_count(problem, 0, 2);
    qvrp_plan_add_route(problem, 0, QVRP_ANY_INDEX, 1, (const int[]){0}, 0);
    qvrp_plan_add_route(problem, 0, QVRP_ANY_INDEX, 1, (const int[]){1}, 0);
    return problem;
}

TEST_LOOP(a_change_is_made_if_it_pays_and_is_allowed, 3)
{
    qvrp_problem *problem = split_street();
    qvrp_objective_set_change(problem, _i == 1 ? 21 : 19);
    qvrp_objective_set_insert_only(problem, _i == 2);
    qvrp_solution *solution = solved(problem);
    ck_assert_int_eq(qvrp_solution_changed(solution), _i == 0);
    ck_assert_double_eq(qvrp_solution_cost(solution), _i == 0 ? 40 + 19 : 60);
    qvrp_solution_free(solution);
}

TEST(locked_visits_stay_first_on_their_vehicle)
{
    qvrp_problem *problem = street(1, 3, 0);
    qvrp_vehicle_set_count(problem, 0, 5);
    qvrp_vehicle_set_reloads(problem, 0, 0, QVRP_UNLIMITED);
    qvrp_plan_add_route(problem, 0, 3, 3, (const int[]){2, QVRP_RELOAD_AT(0), 0}, 3);
    qvrp_solution *solution = solved(problem);
    ck_assert_int_eq(qvrp_route_count(solution), 1);
    ck_assert_int_eq(qvrp_route_vehicle_index(solution, 0), 3);
    ck_assert_int_eq(qvrp_visit_depot(solution, 0, 1), 0);
    ck_assert_double_eq(qvrp_solution_cost(solution), 60 + 40);
    qvrp_solution_free(solution);
}

TEST(what_has_happened_keeps_its_times)
{
    qvrp_problem *problem = street(1, 3, 0);
    qvrp_vehicle_add_break(problem, 0, 2);
    qvrp_plan_add_route(problem, 0, 0, 3, (const int[]){0, 1, 2}, 2);
    qvrp_plan_set_departure(problem, 0, 5);
    qvrp_plan_set_visit_times(problem, 0, 0, 17, 19);
    qvrp_plan_add_break(problem, 0, 0, 1, 20, 22);
    qvrp_plan_set_left_at(problem, 0, 50);
    qvrp_problem_set_now(problem, 55);
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq(qvrp_route_departure(solution, 0), 5);
    ck_assert_double_eq(qvrp_visit_arrival(solution, 0, 0), 17);
    ck_assert_double_eq(qvrp_visit_departure(solution, 0, 0), 19);
    ck_assert_int_eq(qvrp_pause_count(solution, 0), 1);
    ck_assert_double_eq(qvrp_pause_start(solution, 0, 0), 20);
    ck_assert_double_eq(qvrp_visit_departure(solution, 0, 1), 50);
    ck_assert_double_eq(qvrp_visit_arrival(solution, 0, 2), 60);
    qvrp_solution_free(solution);
}

TEST(an_unused_vehicle_leaves_no_sooner_than_now)
{
    qvrp_problem *problem = street(1, 1, 0);
    qvrp_problem_set_now(problem, 55);
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq(qvrp_route_departure(solution, 0), 55);
    qvrp_solution_free(solution);
}

TEST(a_past_that_cannot_be_is_refused)
{
    qvrp_problem *problem = split_street();
    qvrp_plan_set_visit_times(problem, 1, 0, 1, 2);
    expect_refusal(problem, "only a locked visit");

    problem = split_street();
    qvrp_plan_add_break(problem, 0, QVRP_REST, 1, 1, 2);
    expect_refusal(problem, "0 locked visits, not 1");

    problem = split_street();
    qvrp_plan_add_break(problem, 0, QVRP_REST, 0, NAN, 2);
    expect_refusal(problem, "/routes/0/breaks");

    problem = split_street();
    qvrp_plan_set_departure(problem, 1, 9);
    qvrp_problem_set_now(problem, 8);
    expect_refusal(problem, "/routes/1/departure: ");

    problem = split_street();
    qvrp_plan_add_route(problem, 0, 2, 0, NULL, 0);
    expect_refusal(problem, "/routes/2/vehicle_index: ");
}
