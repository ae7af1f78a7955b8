#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "judge.h"
#include "model/warnings.h"
#include "street.h"
#include "unit.h"

/* The stop s0, the shipment s1, and the stop s3. */
static struct problem *mixed(void)
{
    struct problem *problem = street_new(4);
    street_ship(problem, 1, 2, 1);
    return problem;
}

/* Frees the problem. */
static void expect_refusal(struct problem *problem, const char *pointer, const char *words)
{
    struct faults faults = {0};
    ck_assert_msg(!problem_validate(problem, &faults), "%s", pointer);
    expect_fault(&faults, pointer, words);
    problem_free(problem);
}

static void expect_warning(struct problem *problem, const char *pointer, const char *words)
{
    struct faults faults = {0};
    ck_assert(problem_validate(problem, &faults) && warnings_find(problem, &faults));
    expect_fault(&faults, pointer, words);
    problem_free(problem);
}

TEST_LOOP(every_number_has_its_range_and_its_pointer, 22)
{
    struct problem *problem = mixed();
    struct stop *stops = problem->stops;
    struct vehicle *van = problem->vehicles;
    street_typed_time(&stops[3].setup_by_type, "a/b~", 1);
    street_window(problem, 2, 0, 9);
    stops[1].limits_ride = van->reloads.allowed = true;
    stops[2].max_lateness = 1;
    van->rest = (struct rest){1, 1};
    const struct {
        double *field;
        const char *pointer;
    } cases[] = {
        {&stops[0].setup, "/stops/0/setup"},
        {&stops[3].release, "/stops/1/release"},
        {&stops[3].penalty, "/stops/1/penalty"},
        {&stops[3].setup_by_type.list->time, "/stops/1/setup_by_type/a~1b~0"},
        {&stops[1].penalty, "/shipments/0/penalty"},
        {&stops[1].max_ride_time, "/shipments/0/max_ride_time"},
        {&stops[1].max_lateness, "/shipments/0/pickup/max_lateness"},
        {&stops[2].cost_per_lateness, "/shipments/0/delivery/cost_per_lateness"},
        {&stops[2].windows->earliest, "/shipments/0/delivery/time_windows"},
        {&van->speed_factor, "/vehicles/0/speed_factor"},
        {&van->max_travel_time, "/vehicles/0/max_travel_time"},
        {&van->cost_per_travel_time, "/vehicles/0/cost_per_travel_time"},
        {&van->cost_per_service_time, "/vehicles/0/cost_per_service_time"},
        {&van->overtime.after, "/vehicles/0/overtime/after"},
        {&van->overtime.cost, "/vehicles/0/overtime/cost"},
        {&van->rest.after_travel, "/vehicles/0/rest/after_travel"},
        {&van->rest.duration, "/vehicles/0/rest/duration"},
        {&van->reloads.service, "/vehicles/0/reloads/service"},
        {&street_break(problem, 1, 0, 9)->duration, "/vehicles/0/breaks/0/duration"},
        {&problem->objective.longest_route, "/objective/longest_route"},
        {&problem->objective.change, "/objective/change"},
        {&problem->now, "/now"},
    };
    *cases[_i].field = -1;
    expect_refusal(problem, cases[_i].pointer, "not -1");
}

TEST(fields_that_disagree_are_both_named)
{
    struct problem *problem = mixed();
    problem->stops[0].cost_per_lateness = 1;
    expect_refusal(problem, "/stops/0/cost_per_lateness", "max_lateness");
    problem = mixed();
    problem->vehicles[0].start = START_OPEN;
    problem->vehicles[0].reloads.allowed = true;
    expect_refusal(problem, "/vehicles/0/reloads", "start is \"open\"");
    problem = mixed();
    problem->stops[3].place.id.text[1] = '1';
    expect_refusal(problem, "/stops/1/id", "/shipments/0 already");
    problem = mixed();
    street_break(problem, 1, 0, 9);
    street_break(problem, 1, 0, 9)->id.text[1] = '0';
    expect_refusal(problem, "/vehicles/0/breaks/1/id", "/vehicles/0/breaks/0");
}

TEST(relations_that_cannot_hold_are_refused)
{
    struct problem *problem = mixed();
    street_relate(problem, RELATION_SAME_ROUTE, 0, 0);
    expect_refusal(problem, "/relations/0/stops/1", "twice");
    street_relate(problem = mixed(), RELATION_SAME_ROUTE, 0, 3);
    problem->relations[0].count = 1;
    expect_refusal(problem, "/relations/0/stops", "at least two");
    street_relate(problem = mixed(), RELATION_DIFFERENT_ROUTES, 1, 2);
    expect_refusal(problem, "/relations/0/stops/1", "shipments");
    street_relate(problem = mixed(), RELATION_IN_ORDER, 2, 1);
    expect_refusal(problem, "/relations/0/stops/1", "before its pickup");
    street_relate(problem = mixed(), RELATION_DIFFERENT_ROUTES, 3, 0);
    street_relate(problem, RELATION_IN_ORDER, 0, 3);
    expect_refusal(problem, "/relations/0/stops", "/relations/1");
}

TEST(only_a_travel_in_use_must_suit_the_places)
{
    struct problem *problem = mixed();
    street_to_matrix(problem);
    *street_cell(problem, 1, 2) = -1;
    street_to_profile(problem, "e/bike");
    expect_refusal(problem, "/profiles/e~1bike/distances/1/2", "not -1");
    street_to_matrix(problem = mixed());
    street_to_profile(problem, "bike");
    problem->stops[2].place = (struct place){.id = problem->stops[2].place.id, .row = 5};
    expect_refusal(problem, "/shipments/0/delivery/index", "profile \"bike\"");
    street_to_profile(problem = mixed(), "bike");
    problem->travel.type = TRAVEL_HAVERSINE;
    problem->travel.speed = 20;
    expect_warning(problem, "/travel", "not used");
}

TEST(a_long_key_is_cut_between_characters)
{
    char name[401] = "";
    for (int i = 0; i < 400; i++)
        name[i] = "\xc3\xa9"[i % 2];
    struct problem *problem = mixed();
    problem->travel.speed = 0;
    street_to_profile(problem, name);
    struct faults faults = {0};
    ck_assert(!problem_validate(problem, &faults));
    ck_assert_ptr_nonnull(strstr(faults.list[0].pointer, "\xc3\xa9/speed"));
    problem_free(problem);
}

TEST(fields_without_effect_are_warned_of)
{
    struct problem *problem = mixed();
    problem->stops[2].max_lateness = 1;
    expect_warning(problem, "/shipments/0/delivery/max_lateness", "time_windows");
    problem = mixed();
    problem->stops[1].optional = true;
    problem->stops[1].priority = 1;
    expect_warning(problem, "/shipments/0/priority", "penalty");
    problem = mixed();
    street_typed_time(&problem->stops[3].service_by_type, "van", 1);
    street_typed_time(&problem->stops[3].service_by_type, "bus", 1);
    expect_warning(problem, "/stops/1/service_by_type/bus", "No vehicle");
    street_to_profile(problem = mixed(), "bike");
    problem->vehicles[0].profile = NO_PROFILE;
    expect_warning(problem, "/profiles/bike", "No vehicle");
    street_to_matrix(problem = mixed());
    problem->travel.costs = calloc(25, sizeof(double));
    problem->vehicles[0].cost_per_distance = 2;
    expect_warning(problem, "/vehicles/0/cost_per_distance", "costs");
    problem = mixed();
    problem->stops[2].place.location.x = 1e6;
    expect_warning(problem, "/shipments/0/delivery/location", "The delivery of \"s1\"");
}
