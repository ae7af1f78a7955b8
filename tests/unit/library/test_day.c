/* Each setter of a working day changes the plan as its field does. */
#include <math.h>
#include <stddef.h>

#include "library/support.h"
#include "unit.h"

static void expect_cost(qvrp_problem *problem, double cost, int unassigned)
{
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq_tol(qvrp_solution_cost(solution), cost, 1e-6);
    ck_assert_int_eq(qvrp_unassigned_count(solution), unassigned);
    qvrp_solution_free(solution);
}

TEST(a_shipment_is_carried_between_its_ends_by_a_vehicle_with_its_skill)
{
    qvrp_problem *problem = street(2, 1, 1);
    ck_assert_int_eq(qvrp_shipment_pickup(problem, 0), 1);
    ck_assert_int_eq(qvrp_shipment_delivery(problem, 0), 2);
    ck_assert_int_eq(qvrp_shipment_delivery(problem, 1), -1);
    qvrp_stop_add_window(problem, 0, 0, 10);
    qvrp_shipment_set_id(problem, 0, "piano");
    qvrp_shipment_set_amount(problem, 0, 0, 0.75);
    qvrp_shipment_set_max_ride_time(problem, 0, INFINITY);
    qvrp_shipment_add_skill(problem, 0, "lift");
    qvrp_vehicle_add_skill(problem, 1, "lift");
    qvrp_solution *solution = solved(problem);
    ck_assert_int_eq(qvrp_route_vehicle(solution, 0), 1);
    for (int visit = 0; visit < 3; visit++) {
        ck_assert_str_eq(qvrp_visit_type(solution, 0, visit),
                         ((const char *[]){"stop", "pickup", "delivery"})[visit]);
        ck_assert_int_eq(qvrp_visit_stop(solution, 0, visit), visit);
        ck_assert_int_eq(qvrp_visit_shipment(solution, 0, visit), visit == 0 ? -1 : 0);
        ck_assert_double_eq(qvrp_visit_load(solution, 0, visit, 0), visit == 1 ? 0.75 : 0);
    }
    qvrp_solution_free(solution);
}

TEST(a_shipment_is_left_out_for_its_ride_its_priority_or_its_penalty)
{
    qvrp_problem *problem = street(1, 0, 2);
    qvrp_shipment_set_max_ride_time(problem, 1, 9);
    qvrp_solution *solution = solved(problem);
    ck_assert_int_eq(qvrp_unassigned_count(solution), 1);
    ck_assert_int_eq(qvrp_unassigned_shipment(solution, 0), 1);
    ck_assert_int_eq(qvrp_unassigned_stop(solution, 0), 2);
    qvrp_solution_free(solution);

    problem = street(1, 0, 2);
    qvrp_vehicle_set_limits(problem, 0, INFINITY, INFINITY, 2);
    qvrp_shipment_set_priority(problem, 1, 1);
    expect_cost(problem, 80, 1);

    problem = street(1, 0, 2);
    qvrp_shipment_set_penalty(problem, 1, 3);
    expect_cost(problem, 40 + 3, 1);
}

TEST(times_and_their_costs)
{
    qvrp_problem *problem = street(1, 1, 0);
    qvrp_stop_set_release(problem, 0, 100);
    qvrp_stop_set_setup(problem, 0, 2);
    qvrp_stop_set_service_by_type(problem, 0, "slow", 99);
    qvrp_stop_set_service_by_type(problem, 0, "slow", 7);
    qvrp_stop_add_window(problem, 0, 0, 101);
    qvrp_stop_set_lateness(problem, 0, 5, 1000);
    qvrp_vehicle_set_type(problem, 0, "slow");
    qvrp_vehicle_set_speed_factor(problem, 0, 2);
    qvrp_vehicle_set_time_costs(problem, 0, 10, 100);
    qvrp_vehicle_set_overtime(problem, 0, 18, 0.5);
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq(qvrp_route_departure(solution, 0), 100);
    ck_assert_double_eq(qvrp_route_arrival(solution, 0), 119);
    ck_assert_double_eq(qvrp_route_travel_time(solution, 0), 10);
    ck_assert_double_eq(qvrp_visit_setup(solution, 0, 0), 2);
    ck_assert_double_eq(qvrp_visit_service(solution, 0, 0), 7);
    ck_assert_double_eq(qvrp_visit_lateness(solution, 0, 0), 4);
    ck_assert_double_eq(qvrp_solution_cost(solution), 20 + 10 * 10 + 100 * 9 + 0.5 + 1000 * 4);
    qvrp_solution_free(solution);

    problem = street(1, 2, 0);
    qvrp_vehicle_set_max_travel_time(problem, 0, 39);
    qvrp_vehicle_set_time_costs(problem, 0, 0, 1);
    qvrp_stop_set_setup_by_type(problem, 0, "0", 3);
    expect_cost(problem, 20 + 3, 1);
}

