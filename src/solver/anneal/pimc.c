/* The default annealer: the paper's ring of replicas, energy and acceptance rule, with stronger
 * moves and a schedule that scales itself. docs/solver.md explains the choices. */
#include "solver/anneal/pimc.h"

#include "model/locks.h"
#include "solver/anneal/ring.h"
#include "solver/anneal/route_removal.h"
#include "solver/exact/exact.h"
#include "solver/instance/reduce.h"

/* The share of the budget for finding a plan that serves every stop. */
#define SERVE_ALL_FRACTION 0.5
/* It gives up from HOPELESS_FRACTION on if, at this penalty, the excess is worth so many stops. */
#define HOPELESS_PENALTY 300
#define HOPELESS_STOPS 8
#define HOPELESS_FRACTION 0.1
/* Where fewer vehicles come first: the share of the budget for removing routes, and for one route.
 */
#define REMOVAL_FRACTION 0.6
#define REMOVAL_IN_VAIN_FRACTION 0.35
#define REMOVAL_STEPS 32
#define EXCHANGE_SWEEPS 16
#define RECOMBINATIONS 8
#define RECOMBINATION_WORK_PER_MOVE 60
/* A build may set this to 0, to measure what the replicas gain by sharing routes. */
#ifndef QVRP_SHARING
#define QVRP_SHARING 1
#endif

struct annealer {
    struct run *run;
    struct reduction reduction;
    struct instance instance;
    struct schedule schedule;
    struct ring ring;
    struct conditions conditions;
    struct score offered;
    bool selective;
    bool fewest_routes_first;
    bool proved;         /* the first plan is the optimum */
    double restarted_at; /* the fraction of the budget */
    int recombined_round;
    int64_t recombined_steps;
};

bool pimc_accepts(const struct problem *problem, const struct parameters *parameters,
                  struct faults *faults)
{
    if (parameters->has[PARAMETER_REPLICAS] &&
        parameters->value[PARAMETER_REPLICAS] * problem->stop_count > MAX_REPLICA_STOPS)
        return faults_add(faults, FAULT_INVALID, "/parameters/replicas",
                          "would take too much memory: %d stops allow at most %.0f replicas",
                          problem->stop_count,
                          fmax(1, floor(MAX_REPLICA_STOPS / problem->stop_count)));
    return locks_hold(problem, faults);
}

void pimc_set_defaults(const struct problem *problem, struct parameters *parameters)
{
    if (!parameters->has[PARAMETER_TIME_LIMIT] && !parameters->has[PARAMETER_MAX_STEPS]) {
        parameters->has[PARAMETER_TIME_LIMIT] = true;
        parameters->value[PARAMETER_TIME_LIMIT] = schedule_default_seconds(problem->stop_count);
    }
    if (!parameters->operators)
        parameters->operators =
            1U << OPERATOR_RUIN_RECREATE | 1U << OPERATOR_TWO_OPT | 1U << OPERATOR_TWO_OPT_STAR;
}

static bool offer_best(struct annealer *annealer)
{
    const struct replica *leader = ring_leader(&annealer->ring);
    if (annealer->run->best && !score_is_better(leader->best_score, annealer->offered))
        return true;
    annealer->offered = leader->best_score;
    return run_offer(annealer->run, spins_to_plan(&leader->best, &annealer->instance),
                     leader->best_score.cost);
}

static void take_sample(struct annealer *annealer)
{
    struct sample sample = ring_sample(&annealer->ring);
    sample.gamma = annealer->conditions.gamma;
    run_sample(annealer->run, sample);
}

static bool is_hopeless(const struct replica *replica)
{
    double excess = 0;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        for (int slot = 0;
             replica->penalties.of[kind] > HOPELESS_PENALTY && slot < replica->slot_count; slot++)
            excess += replica->routes[slot].excess[kind];
    return !replica->instance->metric.missing_roads &&
           excess > HOPELESS_STOPS * replica->route_costs / replica->instance->stop_count;
}

/* The search first insists on serving every stop, and breaks rules at a penalty to get there. If
 * that fails it turns selective: the rules hold, and stops stay out. */
static void choose_regime(struct annealer *annealer, double fraction)
{
    bool selective =
        ring_leader(&annealer->ring)->best_score.unserved > 0 &&
        (annealer->selective || annealer->instance.overbooked || fraction >= SERVE_ALL_FRACTION ||
         (fraction >= HOPELESS_FRACTION && is_hopeless(&annealer->ring.members[0].replica)));
    if (selective == annealer->selective && annealer->ring.sweeps > 0)
        return;
    annealer->selective = selective;
    if (selective && annealer->ring.sweeps > 0)
        annealer->restarted_at = fraction;
    ring_restart(&annealer->ring, selective || annealer->fewest_routes_first
                                      ? penalties_forbidding()
                                      : penalties_adaptive(annealer->schedule.least_penalty));
}

static bool is_solved(const struct annealer *annealer)
{
    struct score best = ring_leader(&annealer->ring)->best_score;
    return best.unserved == 0 && (best.cost <= annealer->run->target_cost * (1 + 1e-12) ||
                                  annealer->instance.stop_count == 0);
}

