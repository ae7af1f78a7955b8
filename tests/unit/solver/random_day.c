#include "random_day.h"

#include <stdlib.h>
#include <string.h>

#include "unit.h"

enum field {
    PICKUPS,
    SERVICE,
    WINDOWS,
    SKILLS,
    PRIORITY,
    OPEN_ENDS,
    SHIFTS,
    DURATION_LIMITS,
    DISTANCE_LIMITS,
    STOP_LIMITS,
    FIXED_COSTS,
    DISTANCE_COSTS,
    DURATION_COSTS,
    FIELD_COUNT,
};

struct day {
    struct random *random;
    struct problem *problem;
    bool uses[FIELD_COUNT];
};

static int between(const struct day *day, int least, int most)
{
    return least + random_below(day->random, most - least + 1);
}

static bool gets(const struct day *day, enum field field)
{
    return day->uses[field] && between(day, 0, 3) > 0;
}

static void draw_skills(const struct day *day, struct skills *skills, int one_in)
{
    for (int skill = 0; skill < day->problem->skill_count; skill++) {
        if (between(day, 1, one_in) > 1)
            continue;
        ck_assert(skills_add(skills, skill));
    }
}

static void draw_stop(const struct day *day, struct stop *stop, int most_windows)
{
    for (int d = 0; d < day->problem->dimensions; d++) {
        stop->demand[d] = (int64_t)between(day, 0, 9) * AMOUNT_SCALE;
        stop->pickup[d] = gets(day, PICKUPS) ? (int64_t)between(day, 0, 9) * AMOUNT_SCALE : 0;
    }
    stop->service = gets(day, SERVICE) ? between(day, 0, 200) / 10.0 : 0;
    stop->priority = gets(day, PRIORITY) ? between(day, 0, 3) : 0;
    draw_skills(day, &stop->skills, 5);
    if (!gets(day, WINDOWS))
        return;
    stop->window_count = between(day, 1, most_windows);
    stop->windows = calloc((size_t)stop->window_count, sizeof *stop->windows);
    ck_assert_ptr_nonnull(stop->windows);
    for (int i = 0, time = 0; i < stop->window_count; i++) {
        stop->windows[i].earliest = time += between(day, 1, 300 / stop->window_count);
        stop->windows[i].latest = time += between(day, 0, 120 / stop->window_count);
    }
}

static void draw_vehicle(const struct day *day, struct vehicle *vehicle)
{
    const struct problem *problem = day->problem;
    vehicle->count =
        between(day, 0, 4) ? between(day, 1, 2 + problem->stop_count / 8) : COUNT_UNLIMITED;
    for (int d = 0; d < problem->dimensions; d++)
        vehicle->capacity[d] = (int64_t)between(day, 7, 35) * AMOUNT_SCALE;
    vehicle->start = between(day, 0, problem->depot_count - 1);
    vehicle->end = gets(day, OPEN_ENDS) ? END_OPEN : between(day, 0, problem->depot_count - 1);
    draw_skills(day, &vehicle->skills, 2);
    if (gets(day, SHIFTS))
        vehicle->shift = (struct window){between(day, 0, 100), between(day, 200, 500)};
    if (gets(day, DURATION_LIMITS))
        vehicle->max_duration = between(day, 80, 300);
    if (gets(day, DISTANCE_LIMITS))
        vehicle->max_distance = between(day, 80, 300);
    if (gets(day, STOP_LIMITS))
        vehicle->max_stops = between(day, 1, 5);
    if (gets(day, FIXED_COSTS))
        vehicle->fixed_cost = between(day, 0, 500);
    if (gets(day, DISTANCE_COSTS))
        vehicle->cost_per_distance = between(day, 0, 6) / 2.0;
    if (gets(day, DURATION_COSTS))
        vehicle->cost_per_duration = between(day, 1, 6) / 2.0;
}

struct problem *random_day(struct random *random, int stops)
{
    struct day day = {.random = random};
    for (int field = 0; field < FIELD_COUNT; field++)
        day.uses[field] = between(&day, 0, field == WINDOWS ? 1 : 2) == 0;
    enum terrain terrain = between(&day, 0, TERRAIN_COUNT - 1);
    int depots = between(&day, 1, 2);
    struct problem *problem =
        random_network(random, terrain, depots, between(&day, 1, 3), stops, 1);
    day.problem = problem;
    /* Legs are about 50 long in every unit, on the globe too. */
    if (terrain == TERRAIN_GLOBE)
        for (int i = -depots; i < stops; i++) {
            struct location *at =
                i < 0 ? &problem->depots[depots + i].location : &problem->stops[i].place.location;
            *at = (struct location){true, (at->x - 179) / 1500, at->y / 1500};
        }
    if (terrain == TERRAIN_GLOBE)
        problem->travel.speed = 4;
    if (terrain >= TERRAIN_SYMMETRIC && between(&day, 0, 1))
        problem->travel.durations = random_matrix(random, TERRAIN_ASYMMETRIC, problem->travel.size);
    problem->dimensions = between(&day, 0, 2) ? 1 : between(&day, 2, 3);
    if (day.uses[SKILLS]) {
        struct skills named = {0};
        ck_assert(problem_add_skill(problem, &named, "lift"));
        ck_assert(problem_add_skill(problem, &named, "fridge"));
        skills_free(&named);
    }
    int most_windows = between(&day, 1, 3);
    for (int i = 0; i < stops; i++)
        draw_stop(&day, &problem->stops[i], most_windows);
    for (int i = 0; i < problem->vehicle_count; i++)
        draw_vehicle(&day, &problem->vehicles[i]);
    return problem;
}

void start_from(struct problem *problem, const struct solution *solution)
{
    plan_free(problem->routes);
    problem->routes = plan_new(solution->route_count, problem->stop_count);
    ck_assert_ptr_nonnull(problem->routes);
    for (int r = 0; r < solution->route_count; r++) {
        plan_add_route(problem->routes, solution->routes[r].vehicle);
        for (int i = 0; i < solution->routes[r].length; i++)
            plan_add_visit(problem->routes, solution->routes[r].visits[i].stop);
    }
}
