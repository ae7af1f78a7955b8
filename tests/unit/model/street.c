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

struct problem *street_long(int stop_count)
{
    struct problem *problem = street_new(stop_count);
    for (int i = 0; i < stop_count; i++)
        problem->stops[i].place.location.x *= 10;
    return problem;
}

void street_ship(struct problem *problem, int pickup, int delivery, int amount)
{
    struct stop *from = &problem->stops[pickup];
    struct stop *to = &problem->stops[delivery];
    from->role = ROLE_PICKUP;
    to->role = ROLE_DELIVERY;
    from->partner = delivery;
    to->partner = pickup;
    from->demand[0] = 0;
    from->pickup[0] = to->demand[0] = UNITS(amount);
    free(to->place.id.text);
    to->place.id.text = strdup(from->place.id.text);
}

void street_window(struct problem *problem, int stop, double earliest, double latest)
{
    ck_assert(stop_add_window(&problem->stops[stop], (struct window){earliest, latest}));
}

/* A list with room for one more. */
static void *lengthened(void *list, int count, size_t size)
{
    void *longer = realloc(list, ((size_t)count + 1) * size);
    ck_assert_ptr_nonnull(longer);
    return longer;
}

void street_relate(struct problem *problem, enum relation_type type, int first, int second)
{
    int *stops = lengthened(NULL, 1, sizeof *stops);
    stops[0] = first;
    stops[1] = second;
    problem->relations =
        lengthened(problem->relations, problem->relation_count, sizeof *problem->relations);
    problem->relations[problem->relation_count++] = (struct relation){type, 2, stops};
}

struct vehicle_break *street_break(struct problem *problem, double duration, double earliest,
                                   double latest)
{
    struct vehicle *van = problem->vehicles;
    char id[16];
    snprintf(id, sizeof id, "b%d", van->break_count);
    van->breaks = lengthened(van->breaks, van->break_count, sizeof *van->breaks);
    struct vehicle_break *pause = &van->breaks[van->break_count++];
    *pause = (struct vehicle_break){.id.text = strdup(id), .duration = duration};
    ck_assert(break_add_window(pause, (struct window){earliest, latest}));
    return pause;
}

void street_to_profile(struct problem *problem, const char *name)
{
    problem->profiles =
        lengthened(problem->profiles, problem->profile_count, sizeof *problem->profiles);
    problem->profiles[problem->profile_count] = (struct profile){strdup(name), problem->travel};
    problem->vehicles[0].profile = problem->profile_count++;
    problem->travel = (struct travel){.type = TRAVEL_EUCLIDEAN, .speed = 1, .detour_factor = 1};
}

void street_typed_time(struct typed_times *times, const char *type, double time)
{
    times->list = lengthened(times->list, times->count, sizeof *times->list);
    times->list[times->count++] = (struct typed_time){strdup(type), time};
}
