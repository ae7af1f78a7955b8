/* The stops are at 10, 20, 30 and so on, and driving takes as long as it is far. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "judge.h"
#include "model/history.h"
#include "model/locks.h"
#include "street.h"
#include "unit.h"

static struct problem *street_at(int stop_count, double now)
{
    struct problem *problem = street_long(stop_count);
    problem->vehicles[0].count = 3;
    problem->has_now = true;
    problem->now = now;
    return problem;
}

static struct history history_of(const struct problem *problem)
{
    struct faults faults = {0};
    struct history history;
    ck_assert_msg(locks_hold(problem, &faults), "%s", faults.list[0].detail);
    ck_assert(history_init(&history, problem));
    return history;
}

static void finish(struct problem *problem, struct history *history)
{
    history_free(history, problem);
    problem_free(problem);
}

static void give_pause(struct plan_route *route, struct pause pause)
{
    route->pauses = malloc(sizeof pause);
    route->pauses[route->pause_count++] = pause;
}

TEST(a_route_keeps_the_index_that_had_most_of_its_stops)
{
    struct problem *problem = street_long(6);
    problem->vehicles[0].count = 4;
    problem->objective = (struct objective){.has_change = true, .change = 1000};
    give_routes(problem, "01|234", 0)[1].vehicle_index = 0;
    struct solution *solution = judge_sound(problem, "5|012|34");
    ck_assert_int_eq(solution->routes[0].vehicle_index, 2);
    ck_assert_int_eq(solution->routes[1].vehicle_index, 1);
    ck_assert_int_eq(solution->routes[2].vehicle_index, 0);
    ck_assert_int_eq(solution->changed, 1);
    ck_assert_double_eq(solution->cost, 280 + 1000);
    solution_free(solution);
    problem->routes->routes[0].locked = 1;
    solution = judge_sound(problem, "0234|1");
    ck_assert_int_eq(solution->routes[0].vehicle_index, 1);
    ck_assert_int_eq(solution->changed, 4);
    solution_free(solution);
    problem->objective.insert_only = true;
    expect_violation(problem, "051|24", NULL);
    expect_violation(problem, "012|34", "insert_only");
    expect_violation(problem, "01|243", "insert_only");
    problem_free(problem);
}

TEST(two_routes_cannot_name_one_vehicle)
{
    struct problem *problem = street_at(2, 0);
    struct plan *plan = plan_of("0|1");
    plan->routes[0].vehicle_index = plan->routes[1].vehicle_index = 2;
    struct solution *solution = solution_check(problem, plan, &(struct faults){0});
    ck_assert_int_eq(solution->violation_count, 1);
    ck_assert_int_eq(solution->violations[0].kind, VIOLATION_FLEET);
    ck_assert_int_eq(solution->violations[0].route, 1);
    solution_free(solution);
    plan_free(plan);
    problem_free(problem);
}

TEST_LOOP(a_departure_is_put_off_as_far_as_what_is_known_allows, 3)
{
    static const double cases[][3] = {{200, NAN, 40}, {25, NAN, 25}, {200, 45, 30}};
    struct problem *problem = street_at(2, cases[_i][0]);
    street_window(problem, 0, 50, 60);
    problem->stops[0].service = 5;
    give_routes(problem, "01", 1)->left_at = cases[_i][1];
    struct history history = history_of(problem);
    ck_assert_double_eq(history.routes[0].departure, cases[_i][2]);
    ck_assert_double_eq(history.routes[0].ready, _i == 2 ? 45 : 55);
    finish(problem, &history);
}

TEST(a_driver_hears_of_a_change_only_now)
{
    struct problem *problem = street_at(3, 15);
    give_routes(problem, "012", 1)->departure = 2;
    struct solution *solution = judge_sound(problem, "012");
    ck_assert_double_eq(solution->visits[1].arrival, 22);
    solution_free(solution);
    solution = judge_sound(problem, "021");
    ck_assert_double_eq(solution->visits[0].departure, 12);
    ck_assert_double_eq(solution->visits[1].arrival, 38); /* it turns back after 3 */
    ck_assert_double_eq(solution->duration, 66);
    solution_free(solution);
    problem->now = 50;
    solution = judge_sound(problem, "01");
    ck_assert_double_eq(solution->visits[1].waiting, 28);
    solution_free(solution);
    expect_violation(problem, "10", "locked");
    problem_free(problem);
}

