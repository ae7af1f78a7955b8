#include <dlfcn.h>
#include <math.h>
#include <string.h>

#include <qvrp/qvrp.h>

#include "library/support.h"
#include "unit.h"

/* One vehicle of 0.3, and stops of 0.1 at x = 1, 2, … */
static qvrp_problem *row_of(int stops)
{
    qvrp_problem *problem = qvrp_problem_new(1, 1, stops);
    qvrp_depot_set_xy(problem, 0, 0, 0);
    qvrp_vehicle_set_capacity(problem, 0, 0, 0.3);
    for (int i = 0; i < stops; i++) {
        qvrp_stop_set_xy(problem, i, i + 1, 0);
        qvrp_stop_set_demand(problem, i, 0, 0.1);
    }
    return problem;
}

TEST(three_tenths_fit_and_a_large_stop_is_explained)
{
    qvrp_problem *problem = row_of(4);
    qvrp_stop_set_demand(problem, 3, 0, 106);
    qvrp_travel_set_euclidean(problem, QVRP_ROUNDING_NEAREST, 2);
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq(qvrp_solution_cost(solution), 6);
    ck_assert_double_eq(qvrp_solution_duration(solution), 3);
    ck_assert_double_eq(qvrp_solution_parameter(solution, "seed"), 7);
    ck_assert_int_eq(qvrp_route_count(solution), 1);
    ck_assert_double_eq(qvrp_route_load(solution, 0, 0), 0.3);
    ck_assert_int_eq(qvrp_unassigned_count(solution), 1);
    ck_assert_int_eq(qvrp_unassigned_stop(solution, 0), 3);
    ck_assert_str_eq(qvrp_unassigned_reason(solution, 0), "demand_exceeds_capacity");
    ck_assert_ptr_nonnull(strstr(qvrp_unassigned_detail(solution, 0), "106"));
    qvrp_solution_free(solution);
}

TEST(a_matrix_needs_no_locations)
{
    const double distances[] = {0, 9, 1, 2, 0, INFINITY, 9, 4, 0};
    qvrp_problem *problem = qvrp_problem_new(1, 1, 2);
    qvrp_travel_set_matrix(problem, 3, distances, NULL);
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq(qvrp_route_distance(solution, 0), 7);
    ck_assert_int_eq(qvrp_visit_count(solution, 0), 2);
    ck_assert_int_eq(qvrp_visit_stop(solution, 0, 0), 1);
    ck_assert_double_eq(qvrp_visit_arrival(solution, 0, 1), 5);
    qvrp_solution_free(solution);
}

TEST(lat_and_lon_give_metres_at_40_kmh_and_warnings)
{
    qvrp_problem *problem = qvrp_problem_new(1, 1, 1);
    qvrp_depot_set_lat_lon(problem, 0, 1, 0);
    qvrp_stop_set_lat_lon(problem, 0, 0, 0);
    qvrp_stop_set_id(problem, 0, "bakery");
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq_tol(qvrp_solution_distance(solution), 222390.16, 0.01);
    ck_assert_double_eq_tol(qvrp_route_duration(solution, 0), 20015.11, 0.01);
    ck_assert_int_eq(qvrp_warning_count(solution), 1);
    ck_assert_ptr_nonnull(strstr(qvrp_warning_detail(solution, 0), "bakery"));
    qvrp_solution_free(solution);
}

TEST(reading_out_of_range_is_harmless)
{
    qvrp_solution *solution = solved(row_of(1));
    ck_assert_int_eq(qvrp_route_vehicle(solution, 1), -1);
    ck_assert_double_nan(qvrp_route_cost(solution, -1));
    ck_assert_double_nan(qvrp_route_load(solution, 0, 1));
    ck_assert_double_nan(qvrp_solution_parameter(solution, "colour"));
    ck_assert_int_eq(qvrp_visit_stop(solution, 0, 1), -1);
    ck_assert_ptr_null(qvrp_unassigned_reason(solution, 0));
    ck_assert_ptr_null(qvrp_warning_detail(solution, 0));
    qvrp_solution_free(solution);
}

TEST(a_failed_setter_spoils_the_problem)
{
    qvrp_problem *problem = row_of(2);
    ck_assert_int_eq(qvrp_stop_set_xy(problem, 2, 0, 0), QVRP_INVALID);
    ck_assert_int_eq(qvrp_stop_set_xy(problem, 1, 0, 0), QVRP_INVALID);
    ck_assert_ptr_nonnull(strstr(qvrp_problem_error(problem), "no stop 2"));
    expect_refusal(problem, "no stop 2");
}

TEST(wrong_problems_are_refused_with_their_cause)
{
    ck_assert_ptr_null(qvrp_problem_new(1, 1, -1));
    expect_refusal(qvrp_problem_new(1, 1, 1), "\n/stops/0/location: ");

    qvrp_problem *problem = row_of(2);
    qvrp_stop_set_demand(problem, 1, 0, NAN);
    expect_refusal(problem, "demand of stop 1");

    problem = row_of(2);
    qvrp_stop_set_lat_lon(problem, 1, 53, -2);
    expect_refusal(problem, "cannot mix");

    problem = row_of(2);
    qvrp_travel_set_matrix(problem, 1, (const double[]){0}, NULL);
    expect_refusal(problem, "needs 3 rows");
}

