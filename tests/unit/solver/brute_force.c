/* Tries every order of every set of stops on every kind of vehicle, and then every way to share the
 * sets out. It uses nothing from solver/. */
#include "brute_force.h"

#include <math.h>

#include "model/leg.h"
#include "unit.h"

#define SETS (1 << BRUTE_FORCE_MAX_STOPS)

struct trial {
    const struct problem *problem;
    int vehicle;
    int stops[BRUTE_FORCE_MAX_STOPS];
    double cheapest[SETS]; /* for one route through each set */
};

static double route_cost(const struct trial *trial, int length)
{
    const struct problem *problem = trial->problem;
    const struct place *at = problem->depots;
    double cost = 0;
    int64_t load = 0;
    for (int i = 0; i < length; i++) {
        const struct stop *stop = &problem->stops[trial->stops[i]];
        cost += leg_between(&problem->travel, at, &stop->place).distance;
        load += stop->demand[0];
        at = &stop->place;
    }
    cost += leg_between(&problem->travel, at, problem->depots).distance;
    return load <= problem->vehicles[trial->vehicle].capacity[0] ? cost : INFINITY;
}

static void extend(struct trial *trial, int set, int length)
{
    if (length > 0)
        trial->cheapest[set] = fmin(trial->cheapest[set], route_cost(trial, length));
    for (int stop = 0; stop < trial->problem->stop_count; stop++)
        if (!(set >> stop & 1)) {
            trial->stops[length] = stop;
            extend(trial, set | 1 << stop, length + 1);
        }
}

/* `best` holds the least cost of serving each set; this adds one kind of vehicle to the fleet. */
static void add_vehicles(const struct problem *problem, int vehicle, double *best)
{
    struct trial trial = {.problem = problem, .vehicle = vehicle};
    for (int set = 0; set < SETS; set++)
        trial.cheapest[set] = INFINITY;
    extend(&trial, 0, 0);
    for (int i = 0; i < problem->vehicles[vehicle].count && i < problem->stop_count; i++)
        for (int set = (1 << problem->stop_count) - 1; set > 0; set--)
            for (int part = set; part > 0; part = (part - 1) & set)
                best[set] = fmin(best[set], best[set ^ part] + trial.cheapest[part]);
}

static int worth_of(int set)
{
    return __builtin_popcount((unsigned)set);
}

void assert_optimal(const struct problem *problem, const struct solution *solution)
{
    double best[SETS] = {0};
    for (int set = 1; set < SETS; set++)
        best[set] = INFINITY;
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++)
        add_vehicles(problem, vehicle, best);
    int chosen = 0;
    for (int set = 1; set < SETS; set++) {
        int gain = isinf(best[set]) ? -1 : worth_of(set) - worth_of(chosen);
        if (gain > 0 || (gain == 0 && best[set] < best[chosen]))
            chosen = set;
    }
    int served = (1 << problem->stop_count) - 1;
    for (int i = 0; i < solution->unassigned_count; i++)
        served &= ~(1 << solution->unassigned[i].stop);
    ck_assert_int_eq(worth_of(served), worth_of(chosen));
    ck_assert_double_eq_tol(solution->cost, best[chosen], 1e-9 * (1 + best[chosen]));
}