TEST(one_of_a_group_is_served_and_an_optional_stop_costs_its_penalty)
{
    qvrp_problem *problem = street(1, 3, 0);
    qvrp_stop_set_group(problem, 0, "parcel");
    qvrp_stop_set_group(problem, 1, "parcel");
    qvrp_stop_set_penalty(problem, 2, 6);
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq(qvrp_solution_cost(solution), 20 + 6);
    ck_assert_double_eq(qvrp_solution_penalties(solution), 6);
    ck_assert_int_eq(qvrp_unassigned_count(solution), 1);
    ck_assert_int_eq(qvrp_unassigned_shipment(solution, 0), -1);
    ck_assert_str_eq(qvrp_unassigned_reason(solution, 0), "not_worth_it");
    qvrp_solution_free(solution);
}

TEST(an_open_start_needs_no_depot)
{
    qvrp_problem *problem = qvrp_problem_new(0, 1, 2);
    qvrp_vehicle_set_depots(problem, 0, QVRP_OPEN_START, QVRP_OPEN_END);
    qvrp_stop_set_xy(problem, 0, 10, 0);
    qvrp_stop_set_xy(problem, 1, 13, 4);
    expect_cost(problem, 5, 0);

    problem = qvrp_problem_new(0, 1, 1);
    qvrp_stop_set_xy(problem, 0, 10, 0);
    expect_refusal(problem, "depot");
}

TEST(profiles_costs_and_shared_rows)
{
    const double distances[] = {0, 1, 2, 0};
    const double costs[] = {0, 30, 40, 0};
    qvrp_problem *problem = street(1, 1, 0);
    qvrp_profile_add_euclidean(problem, "walk", QVRP_ROUNDING_NONE, 0.5);
    qvrp_profile_add_matrix(problem, "toll", 2, distances, NULL, costs);
    qvrp_vehicle_set_profile(problem, 0, 1);
    expect_cost(problem, 70, 0);

    problem = street(1, 1, 0);
    qvrp_profile_add_euclidean(problem, "walk", QVRP_ROUNDING_NONE, 0.5);
    qvrp_vehicle_set_profile(problem, 0, 0);
    qvrp_vehicle_set_costs(problem, 0, 0, 0, 1);
    expect_cost(problem, 40, 0);

    problem = qvrp_problem_new(1, 1, 1);
    qvrp_depot_set_lat_lon(problem, 0, 0, 0);
    qvrp_stop_set_lat_lon(problem, 0, 1, 0);
    qvrp_profile_add_haversine(problem, "bike", 3.6, 2);
    qvrp_vehicle_set_profile(problem, 0, 0);
    qvrp_solution *solution = solved(problem);
    ck_assert_double_eq_tol(qvrp_solution_duration(solution), 2 * 222390.16, 0.1);
    qvrp_solution_free(solution);

    problem = qvrp_problem_new(1, 1, 2);
    qvrp_depot_set_index(problem, 0, 1);
    qvrp_stop_set_index(problem, 0, 0);
    qvrp_stop_set_index(problem, 1, 0);
    qvrp_travel_set_matrix_with_costs(problem, 2, distances, NULL, costs);
    expect_cost(problem, 70, 0);
}

