/* The stops are at 10, 20, 30 and so on, and driving takes as long as it is far. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "judge.h"
#include "street.h"
#include "unit.h"

TEST(a_shipment_is_explained_by_both_of_its_ends)
{
    struct problem *problem = street_long(3);
    struct stop *pickup = problem->stops;
    street_ship(problem, 0, 2, 11);
    expect_reason(problem, "1", "demand_exceeds_capacity",
                  "Its amount of 11 is more than the 10 that \"van\" carries, and no other vehicle "
                  "takes it. Split it into smaller shipments,");
    pickup->pickup[0] = problem->stops[2].demand[0] = UNITS(10);
    expect_reason(problem, "1", "not_placed", "stops number 2 and 3");
    problem->vehicles[0].max_stops = 1;
    expect_reason(problem, "1", "route_limit", "max_stops");
    pickup->limits_ride = true;
    pickup->max_ride_time = 19;
    expect_reason(problem, "1", "route_limit", "drives for 20 between its ends");
    street_window(problem, 0, 0, 50);
    street_window(problem, 2, 90, 95);
    expect_reason(problem, "1", "time_window", "ride for at least 40");
    pickup->service = 70;
    expect_reason(problem, "1", "time_window", "arrives at the delivery at 100");
    problem_free(problem);
}

TEST(what_holds_a_vehicle_back_is_named)
{
    struct problem *problem = street_long(1);
    street_window(problem, 0, 0, 50);
    problem->has_now = true;
    problem->now = 45;
    expect_reason(problem, "", "time_window", "before now, which is 45");
    problem->stops[0].max_lateness = 5;
    expect_reason(problem, "", "not_placed", "idle");
    problem->stops[0].release = 46;
    expect_reason(problem, "", "time_window", "release, which is 46");
    problem_free(problem);
}

TEST(pauses_and_driving_time_are_named)
{
    struct problem *problem = street_long(1);
    struct vehicle *van = problem->vehicles;
    van->max_travel_time = 19;
    expect_reason(problem, "", "route_limit", "max_travel_time of 19");
    van->speed_factor = 2;
    van->shift.latest = 12;
    expect_reason(problem, "", "not_placed", "idle");
    van->rest = (struct rest){.after_travel = 6, .duration = 3};
    expect_reason(problem, "", "route_limit", "its rest. The route ends at 13");
    van->rest = vehicle_defaults.rest;
    street_break(problem, 3, 2, 4);
    expect_reason(problem, "", "route_limit", "its breaks");
    problem_free(problem);
}

TEST(a_missing_road_names_the_profile_and_a_detour_is_no_missing_road)
{
    struct problem *problem = street_long(3);
    street_ship(problem, 0, 1, 1);
    street_to_matrix(problem);
    double *from_pickup = street_cell(problem, 1, 0);
    street_to_profile(problem, "bike");
    from_pickup[0] = from_pickup[2] = INFINITY;
    expect_reason(problem, "", "not_placed", "no direct road");
    expect_reason(problem, "2", "not_placed", "stops number 1 and 3");
    from_pickup[3] = INFINITY;
    expect_reason(problem, "", "unreachable", "from its pickup to its delivery");
    expect_reason(problem, "", "unreachable", "profile \"bike\"");
    problem_free(problem);
}

TEST(the_fastest_of_many_kinds_is_found)
{
    struct problem *problem = street_long(1);
    problem->vehicles = realloc(problem->vehicles, 40 * sizeof *problem->vehicles);
    for (int i = 1; i < 40; i++) {
        problem->vehicles[i] = problem->vehicles[0];
        problem->vehicles[i].id.text = strdup((char[]){'v', (char)('0' + i), '\0'});
    }
    problem->vehicle_count = 40;
    problem->stops[0].service = 100;
    street_window(problem, 0, 0, 5);
    street_typed_time(&problem->stops[0].service_by_type, "vQ", 1);
    for (int i = 0; i < 40; i++)
        problem->vehicles[i].max_duration = 50;
    expect_reason(problem, "", "time_window", "arrives at 10");
    problem->vehicles[20].speed_factor = problem->vehicles['Q' - '0'].speed_factor = 2;
    expect_reason(problem, "", "not_placed", "on \"vQ\"");
    problem_free(problem);
}

TEST(a_stop_may_fit_after_one_more_reload)
{
    struct problem *problem = street_long(2);
    problem->vehicles[0].capacity[0] = UNITS(1);
    expect_reason(problem, "0", "fleet_full", "in use");
    problem->vehicles[0].reloads.allowed = true;
    expect_reason(problem, "0", "not_placed", "number 3, after one more reload");
    problem_free(problem);
}

TEST(an_idle_vehicle_is_no_help_against_a_relation)
{
    struct problem *problem = street_long(2);
    problem->vehicles[0].count = 2;
    street_relate(problem, RELATION_IN_ORDER, 0, 1);
    expect_reason(problem, "0", "not_placed", "stop number 2");
    problem->vehicles[0].max_stops = 1;
    expect_reason(problem, "0", "fleet_full", "in_order of /relations/0");
    problem->relations[0].type = RELATION_DIFFERENT_ROUTES;
    expect_reason(problem, "0", "not_placed", "idle");
    problem->vehicles[0].count = 1;
    problem->vehicles[0].max_stops = 2;
    expect_reason(problem, "0", "fleet_full", "different_routes of /relations/0");
    problem_free(problem);
}

TEST(insert_only_keeps_a_stop_to_its_vehicle)
{
    struct problem *problem = street_long(2);
    problem->vehicles[0].count = 2;
    problem->objective.insert_only = true;
    give_routes(problem, "01", 0);
    expect_reason(problem, "0", "not_placed", "stop number 2");
    problem->vehicles[0].max_stops = 1;
    expect_reason(problem, "0", "fleet_full", "since insert_only keeps it there");
    problem_free(problem);
}

TEST(goods_on_board_bind_and_goods_at_the_depot_bar)
{
    struct problem *problem = street_long(2);
    problem->has_now = true;
    problem->now = 50;
    give_routes(problem, "0", 1);
    expect_reason(problem, "0", "fleet_full", "has left without its goods");
    problem->vehicles[0].reloads.allowed = true;
    expect_reason(problem, "0", "not_placed", "after one more reload");
    street_window(problem, 1, 0, 65);
    expect_reason(problem, "0", "time_window", "by way of a reload, breaks a rule");
    problem->stops[1].demand[0] = 0;
    problem->stops[1].windows[0].latest = 70;
    expect_reason(problem, "0", "not_placed", "stop number 2");
    problem->vehicles[0].count = 2;
    problem->stops[1].demand[0] = UNITS(1);
    problem->stops[1].windows[0].latest = 49;
    give_routes(problem, "01", 1);
    expect_reason(problem, "0", "time_window", "it has left with the goods on board");
    problem_free(problem);
}

TEST(an_optional_stop_tells_whether_it_could_be_served)
{
    struct problem *problem = street_long(1);
    problem->stops[0].optional = true;
    problem->stops[0].penalty = 3;
    struct solution *solution = judge_sound(problem, "");
    ck_assert_str_eq(solution->unassigned[0].detail,
                     "It is optional, and the plan pays its penalty of 3 rather than serve it.");
    solution_free(solution);
    problem->stops[0].demand[0] = UNITS(11);
    expect_reason(problem, "", "not_worth_it", "could not be served anyway. Its demand of 11");
    problem_free(problem);
}
