#include "street.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "unit.h"

struct problem *street_new(int stop_count)
{
    struct problem *problem = problem_new(1, 1, stop_count);
    ck_assert_ptr_nonnull(problem);
    problem->depots[0].id.text = strdup("hub");
    problem->depots[0].location.known = true;
    problem->vehicles[0].id.text = strdup("van");
    problem->vehicles[0].capacity[0] = UNITS(10);
    for (int i = 0; i < stop_count; i++) {
        char id[16];
        snprintf(id, sizeof id, "s%d", i);
        problem->stops[i].place.id.text = strdup(id);
        problem->stops[i].place.location = (struct location){.known = true, .x = i + 1};
        problem->stops[i].demand[0] = UNITS(1);
    }
    return problem;
}

double *street_cell(struct problem *problem, int from_row, int to_row)
{
    return &problem->travel.distances[from_row * problem->travel.size + to_row];
}

void street_to_matrix(struct problem *problem)
{
    int size = problem->stop_count + 1;
    problem->travel.type = TRAVEL_MATRIX;
    problem->travel.size = size;
    problem->travel.distances = calloc((size_t)size * (size_t)size, sizeof(double));
    for (int from = 0; from < size; from++)
        for (int to = 0; to < size; to++)
            *street_cell(problem, from, to) = abs(from - to);
}

void street_to_globe(struct problem *problem)
{
    problem->geographic = true;
    problem->travel.type = TRAVEL_HAVERSINE;
    problem->travel.speed = 40;
    problem->depots[0].location = (struct location){true, -2.24, 53.47};
    for (int i = 0; i < problem->stop_count; i++)
        problem->stops[i].place.location = (struct location){true, -2.23 + 0.01 * i, 53.47};
}
