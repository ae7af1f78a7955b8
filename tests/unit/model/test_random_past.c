/* Random days that have gone wrong in every way that time can. */
#include <math.h>
#include <string.h>

#include "base/random.h"
#include "judge.h"
#include "model/locks.h"
#include "street.h"
#include "unit.h"

#define STOPS 8

static bool one_in(struct random *random, int count)
{
    return random_below(random, count) == 0;
}

static double up_to(struct random *random, double most)
{
    return most * random_unit(random);
}

static void add_stop_fields(struct problem *problem, struct random *random, int index)
{
    struct stop *stop = &problem->stops[index];
    stop->place.location.x = up_to(random, 30);
    stop->service = up_to(random, 10);
    stop->setup = one_in(random, 3) ? 2 : 0;
    stop->release = stop->role == ROLE_STOP && one_in(random, 5) ? up_to(random, 100) : 0;
    for (int left = random_below(random, 4); left > 0; left--) {
        double from = up_to(random, 250);
        street_window(problem, index, from, from + up_to(random, 40));
    }
    stop->max_lateness = one_in(random, 2) ? up_to(random, 20) : 0;
    stop->cost_per_lateness = stop->max_lateness > 0 ? random_below(random, 3) : 0;
    stop->limits_ride = stop->role == ROLE_PICKUP && one_in(random, 2);
    stop->max_ride_time = up_to(random, 80);
}

static void add_vehicle_fields(struct problem *problem, struct random *random)
{
    struct vehicle *van = problem->vehicles;
    van->count = 1 + random_below(random, 2);
    van->reloads.allowed = true;
    van->end = one_in(random, 4) ? END_OPEN : 0;
    van->shift = (struct window){up_to(random, 30), 30 + up_to(random, 400)};
    van->max_duration = one_in(random, 2) ? up_to(random, 300) : INFINITY;
    van->max_travel_time = one_in(random, 3) ? up_to(random, 100) : INFINITY;
    if (one_in(random, 2))
        van->rest = (struct rest){5 + up_to(random, 40), 1 + up_to(random, 15)};
    for (int i = 0, count = random_below(random, 4); i < count; i++) {
        double from = 60 * i + up_to(random, 90);
        double duration = up_to(random, 20);
        street_break(problem, duration, from, from + up_to(random, 30))->always = one_in(random, 4);
    }
}

static struct problem *random_day(struct random *random, const char *route)
{
    struct problem *problem = street_new(STOPS);
    for (int pickup = 0; pickup < 6; pickup += 2)
        street_ship(problem, pickup, pickup + 1, 1);
    for (int i = 0; i < STOPS; i++)
        add_stop_fields(problem, random, i);
    add_vehicle_fields(problem, random);
    problem->has_now = true;
    problem->now = up_to(random, 200);
    struct plan_route *given =
        give_routes(problem, route, 1 + random_below(random, (int)strlen(route)));
    double departure = up_to(random, problem->now);
    given->departure = one_in(random, 2) ? departure : NAN;
    given->left_at = one_in(random, 2) ? departure + up_to(random, problem->now - departure) : NAN;
    return problem;
}

TEST_LOOP(the_past_is_never_refused_for_its_times_and_they_add_up, 4)
{
    static const char *const routes[] = {"024135", "60A27431", "0624", "20A647"};
    /* At 2962, the first limits that the last route is given are not enough. */
    for (int seed = 2800; seed < 3000; seed++) {
        struct random random = random_from_seed((uint64_t)seed, (uint64_t)_i);
        struct problem *problem = random_day(&random, routes[_i]);
        struct faults faults = {0};
        if (!locks_hold(problem, &faults))
            ck_abort_msg("seed %d: %s", seed, faults.list[0].detail);
        struct solution *solution = solution_check(problem, problem->routes, &faults);
        double time = solution->routes->departure;
        for (int at = 0; at < solution->routes->length; at++) {
            const struct solution_visit *visit = &solution->visits[at];
            double work = visit->setup + visit->service;
            if (visit->arrival < time || visit->waiting < 0 ||
                fabs(visit->arrival + visit->waiting + work - visit->departure) > 1e-6)
                ck_abort_msg("seed %d, visit %d", seed, at);
            time = visit->departure;
        }
        for (int i = 0; i < solution->violation_count; i++)
            if (solution->violations[i].kind == VIOLATION_NOW ||
                solution->violations[i].kind == VIOLATION_RELEASE ||
                solution->violations[i].kind == VIOLATION_REST ||
                strstr(solution->violations[i].detail, "timetable"))
                ck_abort_msg("seed %d: %s", seed, solution->violations[i].detail);
        solution_free(solution);
        problem_free(problem);
    }
}