TEST(parameters_are_checked_as_they_are_set)
{
    qvrp_solver *solver = qvrp_solver_new();
    ck_assert_int_eq(qvrp_solver_set_number(solver, "sead", 1), QVRP_INVALID);
    ck_assert_int_eq(qvrp_solver_set_number(solver, "replicas", 0), QVRP_INVALID);
    ck_assert_ptr_nonnull(strstr(qvrp_solver_error(solver), "from 1 to 1024"));
    ck_assert_int_eq(qvrp_solver_set_text(solver, "seed", "1"), QVRP_INVALID);
    ck_assert_int_eq(qvrp_solver_set_text(solver, "algorithm", "pim"), QVRP_INVALID);
    ck_assert_int_eq(qvrp_solver_set_text(solver, "operators", "2-opt*,"), QVRP_INVALID);
    ck_assert_int_eq(qvrp_solver_set_text(solver, "operators", "2-opt*, ruin-recreate"), QVRP_OK);
    ck_assert_int_eq(qvrp_solver_set_text(solver, "algorithm", "pimc"), QVRP_OK);
    ck_assert_str_eq(qvrp_solver_error(solver), "");
    qvrp_solver_free(solver);
}

static void cancel_at_once(const qvrp_progress *progress, void *solver)
{
    ck_assert_double_ge(qvrp_progress_fraction(progress), 0);
    qvrp_solver_cancel(solver);
}

static void note_steps(const qvrp_progress *progress, void *steps)
{
    *(int64_t *)steps = qvrp_progress_steps(progress);
}

TEST(a_cancel_keeps_a_whole_plan_and_ends_with_its_solve)
{
    qvrp_solution *solution;
    qvrp_problem *problem = row_of(30);
    qvrp_vehicle_set_count(problem, 0, QVRP_UNLIMITED);
    qvrp_solver *solver = qvrp_solver_new();
    qvrp_solver_set_number(solver, "max_steps", 1e15);
    qvrp_solver_set_progress(solver, cancel_at_once, solver);
    ck_assert_int_eq(qvrp_solve(solver, problem, &solution), QVRP_OK);
    ck_assert_int_eq(qvrp_unassigned_count(solution), 0);
    qvrp_solution_free(solution);

    int64_t steps = 0;
    qvrp_solver_set_number(solver, "max_steps", 50);
    qvrp_solver_set_progress(solver, note_steps, &steps);
    ck_assert_int_eq(qvrp_solve(solver, problem, &solution), QVRP_OK);
    ck_assert_int_eq(steps, 50);
    qvrp_solution_free(solution);
    qvrp_solver_free(solver);
    qvrp_problem_free(problem);
}

TEST(only_the_public_names_are_exported)
{
    ck_assert_str_eq(qvrp_version(), PACKAGE_VERSION);
    ck_assert_ptr_nonnull(dlsym(RTLD_DEFAULT, "qvrp_solve"));
    ck_assert_ptr_null(dlsym(RTLD_DEFAULT, "solver_run"));
}

TEST(dispatch_fields_reach_the_solver)
{
    qvrp_problem *problem = qvrp_problem_new(1, 2, 1);
    qvrp_depot_set_xy(problem, 0, 0, 0);
    qvrp_stop_set_xy(problem, 0, 3, 4);
    qvrp_problem_set_dimensions(problem, 2);
    qvrp_stop_set_pickup(problem, 0, 1, 2);
    qvrp_stop_add_skill(problem, 0, "lift");
    qvrp_stop_add_window(problem, 0, 0, 8);
    qvrp_stop_add_window(problem, 0, 50, 60);
    qvrp_stop_set_service(problem, 0, 7);
    qvrp_stop_set_priority(problem, 0, 1);
    qvrp_vehicle_set_capacity(problem, 1, 1, 2);
    qvrp_vehicle_add_skill(problem, 1, "lift");
    qvrp_vehicle_set_depots(problem, 1, 0, QVRP_OPEN_END);
    qvrp_vehicle_set_shift(problem, 1, 10, 100);
    qvrp_vehicle_set_limits(problem, 1, 12, 5, 1);
    qvrp_vehicle_set_costs(problem, 1, 100, 2, 3);
    qvrp_solver *solver = qvrp_solver_new();
    qvrp_solution *solution;
    ck_assert_int_eq(qvrp_solve(solver, problem, &solution), QVRP_OK);
    ck_assert_int_eq(qvrp_route_vehicle(solution, 0), 1);
    ck_assert_double_eq(qvrp_solution_cost(solution), 100 + 2 * 5 + 3 * 12);
    ck_assert_double_eq(qvrp_route_departure(solution, 0), 45);
    ck_assert_double_eq(qvrp_visit_waiting(solution, 0, 0), 0);
    ck_assert_double_eq(qvrp_visit_departure(solution, 0, 0), 57);
    qvrp_solution_free(solution);
    qvrp_solver_free(solver);
    qvrp_problem_free(problem);
}
