#include <stdlib.h>

#include "model/leg.h"
#include "random_problem.h"
#include "solver/moves/detour.h"
#include "solver/plan/route.h"
#include "unit.h"

#define STOPS 300

static struct problem *survey(struct instance *instance, enum terrain terrain)
{
    struct random random = random_from_seed(terrain, 20);
    struct problem *problem = random_problem(&random, terrain, STOPS, 30);
    if (terrain == TERRAIN_GLOBE) {
        problem->stops[0].place.location.x = -179.9;
        problem->stops[1].place.location = (struct location){true, 3, -80};
    }
    struct parameters parameters = steps_and_seed(1, 1);
    struct run run;
    run_init(&run, problem, &parameters, NULL, NULL);
    ck_assert(instance_init(instance, problem) && instance_find_neighbours(instance, &run));
    ck_assert_int_eq(instance->stop_count, STOPS);
    return problem;
}

static const struct place *place_of(const struct instance *instance, int node)
{
    const struct problem *problem = instance->problem;
    return node < STOPS ? &problem->stops[instance->nodes[node].stop].place : problem->depots;
}

TEST_LOOP(the_metric_agrees_with_the_definition_of_a_leg, TERRAIN_COUNT)
{
    struct instance instance;
    struct problem *problem = survey(&instance, _i);
    int wrong = 0;
    for (int from = 0; from <= STOPS; from++)
        for (int to = 0; to <= STOPS; to++) {
            double quick = instance_distance(&instance, from, to);
            double defined =
                leg_between(&problem->travel, place_of(&instance, from), place_of(&instance, to))
                    .distance;
            wrong += quick != defined && !(fabs(quick - defined) < 1e-7);
        }
    ck_assert_int_eq(wrong, 0);
    ck_assert_int_eq(instance.metric.symmetric, _i <= TERRAIN_SYMMETRIC);
    instance_free(&instance);
    problem_free(problem);
}

TEST_LOOP(neighbours_are_the_nearest_stops_in_order, TERRAIN_COUNT)
{
    struct instance instance;
    struct problem *problem = survey(&instance, _i);
    int wrong = 0;
    for (int stop = 0; stop < STOPS; stop++) {
        bool listed[STOPS] = {0};
        listed[stop] = true;
        double reach = 0;
        for (int i = 0; i < instance.neighbour_count; i++) {
            int neighbour = instance_neighbours(&instance, stop)[i];
            wrong += listed[neighbour] || instance_distance(&instance, stop, neighbour) < reach;
            listed[neighbour] = true;
            reach = instance_distance(&instance, stop, neighbour);
        }
        for (int other = 0; other < STOPS; other++)
            wrong += !listed[other] && instance_distance(&instance, stop, other) < reach;
    }
    ck_assert_int_gt(instance.neighbour_count, 0);
    ck_assert_int_eq(wrong, 0);
    instance_free(&instance);
    problem_free(problem);
}

TEST_LOOP(every_scan_finds_the_same_gap, 2)
{
    struct instance instance;
    struct problem *problem = survey(&instance, _i ? TERRAIN_ROUNDED : TERRAIN_PLANE);
    struct random random = random_from_seed(_i, 21);
    struct visit visits[STOPS + DETOUR_OVERREAD] = {0};
    struct route route = {.visits = visits};
    int stops[STOPS];
    for (int stop = 0; stop < STOPS; stop++)
        stops[stop] = stop;
    for (int trial = 0; trial < 1000; trial++) {
        random_shuffle(&random, stops, STOPS);
        route_assign(&instance, &route, 0, stops + 1, random_below(&random, 40));
        int first = 1 + random_below(&random, route.length + 1);
        int last = first - 1 + random_below(&random, route.length + 3 - first);
        struct detour portable = detour_on_plane(&instance, visits, first, last, stops[0]);
        struct detour chosen = instance.least_detour(&instance, visits, first, last, stops[0]);
        struct detour exact = detour_by_lookup(&instance, visits, first, last, stops[0]);
        ck_assert_mem_eq(&portable, &chosen, sizeof chosen);
        /* Single precision may round a distance the other way. */
        if (first <= last)
            ck_assert_float_eq_tol(portable.distance, exact.distance, _i ? 1.5 : 1e-3);
    }
    instance_free(&instance);
    problem_free(problem);
}
