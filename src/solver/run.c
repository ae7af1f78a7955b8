#include "solver/run.h"

#include <math.h>
#include <stddef.h>

#include "base/clock.h"

#define SAMPLES 500
#define MAX_SAMPLE_GAP_SECONDS 0.2
#define MIN_OFFER_GAP_SECONDS 0.05
/* About what it takes to check a plan and write it out; and with many kinds of vehicle, to finish
 * a first plan and explain what it leaves out. */
#define WRAP_UP_SECONDS_PER_STOP 4e-6
#define WRAP_UP_WITH_MANY_KINDS 7e-6
#define MANY_KINDS 32

static double given_or(const struct parameters *parameters, enum parameter which, double otherwise)
{
    return parameters->has[which] ? parameters->value[which] : otherwise;
}

void run_init(struct run *run, const struct problem *problem, struct parameters *parameters,
              const struct observer *observer, struct faults *faults)
{
    *run = (struct run){
        .problem = problem,
        .parameters = parameters,
        .observer = observer ? *observer : (struct observer){0},
        .faults = faults,
        .max_steps = (int64_t)given_or(parameters, PARAMETER_MAX_STEPS, 0x1p62),
        .target_cost = given_or(parameters, PARAMETER_TARGET_COST, -INFINITY),
    };
    run->steps = run->observer.resumed.steps;
    if (run->observer.started == 0)
        run->observer.started = clock_seconds();
    run->deadline =
        run->observer.started + given_or(parameters, PARAMETER_TIME_LIMIT, INFINITY) -
        (problem->vehicle_count < MANY_KINDS ? WRAP_UP_SECONDS_PER_STOP : WRAP_UP_WITH_MANY_KINDS) *
            problem->stop_count;
}

void run_begin_search(struct run *run)
{
    if (run->observer.on_start)
        run->observer.on_start(run->observer.context, run->parameters);
    run->search_began = clock_seconds();
}

static bool is_cancelled(const struct run *run)
{
    return run->observer.cancel && atomic_load_explicit(run->observer.cancel, memory_order_relaxed);
}

bool run_must_end(const struct run *run)
{
    return is_cancelled(run) ||
           (run->steps >= run->least_steps && clock_seconds() >= run->deadline);
}

static double fraction_spent(const struct run *run)
{
    double now = clock_seconds();
    double of_least =
        run->steps < run->least_steps ? (double)run->steps / (double)run->least_steps : 1;
    if (now >= run->deadline)
        return of_least;
    double before = run->observer.resumed.fraction;
    double of_time =
        before + (1 - before) * (now - run->search_began) / (run->deadline - run->search_began);
    double of_steps =
        run->parameters->has[PARAMETER_MAX_STEPS] ? (double)run->steps / (double)run->max_steps : 0;
    return fmin(fmax(of_time, of_steps), of_least);
}

double run_fraction(const struct run *run)
{
    return is_cancelled(run) ? 1 : fraction_spent(run);
}

bool run_wants_sample(const struct run *run)
{
    return run->observer.on_sample && (fraction_spent(run) >= run->next_sample_fraction ||
                                       clock_seconds() >= run->next_sample_time);
}

void run_sample(struct run *run, struct sample sample)
{
    double now = clock_seconds();
    sample.fraction = fraction_spent(run);
    sample.elapsed = now - run->observer.started;
    sample.steps = run->steps;
    run->next_sample_fraction = sample.fraction + 1.0 / SAMPLES;
    run->next_sample_time = now + MAX_SAMPLE_GAP_SECONDS;
    if (run->observer.on_sample)
        run->observer.on_sample(run->observer.context, &sample);
}

bool run_wants_plan(const struct run *run)
{
    return run->observer.on_solution && clock_seconds() >= run->next_offer_time;
}

static bool is_sound(const struct solution *solution, double cost, struct faults *faults)
{
    if (solution->violation_count > 0)
        return faults_add(faults, FAULT_INTERNAL, NULL, "the checker refused the solver's plan: %s",
                          solution->violations[0].detail);
    if (!(fabs(solution->cost - cost) <= 1e-6 * fmax(1, cost)))
        return faults_add(faults, FAULT_INTERNAL, NULL,
                          "the solver's plan costs %.15g by the checker, but %.15g by the solver",
                          solution->cost, cost);
    return true;
}

bool run_offer(struct run *run, struct plan *plan, double cost)
{
    if (!plan)
        return faults_no_memory(run->faults);
    double began = clock_seconds();
    plan->cut_short = run->cut_short;
    struct solution *solution = solution_check(run->problem, plan, run->faults);
    plan_free(plan);
    if (!solution || !is_sound(solution, cost, run->faults)) {
        solution_free(solution);
        return false;
    }
    solution_free(run->best);
    run->best = solution;
    if (run->observer.on_solution && !run_must_end(run))
        run->observer.on_solution(run->observer.context, solution);
    double now = clock_seconds();
    run->next_offer_time = now + fmax(MIN_OFFER_GAP_SECONDS, 50 * (now - began));
    return true;
}
