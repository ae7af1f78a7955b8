#include <math.h>
#include <string.h>

#include "model/amount.h"
#include "street.h"
#include "unit.h"

/* Both free the problem. */
static void expect_valid(struct problem *problem)
{
    struct faults faults = {0};
    ck_assert_msg(problem_validate(problem, &faults), "%s", faults.list[0].detail);
    problem_free(problem);
}

static void expect_fault(struct problem *problem, const char *pointer, const char *words)
{
    struct faults faults = {0};
    ck_assert(!problem_validate(problem, &faults));
    ck_assert_int_eq(faults.kind, FAULT_INVALID);
    ck_assert_int_eq(faults.count, 1);
    ck_assert_str_eq(faults.list[0].pointer, pointer);
    ck_assert_msg(strstr(faults.list[0].detail, words), "%s", faults.list[0].detail);
    problem_free(problem);
}

TEST(no_stops_and_very_many_are_valid)
{
    expect_valid(street_new(0));
    expect_valid(street_new(100000));
}

TEST(there_is_one_depot_and_one_kind_of_vehicle)
{
    struct faults faults = {0};
    struct problem *problem = problem_new(0, 0, 0);
    ck_assert(!problem_validate(problem, &faults));
    ck_assert_str_eq(faults.list[0].pointer, "/depots");
    ck_assert_str_eq(faults.list[1].pointer, "/vehicles");
    problem_free(problem);

    problem = street_new(1);
    problem->vehicles[0].count = 0;
    expect_fault(problem, "/vehicles/0/count", "at least 1");
}

TEST(a_repeated_id_names_both_stops)
{
    struct problem *problem = street_new(4);
    problem->stops[3].place.id.text[1] = '1';
    expect_fault(problem, "/stops/3/id", "/stops/1 already has the id \"s1\"");
}

TEST(an_id_cannot_be_empty)
{
    struct problem *problem = street_new(1);
    problem->depots[0].id.text[0] = '\0';
    expect_fault(problem, "/depots/0/id", "empty");
}

TEST(demands_are_bounded_alone_and_together)
{
    struct problem *problem = street_new(2);
    problem->stops[1].demand[0] = -1;
    expect_fault(problem, "/stops/1/demand", "from 0");

    problem = street_new(30);
    for (int i = 0; i < problem->stop_count; i++)
        problem->stops[i].demand[0] = AMOUNT_LIMIT;
    expect_fault(problem, "/stops", "add up");
}

TEST(a_latitude_out_of_range_suggests_a_swap)
{
    struct problem *problem = street_new(2);
    street_to_globe(problem);
    problem->stops[1].place.location = (struct location){true, 35.7, 139.7};
    expect_fault(problem, "/stops/1/location/lat", "swapped");
}

TEST(coordinates_are_numbers_and_suit_the_travel)
{
    struct problem *problem = street_new(1);
    problem->stops[0].place.location.y = NAN;
    expect_fault(problem, "/stops/0/location/y", "must be from");

    problem = street_new(1);
    problem->stops[0].place.location.known = false;
    expect_fault(problem, "/stops/0/location", "needed");

    problem = street_new(1);
    problem->travel.type = TRAVEL_HAVERSINE;
    expect_fault(problem, "/travel/type", "lat and lon");

    problem = street_new(1);
    problem->travel.speed = 0;
    expect_fault(problem, "/travel/speed", "must be from");
}

static const double bad_cells[] = {-1, NAN, -INFINITY, 2 * MEASURE_MAX};

TEST_LOOP(a_bad_cell_is_refused_except_on_the_diagonal, COUNT_OF(bad_cells))
{
    struct problem *problem = street_new(2);
    street_to_matrix(problem);
    *street_cell(problem, 1, 1) = bad_cells[_i];
    *street_cell(problem, 0, 1) = INFINITY;
    *street_cell(problem, 2, 1) = bad_cells[_i];
    expect_fault(problem, "/travel/distances/2/1", "null for no road");
}

TEST(rows_lie_within_the_matrix)
{
    struct problem *problem = street_new(2);
    street_to_matrix(problem);
    problem->stops[1].place.row = 3;
    expect_fault(problem, "/stops/1/index", "0 to 2");
}

TEST(amounts_are_worded_exactly)
{
    const struct amount_words words[] = {amount_in_words(0), amount_in_words(UNITS(100)),
                                         amount_in_words(AMOUNT_LIMIT - 1)};
    ck_assert_str_eq(words[0].text, "0");
    ck_assert_str_eq(words[1].text, "100");
    ck_assert_str_eq(words[2].text, "999999999999.999999");
}
