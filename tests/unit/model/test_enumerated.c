/* The checker's schedules and reasons on small random problems, against trying everything. */
#include <math.h>
#include <string.h>

#include "base/random.h"
#include "model/solution.h"
#include "street.h"
#include "unit.h"

#define STOPS 4
#define HORIZON 90

static void draw_windows(struct random *random, struct stop *stop)
{
    for (int left = random_below(random, 4); left > 0; left--) {
        int opens = random_below(random, HORIZON - 10);
        ck_assert(stop_add_window(stop, (struct window){opens, opens + random_below(random, 10)}));
    }
}

/* All times are whole, so whole departures are all that need trying. */
static struct problem *random_day(struct random *random)
{
    struct problem *problem = street_new(STOPS);
    street_to_matrix(problem);
    for (int cell = 0; cell < (STOPS + 1) * (STOPS + 1); cell++)
        problem->travel.distances[cell] = random_below(random, 9);
    for (int i = 0; i < STOPS; i++) {
        problem->stops[i].service = random_below(random, 3);
        draw_windows(random, &problem->stops[i]);
    }
    struct vehicle *van = problem->vehicles;
    van->shift = (struct window){random_below(random, 10), 50 + random_below(random, 60)};
    van->max_duration = 5 + random_below(random, 45);
    van->end = random_below(random, 4) ? 0 : END_OPEN;
    return problem;
}

static struct solution *check_route(const struct problem *problem, const int *stops, int length)
{
    struct faults faults = {0};
    struct plan *plan = plan_new(1, STOPS);
    plan_add_route(plan, 0);
    for (int i = 0; i < length; i++)
        plan_add_visit(plan, stops[i]);
    struct solution *solution = solution_check(problem, plan, &faults);
    plan_free(plan);
    return solution;
}

/* Of the first `length` stops in order. `choice` has a window for each, as digits in base 3.
 * INFINITY if one is missed. */
static double finish_with(struct problem *problem, int length, int choice, double time)
{
    for (int i = 0; i < length; i++, choice /= 3) {
        const struct stop *stop = &problem->stops[i];
        struct window window = stop->window_count ? stop->windows[choice % 3 % stop->window_count]
                                                  : (struct window){0, INFINITY};
        time = fmax(time + *street_cell(problem, i, i + 1), window.earliest);
        if (time > window.latest)
            return INFINITY;
        time += stop->service;
    }
    return time + (problem->vehicles->end == END_OPEN ? 0 : *street_cell(problem, length, 0));
}

/* The earliest finish that keeps every rule, with the latest departure for it. */
static struct window best_schedule(struct problem *problem, int length)
{
    const struct vehicle *van = problem->vehicles;
    struct window best = {0, INFINITY};
    for (int departure = (int)van->shift.earliest; departure < HORIZON; departure++)
        for (int choice = 0; choice < (int)pow(3, length); choice++) {
            double finish = finish_with(problem, length, choice, departure);
            if (finish <= fmin(best.latest, van->shift.latest) &&
                finish - departure <= van->max_duration)
                best = (struct window){departure, finish};
        }
    return best;
}

TEST(a_route_takes_later_windows_exactly_when_they_keep_max_duration)
{
    struct random random = random_from_seed(1, 0);
    int put_off = 0;
    for (int round = 0; round < 3000; round++) {
        struct problem *problem = random_day(&random);
        int length = 2 + round % (STOPS - 1);
        struct window best = best_schedule(problem, length);
        struct solution *solution = check_route(problem, (int[]){0, 1, 2, 3}, length);
        ck_assert_int_eq(solution->violation_count == 0, best.latest < INFINITY);
        if (solution->violation_count == 0) {
            ck_assert_double_eq(solution->routes->departure, best.earliest);
            ck_assert_double_eq(solution->routes->arrival, best.latest);
            ck_assert_double_eq(solution->duration, best.latest - best.earliest);
            problem->vehicles->max_duration = INFINITY;
            put_off += best_schedule(problem, length).latest < best.latest;
        }
        solution_free(solution);
        problem_free(problem);
    }
    ck_assert_int_gt(put_off, 20);
}