/* Replicas that wander apart find different good routes, which recombination then puts together.
 * Exchange makes them alike, so it waits for the end. */
static void share_routes(struct annealer *annealer, double progress)
{
    struct ring *ring = &annealer->ring;
    int64_t steps = annealer->run->steps;
    if (progress > 0.9 && ring->sweeps % EXCHANGE_SWEEPS == 0 &&
        annealer->instance.longest_route_cost == 0)
        ring_exchange(ring);
    if (!recombination_suits(&annealer->instance))
        return;
    ring_harvest(ring);
    int round = (int)((progress + 0.02) * RECOMBINATIONS);
    if (round != annealer->recombined_round) {
        int64_t moves = (steps - annealer->recombined_steps) * ring->size;
        ring_recombine(ring, annealer->run, RECOMBINATION_WORK_PER_MOVE * moves);
        annealer->recombined_round = round;
        annealer->recombined_steps = steps;
    }
}

/* Until its share of the budget is spent, or a part of that has passed with no route removed. */
static bool remove_routes(struct annealer *annealer)
{
    struct run *run = annealer->run;
    struct replica *replica = &annealer->ring.members[0].replica;
    struct route_removal removal;
    if (!route_removal_init(&removal, replica, &annealer->ring.workspaces[0].draft))
        return faults_no_memory(run->faults);
    bool done = true;
    double fraction = run_fraction(run);
    double succeeded_at = fraction;
    while (done && fraction < fmin(REMOVAL_FRACTION, succeeded_at + REMOVAL_IN_VAIN_FRACTION) &&
           !is_solved(annealer)) {
        int routes = removal.routes;
        if (!route_removal_sweep(&removal, run, REMOVAL_STEPS * annealer->schedule.replicas))
            break;
        run->steps += run->max_steps - run->steps < REMOVAL_STEPS ? run->max_steps - run->steps
                                                                  : REMOVAL_STEPS;
        fraction = run_fraction(run);
        succeeded_at = removal.routes < routes ? fraction : succeeded_at;
        done = !run_wants_plan(run) || offer_best(annealer);
        if (run_wants_sample(run))
            take_sample(annealer);
    }
    route_removal_free(&removal);
    annealer->restarted_at = fmin(fraction, REMOVAL_FRACTION);
    return done;
}

static bool anneal(struct annealer *annealer)
{
    struct run *run = annealer->run;
    struct ring *ring = &annealer->ring;
    const struct schedule *schedule = &annealer->schedule;
    double fraction;
    while ((fraction = run_fraction(run)) < 1 && !is_solved(annealer)) {
        if (run_wants_plan(run) && !offer_best(annealer))
            return false;
        choose_regime(annealer, fraction);
        double progress = (fraction - annealer->restarted_at) / (1 - annealer->restarted_at);
        annealer->conditions = schedule_at(schedule, progress, run->steps);
        if (ring_leader(ring)->best_score.unserved > 0)
            annealer->conditions.tolerance = 0;
        ring_shrink(ring, annealer->conditions.replicas);
        if (run_wants_sample(run))
            take_sample(annealer);

        int64_t steps_left = run->max_steps - run->steps;
        int steps = steps_left < schedule->sweep_steps ? (int)steps_left : schedule->sweep_steps;
        struct sweep sweep = {.run = run, .conditions = annealer->conditions};
        ring_sweep(ring, sweep, steps * schedule->replicas);
        run->steps += steps;
        if (QVRP_SHARING && ring->size > 1)
            share_routes(annealer, progress);
    }
    if (!run->cut_short)
        ring_fill_gaps(ring);
    return true;
}

bool pimc_solve(struct run *run)
{
    struct annealer annealer = {.run = run};
    bool done = reduction_init(&annealer.reduction, run->problem) &&
                instance_init(&annealer.instance, &annealer.reduction.problem) &&
                instance_find_neighbours(&annealer.instance, run);
    if (done) {
        annealer.schedule =
            schedule_plan(&annealer.instance, run->parameters,
                          run->problem->routes && !run->problem->resumed && run->steps == 0);
        annealer.conditions = schedule_at(&annealer.schedule, 0, 0);
        done = ring_init(&annealer.ring, &annealer.instance, &annealer.schedule, run) &&
               exact_improve(&annealer.ring.members[0].replica, run, &annealer.proved);
        if (done && run->least_steps > 0 && !annealer.proved)
            run->least_steps = schedule_least_steps(
                &annealer.schedule, ring_leader(&annealer.ring)->best_score.unserved > 0);
    }
    if (!done) {
        faults_no_memory(run->faults);
        goto cleanup;
    }
    run_begin_search(run);
    annealer.fewest_routes_first =
        !annealer.proved && route_removal_suits(&annealer.ring.members[0].replica);
    done = (!annealer.fewest_routes_first || remove_routes(&annealer)) && anneal(&annealer) &&
           offer_best(&annealer);
    if (done)
        take_sample(&annealer);
cleanup:
    ring_free(&annealer.ring);
    instance_free(&annealer.instance);
    reduction_free(&annealer.reduction);
    return done;
}