TEST(given_times_stand_and_hold_back_those_before_them)
{
    struct problem *problem = street_at(2, 100);
    problem->stops[0].service = 30;
    problem->stops[1].service = 2;
    problem->stops[1].max_lateness = 1;
    problem->stops[1].cost_per_lateness = 10;
    problem->vehicles[0].cost_per_service_time = 100;
    street_window(problem, 1, 0, 20);
    give_routes(problem, "01", 2)->departure = 0;
    const struct past_visit times[] = {{NAN, NAN}, {24, 29}};
    problem->routes->past = memcpy(malloc(sizeof times), times, sizeof times);
    struct solution *solution = judge_sound(problem, "01");
    ck_assert_double_eq(solution->visits[0].departure, 24);
    ck_assert_double_eq(solution->visits[0].service, 14);
    ck_assert_double_eq(solution->visits[1].waiting, 3);
    ck_assert_double_eq(solution->visits[1].lateness, 7);
    ck_assert_double_eq(solution->routes[0].arrival, 49);
    ck_assert_double_eq(solution->cost, 40 + 70 + 3200);
    solution_free(solution);
    problem_free(problem);
}

TEST(a_vehicle_that_has_left_delivers_only_what_it_loaded)
{
    struct problem *problem = street_at(5, 15);
    problem->vehicles[0].reloads.allowed = true;
    problem->stops[4].demand[0] = 0;
    give_routes(problem, "01A2", 1);
    struct solution *solution = judge_sound(problem, "04A32");
    ck_assert_int_eq(solution->routes[0].load[0], UNITS(2));
    ck_assert_int_eq(solution->visits[1].load[0], UNITS(1));
    ck_assert_int_eq(solution->visits[2].load[0], UNITS(2));
    solution_free(solution);
    solution = judge_sound(problem, "01|2");
    ck_assert_double_eq(solution->routes[1].departure, 15);
    solution_free(solution);
    expect_violation(problem, "012", "not_loaded");
    expect_violation(problem, "0A1", "not_loaded");
    expect_violation(problem, "0|1", "not_loaded");
    problem->routes->routes[0].locked = 3;
    expect_violation(problem, "01A", NULL);
    expect_violation(problem, "01A2", NULL);
    expect_violation(problem, "01A3", "not_loaded");
    problem_free(problem);
}

TEST(a_vehicle_with_nothing_locked_may_be_left_out_and_is_the_last_choice)
{
    struct problem *problem = street_at(2, 5);
    problem->stops[0].demand[0] = 0;
    give_routes(problem, "0", 0)->departure = 0;
    struct solution *solution = judge_sound(problem, "1");
    ck_assert_int_eq(solution->routes[0].vehicle_index, 1);
    solution_free(solution);
    expect_reason(problem, "1", "not_placed", "vehicle number 1 of");
    problem->vehicles[0].count = 1;
    expect_violation(problem, "1", "not_loaded");
    problem_free(problem);
}

TEST(limits_give_way_to_the_least_completion_and_no_further)
{
    struct problem *problem = street_at(4, 100);
    struct vehicle *van = problem->vehicles;
    van->shift.latest = van->max_duration = van->max_travel_time = 50;
    street_ship(problem, 0, 2, 1);
    street_window(problem, 2, 0, 40);
    problem->stops[0].limits_ride = true;
    problem->stops[0].max_ride_time = 25;
    problem->stops[1].demand[0] = 0;
    give_routes(problem, "01", 1)->departure = 4;
    struct history history = history_of(problem);
    ck_assert(history_ties(&history, 2, 0) && !history.stops[1].tied);
    ck_assert_double_eq(history.stops[2].excused_until, 130);
    ck_assert_double_eq(history.routes[0].latest_return, 160);
    ck_assert_double_eq(history.routes[0].max_duration, 156);
    ck_assert_double_eq(history.routes[0].max_travel_time, 60);
    struct solution *solution = judge_sound(problem, "02");
    ck_assert_double_eq(solution->visits[1].lateness, 90);
    solution_free(solution);
    expect_violation(problem, "0", "shipment");
    problem->stops[1].service = 21;
    solution = judge(problem, "012");
    ck_assert_int_eq(solution->violation_count, 4); /* window, ride, shift and duration */
    solution_free(solution);
    finish(problem, &history);
}

TEST(breaks_among_the_locked_visits_are_taken_and_those_that_are_over_are_past)
{
    struct problem *problem = street_at(3, 60);
    street_break(problem, 5, 15, 15);
    street_break(problem, 5, 40, 50);
    street_break(problem, 5, 70, 75);
    give_routes(problem, "012", 2)->departure = 0;
    struct history history = history_of(problem);
    ck_assert_int_eq(history.routes[0].pause_count, 1);
    ck_assert_double_eq(history.routes[0].ready, 25);
    ck_assert_int_eq(history.routes[0].first_break, 2);
    struct solution *solution = judge_sound(problem, "012");
    ck_assert_int_eq(solution->routes[0].pause_count, 2);
    ck_assert_int_eq(solution->routes[0].pauses[1].after, 3);
    ck_assert_double_eq(solution->routes[0].arrival, 95);
    solution_free(solution);
    problem->routes->routes[0].pauses = calloc(1, sizeof(struct pause)); /* it has taken none */
    solution = judge_sound(problem, "012");
    ck_assert_double_eq(solution->visits[1].departure, 20);
    solution_free(solution);
    finish(problem, &history);
}