TEST(breaks_and_rests_are_reported)
{
    qvrp_problem *problem = street(1, 1, 0);
    qvrp_problem_set_dimensions(problem, 2);
    qvrp_vehicle_set_capacity(problem, 0, 1, 1);
    qvrp_stop_set_demand(problem, 0, 0, 1);
    qvrp_stop_set_pickup(problem, 0, 1, 1);
    qvrp_stop_add_window(problem, 0, 0, 14);
    qvrp_vehicle_set_rest(problem, 0, 8, 4);
    qvrp_vehicle_add_break(problem, 0, 1);
    qvrp_break_add_window(problem, 0, 0, 0, 50);
    qvrp_break_set_id(problem, 0, 0, "wash");
    qvrp_break_set_max_load(problem, 0, 0, 0, 0);
    qvrp_break_set_always(problem, 0, 0, 1);
    qvrp_solution *solution = solved(problem);
    ck_assert_int_eq(qvrp_pause_count(solution, 0), 3);
    ck_assert_int_eq(qvrp_pause_break(solution, 0, 0), QVRP_REST);
    ck_assert_int_eq(qvrp_pause_after(solution, 0, 0), 0);
    ck_assert_double_eq(qvrp_pause_start(solution, 0, 0), 8);
    ck_assert_double_eq(qvrp_pause_end(solution, 0, 0), 12);
    int wash = qvrp_pause_break(solution, 0, 1) == QVRP_REST ? 2 : 1;
    ck_assert_int_eq(qvrp_pause_break(solution, 0, wash), 0);
    ck_assert_int_eq(qvrp_pause_after(solution, 0, wash), 1);
    ck_assert_double_eq(qvrp_route_duration(solution, 0), 20 + 2 * 4 + 1);
    qvrp_solution_free(solution);
}

TEST(a_reload_is_a_visit_to_a_depot)
{
    qvrp_problem *problem = qvrp_problem_new(2, 1, 3);
    qvrp_depot_set_xy(problem, 0, 0, 0);
    qvrp_depot_set_xy(problem, 1, 15, 0);
    qvrp_vehicle_set_capacity(problem, 0, 0, 1);
    qvrp_vehicle_add_reload_depot(problem, 0, 1);
    qvrp_vehicle_set_reloads(problem, 0, 6, 1);
    for (int i = 0; i < 3; i++) {
        qvrp_stop_set_xy(problem, i, 10 * (i + 1), 0);
        qvrp_stop_set_demand(problem, i, 0, 1);
    }
    qvrp_solution *solution = solved(problem);
    ck_assert_int_eq(qvrp_visit_count(solution, 0), 3);
    ck_assert_str_eq(qvrp_visit_type(solution, 0, 1), "reload");
    ck_assert_int_eq(qvrp_visit_depot(solution, 0, 1), 1);
    ck_assert_int_eq(qvrp_visit_depot(solution, 0, 0), -1);
    ck_assert_int_eq(qvrp_visit_stop(solution, 0, 1), -1);
    ck_assert_int_eq(qvrp_visit_shipment(solution, 0, 1), -1);
    ck_assert_double_eq(qvrp_route_duration(solution, 0), 40 + 6);
    qvrp_solution_free(solution);
}

TEST(relations_and_the_longest_route)
{
    qvrp_problem *problem = street(2, 3, 0);
    qvrp_problem_add_relation(problem, QVRP_DIFFERENT_ROUTES, 2, (const int[]){1, 2});
    qvrp_problem_add_relation(problem, QVRP_SAME_ROUTE, 2, (const int[]){0, 1});
    qvrp_objective_set_longest_route(problem, 10);
    expect_cost(problem, 40 + 60 + 10 * 60, 0);

    problem = street(1, 3, 0);
    qvrp_problem_add_relation(problem, QVRP_IN_ORDER, 3, (const int[]){1, 0, 2});
    expect_cost(problem, 80, 0);
}

