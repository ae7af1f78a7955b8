/* Each fleet has a cost for each set of stops: at first a lower bound, and once the set has been
 * put in order, the true one. The best assignment under these costs bounds every plan, so it is
 * optimal when its own routes cost what it took them to. A few rounds of ordering just those routes
 * settle most problems. After them, every set that could be in a better plan is ordered. */
#include "solver/exact/exact.h"

#include <stdlib.h>

#include "solver/exact/assignment.h"
#include "solver/exact/enumeration.h"
#include "solver/exact/ordering.h"

#define LAZY_ROUNDS 4
#define WORK_PER_BOUND 60
/* Fleets or stages, times sets: about 20 MB, or 1,024 different vehicles for 10 stops. */
#define MAX_TABLE_SIZE (1 << 20)

struct exact {
    const struct instance *instance;
    stop_set all;
    struct budget budget;
    struct bounds bounds;
    struct ordering ordering;
    struct assignment assignment;
    double *costs;        /* for each fleet and set; INFINITY if it is in no better plan */
    struct order *orders; /* likewise; empty while the cost is a bound */
    struct score score;   /* of the best plan known, by assignment_weight */
    bool improved;
    struct spins plan; /* if it is */
};

static size_t entry_of(const struct exact *exact, int fleet, stop_set set)
{
    return (size_t)fleet << exact->instance->stop_count | set;
}

static struct score score_of_best(const struct replica *replica)
{
    const struct instance *instance = replica->instance;
    stop_set left_out = set_of_all(instance->stop_count);
    for (int slot = 0; slot < replica->best.route_count; slot++) {
        int stops[EXACT_MAX_STOPS];
        for (int i = spins_read(&replica->best, instance, slot, stops); i > 0; i--)
            left_out ^= set_of(stops[i - 1]);
    }
    return (struct score){assignment_weight(instance, left_out), replica->best_score.cost};
}

static bool exact_init(struct exact *exact, const struct replica *replica, const struct run *run)
{
    const struct instance *instance = replica->instance;
    size_t entries = (size_t)instance->fleet_count << instance->stop_count;
    *exact = (struct exact){
        .instance = instance,
        .all = set_of_all(instance->stop_count),
        .budget = {.run = run},
        .costs = calloc(entries, sizeof *exact->costs),
        .orders = calloc(entries, sizeof *exact->orders),
        .score = score_of_best(replica),
    };
    return exact->costs && exact->orders && spins_init(&exact->plan, instance) &&
           bounds_init(&exact->bounds, instance, &exact->budget) &&
           ordering_init(&exact->ordering, &exact->bounds) &&
           assignment_init(&exact->assignment, instance, &exact->budget);
}

static void exact_free(struct exact *exact)
{
    assignment_free(&exact->assignment);
    ordering_free(&exact->ordering);
    bounds_free(&exact->bounds);
    spins_free(&exact->plan);
    free(exact->orders);
    free(exact->costs);
}

/* False if the budget ran out. */
static bool bound_all_sets(struct exact *exact)
{
    for (int fleet = 0; fleet < exact->instance->fleet_count; fleet++) {
        if (!budget_spend(&exact->budget, (int64_t)WORK_PER_BOUND * exact->all))
            return false;
        bounds_choose_fleet(&exact->bounds, fleet);
        bool has_vehicles = exact->instance->fleets[fleet].count > 0;
        for (stop_set set = 0; set <= exact->all; set++)
            exact->costs[entry_of(exact, fleet, set)] =
                has_vehicles ? bounds_of_set(&exact->bounds, set) : INFINITY;
    }
    return true;
}

/* A route through the set is in no better plan unless it costs less than this. */
static double cutoff_for(const struct exact *exact, stop_set set)
{
    struct score others = exact->assignment.best[exact->all ^ set];
    if (others.unserved != exact->score.unserved)
        return others.unserved < exact->score.unserved ? INFINITY : 0;
    return exact->score.cost - others.cost;
}

/* Replaces a bound by the true cost. */
static void order_set(struct exact *exact, int fleet, stop_set set)
{
    size_t entry = entry_of(exact, fleet, set);
    if (exact->orders[entry].length > 0)
        return;
    double cutoff = cutoff_for(exact, set);
    if (exact->costs[entry] >= cutoff || exact->budget.spent) {
        exact->costs[entry] = INFINITY;
        return;
    }
    bounds_choose_fleet(&exact->bounds, fleet);
    exact->costs[entry] = ordering_search(&exact->ordering, set, cutoff, &exact->orders[entry]);
}

/* Orders the assignment's routes, and keeps those that are feasible if they make a better plan. */
static void try_assignment(struct exact *exact)
{
    const struct assignment *assignment = &exact->assignment;
    struct assigned_route routes[EXACT_MAX_STOPS];
    int count = 0;
    stop_set left_out = exact->all;
    double cost = 0;
    for (int i = 0; i < assignment->route_count; i++) {
        struct assigned_route route = assignment->routes[i];
        order_set(exact, route.fleet, route.set);
        double route_cost = exact->costs[entry_of(exact, route.fleet, route.set)];
        if (route_cost < INFINITY) {
            routes[count++] = route;
            left_out ^= route.set;
            cost += route_cost;
        }
    }
    struct score score = {assignment_weight(exact->instance, left_out), cost};
    if (!score_is_better(score, exact->score))
        return;
    exact->score = score;
    exact->improved = true;
    exact->plan.route_count = 0;
    for (int i = 0; i < count; i++) {
        const struct order *order = &exact->orders[entry_of(exact, routes[i].fleet, routes[i].set)];
        spins_write(&exact->plan, i, ordering_measure(&exact->ordering, routes[i].fleet, order));
    }
}

static bool may_improve(const struct exact *exact)
{
    return score_is_better(exact->assignment.best[exact->all], exact->score);
}

/* Returns whether the best plan known is then optimal. */
static bool search(struct exact *exact)
{
    if (!bound_all_sets(exact))
        return false;
    for (int round = 0; round < LAZY_ROUNDS && !exact->budget.spent; round++) {
        assignment_solve(&exact->assignment, exact->costs);
        if (may_improve(exact))
            try_assignment(exact);
        if (!may_improve(exact))
            return true;
    }
    for (int fleet = 0; fleet < exact->instance->fleet_count; fleet++)
        for (stop_set set = 1; set <= exact->all; set++)
            order_set(exact, fleet, set);
    bool is_complete = !exact->budget.spent;
    if (!is_complete && run_must_end(exact->budget.run))
        return false;
    assignment_solve(&exact->assignment, exact->costs);
    try_assignment(exact);
    return is_complete;
}

static bool is_small_enough(const struct instance *instance)
{
    return instance->stop_count <= EXACT_MAX_STOPS &&
           instance->fleet_count <= MAX_TABLE_SIZE >> instance->stop_count &&
           assignment_stage_count(instance) <= MAX_TABLE_SIZE >> instance->stop_count;
}

bool exact_improve(struct replica *replica, const struct run *run, bool *proved)
{
    *proved = replica->instance->stop_count == 0;
    if (!*proved && enumeration_is_needed(replica->instance))
        return enumeration_improve(replica, run, proved);
    if (*proved || !is_small_enough(replica->instance))
        return true;
    struct exact exact;
    bool done = exact_init(&exact, replica, run);
    *proved = done && search(&exact);
    if (exact.improved)
        replica_load(replica, &exact.plan);
    exact_free(&exact);
    return done;
}
