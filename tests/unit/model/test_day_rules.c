/* The stops are at 10, 20, 30 and so on, and driving takes as long as it is far. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "judge.h"
#include "street.h"
#include "unit.h"

TEST(a_shipment_rides_from_its_pickup_to_its_delivery)
{
    struct problem *problem = street_long(3);
    problem->vehicles[0].count = 2;
    street_ship(problem, 0, 2, 9);
    struct solution *solution = judge_sound(problem, "012");
    ck_assert_int_eq(solution->routes[0].load[0], UNITS(1));
    ck_assert_int_eq(solution->visits[0].load[0], UNITS(10));
    ck_assert_int_eq(solution->visits[1].load[0], UNITS(9));
    ck_assert_int_eq(solution->visits[2].load[0], 0);
    solution_free(solution);
    solution = judge_sound(problem, "1");
    ck_assert_int_eq(solution->unassigned_count, 1);
    ck_assert_int_eq(solution->unassigned[0].stop, 0);
    solution_free(solution);
    expect_violation(problem, "20", "shipment");
    expect_violation(problem, "0", "shipment");
    expect_violation(problem, "2", "shipment");
    problem->stops[1].demand[0] = UNITS(2);
    expect_violation(problem, "012", "capacity");
    expect_violation(problem, "102", NULL);
    problem_free(problem);
}

TEST(a_pickup_is_put_off_to_keep_the_ride_short)
{
    struct problem *problem = street_long(3);
    street_ship(problem, 1, 2, 1);
    street_window(problem, 0, 0, 10);
    street_window(problem, 2, 100, 200);
    problem->stops[1].limits_ride = true;
    problem->stops[1].max_ride_time = 15;
    struct solution *solution = judge_sound(problem, "012");
    ck_assert_double_eq(solution->visits[1].waiting, 65);
    ck_assert_double_eq(solution->visits[1].departure, 85);
    ck_assert_double_eq(solution->routes[0].arrival, 130);
    solution_free(solution);
    problem->stops[1].max_ride_time = 9;
    expect_violation(problem, "012", "max_ride_time");
    problem_free(problem);
}

TEST(setup_is_spent_once_at_a_place_and_times_go_by_type)
{
    struct problem *problem = street_long(3);
    problem->stops[1].place.location.x = 10;
    for (int i = 0; i < 3; i++) {
        problem->stops[i].setup = 4;
        problem->stops[i].service = 1;
    }
    street_typed_time(&problem->stops[2].service_by_type, "van", 7);
    street_typed_time(&problem->stops[2].setup_by_type, "crane", 50);
    problem->vehicles[0].cost_per_service_time = 100;
    struct solution *solution = judge_sound(problem, "012");
    ck_assert_double_eq(solution->visits[1].setup, 0);
    ck_assert_double_eq(solution->visits[2].departure, 10 + 5 + 1 + 20 + 11);
    ck_assert_double_eq(solution->cost, 60 + 1700);
    solution_free(solution);
    problem->vehicles[0].type = strdup("crane");
    solution = judge_sound(problem, "2");
    ck_assert_double_eq(solution->duration, 60 + 51);
    solution_free(solution);
    problem_free(problem);
}

TEST(each_rate_adds_to_the_cost)
{
    struct problem *problem = street_long(2);
    struct vehicle *van = problem->vehicles;
    van->count = 2;
    van->speed_factor = 2;
    van->cost_per_travel_time = 3;
    van->overtime = (struct overtime){.after = 18, .cost = 100};
    problem->stops[1].service = 5;
    problem->objective.longest_route = 1000;
    struct solution *solution = judge_sound(problem, "0|1");
    ck_assert_double_eq(solution->routes[0].cost, 20 + 30);
    ck_assert_double_eq(solution->routes[1].travel_time, 20);
    ck_assert_double_eq(solution->routes[1].cost, 40 + 60 + 700);
    ck_assert_double_eq(solution->cost, 850 + 25000);
    solution_free(solution);
    van->max_travel_time = 20;
    expect_violation(problem, "1", NULL);
    van->max_travel_time = 19;
    expect_violation(problem, "1", "max_travel_time");
    problem_free(problem);
}

TEST(a_profile_has_its_own_roads_and_costs)
{
    struct problem *problem = street_long(2);
    street_to_matrix(problem);
    const double costs[] = {99, 5, 6, 7, 99, 8, 9, INFINITY, 99};
    problem->travel.costs = memcpy(malloc(sizeof costs), costs, sizeof costs);
    street_to_profile(problem, "bike");
    problem->vehicles[0].cost_per_distance = 50;
    struct solution *solution = judge_sound(problem, "01");
    ck_assert_double_eq(solution->distance, 4);
    ck_assert_double_eq(solution->cost, 5 + 8 + 9);
    solution_free(solution);
    expect_violation(problem, "10", "no_road");
    problem_free(problem);
}

TEST(an_open_route_needs_no_depot)
{
    struct problem *problem = street_long(3);
    free(problem->depots[0].id.text);
    problem->depot_count = 0;
    problem->vehicles[0].start = START_OPEN;
    problem->vehicles[0].end = END_OPEN;
    street_window(problem, 1, 50, 60);
    struct solution *solution = judge_sound(problem, "12");
    ck_assert_double_eq(solution->routes[0].departure, 50);
    ck_assert_double_eq(solution->cost, 10);
    solution_free(solution);
    expect_reason(problem, "12", "not_placed", "number 1.");
    problem_free(problem);
}

TEST(lateness_is_bounded_and_costed)
{
    struct problem *problem = street_long(2);
    street_window(problem, 1, 0, 14);
    problem->stops[1].max_lateness = 6;
    problem->stops[1].cost_per_lateness = 2;
    struct solution *solution = judge_sound(problem, "01");
    ck_assert_double_eq(solution->visits[1].lateness, 6);
    ck_assert_double_eq(solution->cost, 52);
    solution_free(solution);
    problem->stops[0].service = 1;
    expect_violation(problem, "01", "time_window");
    street_window(problem, 1, 50, 60);
    solution = judge_sound(problem, "1");
    ck_assert_double_eq(solution->routes[0].departure, 30);
    ck_assert_double_eq(solution->cost, 40);
    solution_free(solution);
    problem_free(problem);
}

TEST(a_reload_drops_pickups_keeps_shipments_and_waits_for_the_release)
{
    struct problem *problem = street_long(4);
    problem->vehicles[0].reloads = (struct reloads){.allowed = true, .service = 5, .max = 1};
    problem->vehicles[0].max_stops = 4;
    street_ship(problem, 1, 3, 2);
    problem->stops[0].demand[0] = problem->stops[2].demand[0] = UNITS(8);
    problem->stops[0].pickup[0] = UNITS(3);
    problem->stops[2].release = 100;
    street_window(problem, 0, 0, 10);
    struct solution *solution = judge_sound(problem, "01A23");
    ck_assert_int_eq(solution->routes[0].load[0], UNITS(8));
    ck_assert_int_eq(solution->visits[1].load[0], UNITS(5));
    ck_assert_int_eq(solution->visits[2].load[0], UNITS(10));
    ck_assert_double_eq(solution->visits[2].waiting, 55);
    ck_assert_double_eq(solution->visits[2].departure, 100);
    ck_assert_double_eq(solution->routes[0].arrival, 180);
    solution_free(solution);
    solution = judge_sound(problem, "2");
    ck_assert_double_eq(solution->routes[0].departure, 100);
    solution_free(solution);
    expect_violation(problem, "A2", "reload");
    expect_violation(problem, "2A", "reload");
    expect_violation(problem, "0A2A13", "reload");
    problem->stops[2].demand[0] = UNITS(9);
    expect_violation(problem, "01A23", "capacity");
    problem->vehicles[0].reloads = vehicle_defaults.reloads;
    expect_violation(problem, "0A2", "reload");
    problem_free(problem);
}

TEST(a_break_is_taken_on_the_way_unless_the_route_ends_in_time)
{
    struct problem *problem = street_long(3);
    street_window(problem, 0, 0, 10);
    struct vehicle_break *lunch = street_break(problem, 7, 25, 25);
    struct solution *solution = judge_sound(problem, "02");
    const struct solution_route *route = solution->routes;
    ck_assert_int_eq(route->pause_count, 1);
    ck_assert_int_eq(route->pauses[0].after, 1);
    ck_assert_double_eq(route->pauses[0].start, 25);
    ck_assert_double_eq(route->visits[1].arrival, 37);
    ck_assert_double_eq(route->duration, 67);
    solution_free(solution);
    solution = judge_sound(problem, "0");
    ck_assert_int_eq(solution->routes[0].pause_count, 0);
    solution_free(solution);
    lunch->always = true;
    solution = judge_sound(problem, "0");
    ck_assert_double_eq(solution->routes[0].arrival, 32);
    solution_free(solution);
    lunch->limits_load = true;
    expect_violation(problem, "0", NULL);
    problem->stops[0].pickup[0] = 1;
    expect_violation(problem, "0", "break");
    lunch->limits_load = false;
    problem->stops[0].service = 100;
    problem->vehicles[0].shift.earliest = 26;
    problem->stops[0].windows[0].latest = 99;
    expect_violation(problem, "0", "break");
    problem_free(problem);
}

TEST(a_rest_falls_due_within_a_leg_and_a_long_wait_is_one)
{
    struct problem *problem = street_long(3);
    problem->vehicles[0].rest = (struct rest){.after_travel = 25, .duration = 8};
    struct solution *solution = judge_sound(problem, "2");
    ck_assert_int_eq(solution->routes[0].pause_count, 2);
    ck_assert_int_eq(solution->routes[0].pauses[1].which, PAUSE_REST);
    ck_assert_double_eq(solution->routes[0].pauses[1].start, 58);
    ck_assert_double_eq(solution->duration, 76);
    solution_free(solution);
    street_window(problem, 0, 0, 10);
    street_window(problem, 1, 28, 99);
    solution = judge_sound(problem, "01");
    ck_assert_int_eq(solution->routes[0].pause_count, 0);
    ck_assert_double_eq(solution->duration, 48);
    solution_free(solution);
    problem->vehicles[0].rest.after_travel = 0.01;
    expect_violation(problem, "2", "rest");
    problem_free(problem);
}

TEST(a_group_is_served_once_or_pays_its_highest_penalty)
{
    struct problem *problem = street_long(3);
    for (int i = 0; i < 3; i++) {
        problem->stops[i].optional = true;
        problem->stops[i].penalty = 100 * (i + 1);
        problem->stops[i].group = i < 2 ? strdup("door") : NULL;
    }
    struct solution *solution = judge_sound(problem, "");
    ck_assert_int_eq(solution->unassigned_count, 3);
    ck_assert_double_eq(solution->penalties, 500);
    solution_free(solution);
    solution = judge_sound(problem, "0");
    ck_assert_int_eq(solution->unassigned_count, 1);
    ck_assert_double_eq(solution->cost, 320);
    solution_free(solution);
    expect_violation(problem, "01", "group");
    problem->stops[1].optional = false;
    solution = judge_sound(problem, "2");
    ck_assert_double_eq(solution->penalties, 0);
    ck_assert_int_eq(solution->unassigned[0].reason, REASON_NOT_PLACED);
    solution_free(solution);
    problem_free(problem);
}

TEST_LOOP(relations_bind_the_stops_that_are_served, 3)
{
    static const char *const plans[] = {"021", "10", "0|1", "1"};
    static const bool broken[][4] = {[RELATION_SAME_ROUTE] = {false, false, true, false},
                                     [RELATION_IN_ORDER] = {false, true, true, false},
                                     [RELATION_DIFFERENT_ROUTES] = {true, true, false, false}};
    struct problem *problem = street_long(3);
    problem->vehicles[0].count = 2;
    street_relate(problem, (enum relation_type)_i, 0, 1);
    for (int i = 0; i < COUNT_OF(plans); i++)
        expect_violation(problem, plans[i], broken[_i][i] ? "relation" : NULL);
    problem_free(problem);
}
