#include <string.h>

#include "model/warnings.h"
#include "street.h"
#include "unit.h"

/* Frees the problem. */
static struct faults warnings_of(struct problem *problem)
{
    struct faults warnings = {0};
    ck_assert(warnings_find(problem, &warnings));
    ck_assert_int_eq(warnings.kind, FAULT_NONE);
    problem_free(problem);
    return warnings;
}

static const struct {
    int stops;
    double lat;
    double lon;
    const char *words;
} strays[] = {
    {1, 0, 0, "\"s0\" is at latitude 0"},
    {2, -2.23, 53.47, "km from"},
    {40, 40.7, -74, "\"s0\" is 53"},
};

TEST_LOOP(a_misplaced_stop_is_named, COUNT_OF(strays))
{
    struct problem *problem = street_new(strays[_i].stops);
    street_to_globe(problem);
    problem->stops[0].place.location = (struct location){true, strays[_i].lon, strays[_i].lat};
    struct faults warnings = warnings_of(problem);
    ck_assert_int_eq(warnings.count, 1);
    ck_assert_str_eq(warnings.list[0].pointer, "/stops/0/location");
    ck_assert_msg(strstr(warnings.list[0].detail, strays[_i].words), "%s", warnings.list[0].detail);
}

TEST(strays_on_the_plane_do_not_hide_each_other)
{
    struct problem *problem = street_new(30);
    problem->stops[4].place.location.y = 1e4;
    problem->stops[9].place.location.y = 1e9;
    ck_assert_int_eq(warnings_of(problem).count, 2);
}

TEST(a_far_depot_and_a_stop_beside_it_are_no_surprise)
{
    struct problem *problem = street_new(30);
    problem->depots[0].location.y = 1e4;
    problem->stops[0].place.location.y = 1e4;
    ck_assert_int_eq(warnings_of(problem).count, 0);
}

TEST(nor_is_the_next_town_or_the_date_line)
{
    struct problem *problem = street_new(5);
    street_to_globe(problem);
    problem->stops[0].place.location.y += 0.5;
    ck_assert_int_eq(warnings_of(problem).count, 0);

    problem = street_new(20);
    street_to_globe(problem);
    problem->depots[0].location.x = 179.99;
    for (int i = 0; i < problem->stop_count; i++)
        problem->stops[i].place.location.x = i == 0 ? -179.99 : 179.99;
    ck_assert_int_eq(warnings_of(problem).count, 0);
}
