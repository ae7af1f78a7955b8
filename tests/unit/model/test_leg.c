#include <math.h>

#include "model/leg.h"
#include "unit.h"

static struct leg leg_to(struct travel travel, double x, double y)
{
    struct place from = {.location = {.known = true}};
    struct place to = {.location = {true, x, y}};
    return leg_between(&travel, &from, &to);
}

TEST(the_plane_rounds_as_asked)
{
    struct travel travel = {.type = TRAVEL_EUCLIDEAN, .speed = 2};
    ck_assert_double_eq(leg_to(travel, 1.5, 2).distance, 2.5);
    travel.rounding = ROUNDING_NEAREST;
    ck_assert_double_eq(leg_to(travel, 1.5, 2).distance, 3);
    ck_assert_double_eq(leg_to(travel, 1.5, 2).duration, 1.5);
    travel.rounding = ROUNDING_TRUNCATE1;
    ck_assert_double_eq(leg_to(travel, 2, 2).distance, 2.8);
}

TEST(the_sphere_gives_metres_and_seconds)
{
    struct travel travel = {.type = TRAVEL_HAVERSINE, .speed = 36, .detour_factor = 1};
    double half_way_round = M_PI * EARTH_RADIUS_METRES;
    ck_assert_double_eq_tol(leg_to(travel, 0, 1).distance, 111195.08, 0.01);
    ck_assert_double_eq_tol(leg_to(travel, 180, 0).distance, half_way_round, 1);
    ck_assert_double_eq_tol(leg_to(travel, 45, 45).distance, half_way_round / 3, 0.01);
    travel.detour_factor = 2;
    ck_assert_double_eq_tol(leg_to(travel, 0, 1).duration, 22239.016, 0.01);
}

TEST(matrices_are_directed_and_their_diagonal_is_ignored)
{
    double distances[] = {INFINITY, 2, 3, 9};
    double durations[] = {7, 20, INFINITY, 7};
    struct travel travel = {
        .type = TRAVEL_MATRIX, .size = 2, .distances = distances, .durations = durations};
    struct place a = {.row = 0};
    struct place b = {.row = 1};
    ck_assert_double_eq(leg_between(&travel, &a, &a).distance, 0);
    ck_assert_double_eq(leg_between(&travel, &a, &b).distance, 2);
    ck_assert_double_eq(leg_between(&travel, &a, &b).duration, 20);
    ck_assert_double_infinite(leg_between(&travel, &b, &a).distance);
    travel.distances = NULL;
    ck_assert_double_eq(leg_between(&travel, &a, &b).distance, 20);
}
