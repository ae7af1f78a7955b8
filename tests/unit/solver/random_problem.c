#include "random_problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "unit.h"

static struct id numbered(int number)
{
    struct id id = {.is_integer = true};
    ck_assert_int_gt(asprintf(&id.text, "%d", number), 0);
    return id;
}

static void locate(struct place *place, struct random *random, enum terrain terrain)
{
    double x = random_unit(random);
    double y = random_unit(random);
    place->location = terrain == TERRAIN_GLOBE ? (struct location){true, 179 + x, 50 + y}
                                               : (struct location){true, 100 * x, 100 * y};
}

double *random_matrix(struct random *random, enum terrain terrain, int size)
{
    double *matrix = calloc((size_t)size * (size_t)size, sizeof *matrix);
    ck_assert_ptr_nonnull(matrix);
    for (int from = 0; from < size; from++)
        for (int to = 0; to < size; to++) {
            double *cell = &matrix[from * size + to];
            *cell = (1 + random_below(random, 999)) / 10.0;
            if (terrain == TERRAIN_SYMMETRIC && to < from)
                *cell = matrix[to * size + from];
            if (terrain == TERRAIN_MISSING_ROADS && random_below(random, 3) == 0)
                *cell = INFINITY;
        }
    return matrix;
}

struct problem *random_problem(struct random *random, enum terrain terrain, int stops, int capacity)
{
    return random_network(random, terrain, 1, 1, stops, capacity);
}

struct problem *random_network(struct random *random, enum terrain terrain, int depots, int kinds,
                               int stops, int capacity)
{
    struct problem *problem = problem_new(depots, kinds, stops);
    ck_assert_ptr_nonnull(problem);
    for (int i = 0; i < depots; i++) {
        problem->depots[i].id = numbered(i);
        locate(&problem->depots[i], random, terrain);
    }
    for (int i = 0; i < kinds; i++) {
        problem->vehicles[i].id = numbered(i);
        problem->vehicles[i].count = COUNT_UNLIMITED;
        problem->vehicles[i].capacity[0] = (int64_t)capacity * AMOUNT_SCALE;
    }
    for (int i = 0; i < stops; i++) {
        problem->stops[i].place.id = numbered(i);
        problem->stops[i].demand[0] = (int64_t)(1 + random_below(random, 9)) * AMOUNT_SCALE;
        locate(&problem->stops[i].place, random, terrain);
    }
    struct travel *travel = &problem->travel;
    if (terrain >= TERRAIN_SYMMETRIC) {
        travel->type = TRAVEL_MATRIX;
        travel->size = stops + depots;
        travel->distances = random_matrix(random, terrain, travel->size);
    } else if (terrain == TERRAIN_GLOBE) {
        problem->geographic = true;
        *travel = (struct travel){.type = TRAVEL_HAVERSINE, .speed = 40, .detour_factor = 1.3};
    } else {
        travel->rounding = terrain == TERRAIN_ROUNDED     ? ROUNDING_NEAREST
                           : terrain == TERRAIN_TRUNCATED ? ROUNDING_TRUNCATE1
                                                          : ROUNDING_NONE;
    }
    return problem;
}

struct parameters steps_and_seed(int steps, int seed)
{
    struct parameters parameters = {0};
    struct faults faults = {0};
    ck_assert(parameters_set(&parameters, PARAMETER_MAX_STEPS, steps, &faults));
    ck_assert(parameters_set(&parameters, PARAMETER_SEED, seed, &faults));
    return parameters;
}

struct solution *solved(const struct problem *problem, struct parameters parameters)
{
    struct faults faults = {0};
    ck_assert_msg(problem_validate(problem, &faults), "%s %s", faults.list[0].pointer,
                  faults.list[0].detail);
    struct solution *solution = solver_run(problem, &parameters, NULL, &faults);
    ck_assert_msg(solution, "%s", faults.list[0].detail);
    ck_assert_int_eq(solution->violation_count, 0);
    return solution;
}