TEST(what_cannot_be_stored_is_refused_by_name)
{
    qvrp_problem *problem;
#define REFUSED(call, words)                                                                       \
    problem = street(1, 1, 1);                                                                     \
    ck_assert_int_eq(call, QVRP_INVALID);                                                          \
    expect_refusal(problem, words)
    REFUSED(qvrp_stop_set_id(problem, 1, "a"), "end of shipment 0, and an end takes no id");
    REFUSED(qvrp_stop_set_demand(problem, 2, 0, 1), "takes no demand");
    REFUSED(qvrp_stop_set_pickup(problem, 1, 0, 1), "takes no pickup");
    REFUSED(qvrp_stop_add_skill(problem, 1, "a"), "takes no skills");
    REFUSED(qvrp_stop_set_priority(problem, 2, 1), "takes no priority");
    REFUSED(qvrp_stop_set_penalty(problem, 2, 1), "takes no penalty");
    REFUSED(qvrp_stop_set_group(problem, 2, "a"), "takes no group");
    REFUSED(qvrp_stop_set_release(problem, 1, 1), "takes no release");
    REFUSED(qvrp_stop_set_setup_by_type(problem, 1, "a", 1), "takes no setup_by_type");
    REFUSED(qvrp_shipment_set_amount(problem, 1, 0, 1), "no shipment 1");
    REFUSED(qvrp_shipment_set_amount(problem, 0, 0, -1), "amount of shipment 0");
    REFUSED(qvrp_vehicle_set_profile(problem, 0, 0), "no profile 0");
    REFUSED(qvrp_vehicle_add_reload_depot(problem, 0, 1), "no depot 1");
    REFUSED(qvrp_break_set_always(problem, 0, 0, 1), "no break 0: vehicle 0 has 0");
    REFUSED(qvrp_profile_add_matrix(problem, "a", 1, (const double[]){0}, NULL, NULL), "4 rows");
    REFUSED(qvrp_problem_add_relation(problem, QVRP_IN_ORDER, 2, (const int[]){0, 3}), "no stop 3");
    REFUSED(qvrp_problem_add_relation(problem, QVRP_IN_ORDER, 0, NULL), "at least two");
    REFUSED(qvrp_plan_add_route(problem, 0, 0, 1, (const int[]){-1}, 0), "no stop -1");
    REFUSED(qvrp_plan_add_route(problem, 0, 0, 1, (const int[]){QVRP_RELOAD_AT(1)}, 0), "depot 1");
    REFUSED(qvrp_plan_add_route(problem, 0, 0, 0, NULL, 1), "locked must be");
    REFUSED(qvrp_plan_add_route(problem, 0, -2, 0, NULL, 0), "vehicle_index must be");
    REFUSED(qvrp_plan_set_departure(problem, 0, 0), "no route 0");
    ck_assert_ptr_null(qvrp_problem_new_with_shipments(1, 1, 1, INT32_MAX / 2));
}

TEST(values_are_judged_at_their_place_in_a_request)
{
    qvrp_problem *problem = street(1, 1, 2);
    qvrp_stop_set_setup(problem, qvrp_shipment_delivery(problem, 1), -1);
    expect_refusal(problem, "/shipments/1/delivery/setup: ");

    problem = street(1, 1, 0);
    for (int i = 0; i < 33; i++)
        qvrp_vehicle_add_break(problem, 0, 1);
    expect_refusal(problem, "at most 32 breaks");
}

TEST(reading_a_day_out_of_range_is_harmless)
{
    qvrp_solution *solution = solved(street(1, 1, 0));
    ck_assert_int_eq(qvrp_route_vehicle_index(solution, 1), -1);
    ck_assert_ptr_null(qvrp_visit_type(solution, 0, 1));
    ck_assert_int_eq(qvrp_visit_depot(solution, 0, 1), -1);
    ck_assert_double_nan(qvrp_visit_lateness(solution, 0, 1));
    ck_assert_double_nan(qvrp_visit_load(solution, 0, 0, 1));
    ck_assert_int_eq(qvrp_pause_count(solution, 1), -1);
    ck_assert_int_eq(qvrp_pause_break(solution, 0, 0), -1);
    ck_assert_double_nan(qvrp_pause_end(solution, 0, 0));
    ck_assert_int_eq(qvrp_unassigned_shipment(solution, 0), -1);
    qvrp_solution_free(solution);
}
