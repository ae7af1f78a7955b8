/* Tries every order of every set of stops on every kind of vehicle, and then every way to share the
 * sets out. The checker judges each route; nothing from solver/ is used. */
#include "brute_force.h"

#include <math.h>

#include "unit.h"

#define SETS (1 << BRUTE_FORCE_MAX_STOPS)

struct trial {
    const struct problem *problem;
    int vehicle;
    int stops[BRUTE_FORCE_MAX_STOPS];
    double cheapest[SETS]; /* for one route through each set */
};

/* The route is checked as the whole plan of a problem that has no other stops, and no locks. */
static struct solution *check_route(const struct trial *trial, int length)
{
    struct stop stops[BRUTE_FORCE_MAX_STOPS];
    int visits[BRUTE_FORCE_MAX_STOPS];
    for (int i = 0; i < length; i++) {
        stops[i] = trial->problem->stops[trial->stops[i]];
        visits[i] = i;
    }
    struct problem part = *trial->problem;
    part.stops = stops;
    part.stop_count = length;
    part.routes = NULL;
    struct plan_route route = {.vehicle = trial->vehicle, .length = length};
    struct plan plan = {
        .route_count = 1, .visit_count = length, .routes = &route, .visits = visits};
    struct faults faults = {0};
    return solution_check(&part, &plan, &faults);
}

/* Whether the route breaks a rule that no further stop can mend. */
static bool is_dead_end(const struct solution *solution)
{
    for (int i = 0; i < solution->violation_count; i++) {
        enum violation_kind kind = solution->violations[i].kind;
        if (kind == VIOLATION_CAPACITY || kind == VIOLATION_SKILLS || kind == VIOLATION_MAX_STOPS ||
            kind == VIOLATION_TIME_WINDOW)
            return true;
    }
    return false;
}

/* Spares the checker most of the routes that it would refuse. */
static bool is_overloaded(const struct trial *trial, int length)
{
    int64_t load = 0;
    for (int i = 0; i < length; i++)
        load += trial->problem->stops[trial->stops[i]].demand[0];
    return load > trial->problem->vehicles[trial->vehicle].capacity[0];
}

static void extend(struct trial *trial, int set, int length)
{
    if (is_overloaded(trial, length))
        return;
    if (length > 0) {
        struct solution *solution = check_route(trial, length);
        if (solution->violation_count == 0)
            trial->cheapest[set] = fmin(trial->cheapest[set], solution->cost);
        bool ends_here = is_dead_end(solution);
        solution_free(solution);
        if (ends_here)
            return;
    }
    for (int stop = 0; stop < trial->problem->stop_count; stop++)
        if (!(set >> stop & 1)) {
            trial->stops[length] = stop;
            extend(trial, set | 1 << stop, length + 1);
        }
}

/* `best` holds the least cost of serving each set; this adds vehicles of one kind to the fleet. If
 * `head` has locked stops, it is one vehicle that must begin with them. */
static void add_vehicles(const struct problem *problem, struct plan_route head, int count,
                         double *best)
{
    struct trial trial = {.problem = problem, .vehicle = head.vehicle};
    for (int set = 0; set < SETS; set++)
        trial.cheapest[set] = INFINITY;
    int locked = 0;
    for (int i = 0; i < head.locked; i++) {
        trial.stops[i] = problem->routes->visits[head.first + i];
        locked |= 1 << trial.stops[i];
    }
    extend(&trial, locked, head.locked);
    for (int i = 0; i < count && i < problem->stop_count; i++)
        for (int set = (1 << problem->stop_count) - 1; set >= 0; set--) {
            if (locked)
                best[set] = INFINITY;
            for (int part = set; part > 0; part = (part - 1) & set)
                best[set] = fmin(best[set], best[set ^ part] + trial.cheapest[part]);
        }
}

static void add_fleet(const struct problem *problem, int vehicle, double *best)
{
    int count = problem->vehicles[vehicle].count;
    for (int i = 0; problem->routes && i < problem->routes->route_count; i++) {
        struct plan_route route = problem->routes->routes[i];
        if (route.vehicle == vehicle && route.locked > 0) {
            add_vehicles(problem, route, 1, best);
            count--;
        }
    }
    add_vehicles(problem, (struct plan_route){.vehicle = vehicle}, count, best);
}

static int worth_of(const struct problem *problem, int set)
{
    int worth = 0;
    for (int stop = 0; stop < problem->stop_count; stop++)
        worth += set >> stop & 1 ? 1 + problem->stop_count * problem->stops[stop].priority : 0;
    return worth;
}

void assert_optimal(const struct problem *problem, const struct solution *solution)
{
    double best[SETS] = {0};
    for (int set = 1; set < SETS; set++)
        best[set] = INFINITY;
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++)
        add_fleet(problem, vehicle, best);
    int chosen = 0;
    for (int set = 1; set < 1 << problem->stop_count; set++) {
        int gain = isinf(best[set]) ? -1 : worth_of(problem, set) - worth_of(problem, chosen);
        if (gain > 0 || (gain == 0 && best[set] < best[chosen]))
            chosen = set;
    }
    int served = (1 << problem->stop_count) - 1;
    for (int i = 0; i < solution->unassigned_count; i++)
        served &= ~(1 << solution->unassigned[i].stop);
    ck_assert_int_eq(worth_of(problem, served), worth_of(problem, chosen));
    ck_assert_double_eq_tol(solution->cost, best[chosen], 1e-9 * (1 + best[chosen]));
}