static bool is_sound(const struct problem *problem, const int *stops, int length)
{
    struct solution *solution = check_route(problem, stops, length);
    bool sound = solution->violation_count == 0;
    solution_free(solution);
    return sound;
}

/* Whether some sound route that begins with these stops visits the last stop of the problem. */
// NOLINTNEXTLINE(misc-no-recursion): the depth is STOPS
static bool can_be_served(const struct problem *problem, int *stops, int length, unsigned visited)
{
    if (visited >> (STOPS - 1) && is_sound(problem, stops, length))
        return true;
    for (int stop = 0; stop < STOPS; stop++) {
        if (visited >> stop & 1)
            continue;
        stops[length] = stop;
        if (can_be_served(problem, stops, length + 1, visited | 1U << stop))
            return true;
    }
    return false;
}

/* Whether roads join the last stop and the depot, by Warshall's algorithm. */
static bool is_connected(struct problem *problem)
{
    bool leads[STOPS + 1][STOPS + 1];
    for (int from = 0; from <= STOPS; from++)
        for (int to = 0; to <= STOPS; to++)
            leads[from][to] = isfinite(*street_cell(problem, from, to));
    for (int via = 1; via <= STOPS; via++)
        for (int from = 0; from <= STOPS; from++)
            for (int to = 0; to <= STOPS; to++)
                leads[from][to] |= leads[from][via] && leads[via][to];
    return leads[0][STOPS] && (problem->vehicles->end == END_OPEN || leads[STOPS][0]);
}

/* For the last stop, of a plan with the first two. */
static void expect_true_reason(struct problem *problem, const struct unassigned *entry)
{
    int stops[STOPS];
    bool fits = is_sound(problem, (int[]){3, 0, 1}, 3) || is_sound(problem, (int[]){0, 3, 1}, 3) ||
                is_sound(problem, (int[]){0, 1, 3}, 3);
    bool idle = problem->vehicles->count > 1;
    bool alone = idle && is_sound(problem, (int[]){3}, 1);
    ck_assert_int_eq(entry->reason == REASON_UNREACHABLE, !is_connected(problem));
    ck_assert_int_eq(strstr(entry->detail, "is idle") != NULL, alone);
    ck_assert_int_eq(strstr(entry->detail, "its stop number") != NULL, fits && !alone);
    if (entry->reason == REASON_FLEET_FULL)
        ck_assert(!idle && !fits);
    else if (entry->reason != REASON_NOT_PLACED)
        ck_assert(!can_be_served(problem, stops, 0, 0));
}

TEST(every_reason_is_true)
{
    struct random random = random_from_seed(2, 0);
    int given[REASON_NOT_PLACED + 1] = {0};
    for (int round = 0; round < 8000; round++) {
        struct problem *problem = random_day(&random);
        for (int left = random_below(&random, 16); left > 0; left--)
            problem->travel.distances[random_below(&random, (STOPS + 1) * (STOPS + 1))] =
                random_below(&random, 4) ? INFINITY : 40;
        problem->stops[3].pickup[0] = UNITS(random_below(&random, 11));
        problem->vehicles->count = 1 + random_below(&random, 2);
        problem->vehicles->max_distance = 5 + random_below(&random, 30);
        struct solution *solution = check_route(problem, (int[]){0, 1}, 2);
        if (solution->violation_count == 0) {
            expect_true_reason(problem, &solution->unassigned[1]);
            given[solution->unassigned[1].reason]++;
        }
        solution_free(solution);
        problem_free(problem);
    }
    ck_assert(given[REASON_UNREACHABLE] && given[REASON_FLEET_FULL] && given[REASON_TIME_WINDOW] &&
              given[REASON_ROUTE_LIMIT] && given[REASON_NOT_PLACED]);
}