TEST(a_rest_on_the_way_to_the_next_stop_keeps_the_road_behind_it)
{
    struct problem *problem = street_at(4, 30);
    problem->vehicles[0].rest = (struct rest){.after_travel = 25, .duration = 8};
    struct plan_route *route = give_routes(problem, "03", 1);
    route->departure = 0;
    give_pause(route, (struct pause){PAUSE_REST, 1, 25, 33});
    struct solution *solution = judge_sound(problem, "03");
    ck_assert_double_eq(solution->visits[1].arrival, 48);
    ck_assert_double_eq(solution->routes[0].pauses[1].start, 58);
    ck_assert_double_eq(solution->routes[0].arrival, 104);
    solution_free(solution);
    problem_free(problem);
}

TEST(a_departure_that_was_rounded_up_does_not_cost_a_window)
{
    struct problem *problem = street_at(1, 5);
    problem->stops[0].place.location.x = 10.4;
    street_window(problem, 0, 0, 11);
    give_routes(problem, "0", 0)->departure = 1;
    expect_violation(problem, "0", "time_window");
    problem->time_form = TIME_CLOCK;
    expect_violation(problem, "0", NULL);
    problem->routes->routes[0].departure = 2;
    expect_violation(problem, "0", "time_window");
    problem_free(problem);
}

TEST_LOOP(a_break_that_the_load_forbids_is_given_up_only_if_the_given_route_fails, 2)
{
    struct problem *problem = street_at(2, 80);
    struct vehicle_break *lunch = street_break(problem, 10, 0, 500);
    lunch->always = lunch->limits_load = true;
    problem->vehicles[0].max_duration = _i == 0 ? 110 : 82;
    give_routes(problem, "01", 1);
    struct history history = history_of(problem);
    ck_assert_int_eq(history.routes[0].first_break, _i);
    finish(problem, &history);
}

static void expect_refusal(const struct problem *problem, const char *pointer, const char *words)
{
    struct faults faults = {0};
    ck_assert(!locks_hold(problem, &faults));
    expect_fault(&faults, pointer, words);
}

TEST(locks_hold_if_the_least_completion_or_the_whole_route_does)
{
    struct problem *problem = street_long(3);
    problem->vehicles[0].count = 2;
    street_to_matrix(problem);
    *street_cell(problem, 1, 0) = INFINITY;
    give_routes(problem, "01", 1);
    ck_assert(locks_hold(problem, &(struct faults){0}));
    give_routes(problem, "0|1", 1);
    expect_refusal(problem, "/routes/0/locked", "no road from \"s0\" to \"hub\"");
    give_routes(problem, "1|21", 0);
    expect_refusal(problem, "/routes/1/stops", "more than once");
    give_routes(problem, "1|2", 1)[1].locked = 1;
    street_relate(problem, RELATION_SAME_ROUTE, 1, 2);
    expect_refusal(problem, "/routes/1/locked", "/relations/0");
    problem_free(problem);
}

TEST(a_past_that_cannot_be_is_refused)
{
    struct problem *problem = street_at(3, 50);
    street_ship(problem, 1, 2, 1);
    problem->objective.insert_only = true;
    expect_refusal(problem, "/objective/insert_only", "routes or start_from");
    give_routes(problem, "0", 1)->departure = 51;
    expect_refusal(problem, "/routes/0/departure", "now");
    give_routes(problem, "0", 1)->left_at = 51;
    expect_refusal(problem, "/routes/0/left_at", "now");
    problem->routes->routes[0].left_at = 20;
    problem->routes->routes[0].departure = 21;
    expect_refusal(problem, "/routes/0/left_at", "departure");
    give_routes(problem, "0", 0)->left_at = 20;
    expect_refusal(problem, "/routes/0/left_at", "locked");
    give_routes(problem, "0", 0)->vehicle_index = 3;
    expect_refusal(problem, "/routes/0/vehicle_index", "count");
    struct plan_route *routes = give_routes(problem, "0|12", 0);
    routes[0].vehicle_index = routes[1].vehicle_index = 1;
    expect_refusal(problem, "/routes/1/vehicle_index", "/routes/0");
    give_routes(problem, "21", 2);
    expect_refusal(problem, "/routes/0/locked", "pickup");
    give_pause(give_routes(problem, "012", 1), (struct pause){PAUSE_REST, 2, 1, 2});
    expect_refusal(problem, "/routes/0/breaks/0/after", "locked");
    problem_free(problem);
}
