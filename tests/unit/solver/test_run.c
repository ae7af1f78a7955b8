/* Budgets, repeatability and what an observer is told. */
#include <math.h>

#include "random_problem.h"
#include "unit.h"

TESTS_MAY_SHARE_A_PROCESS

struct watch {
    atomic_bool cancel;
    int cancel_at_sample;
    int starts;
    int samples;
    int solutions;
    struct sample last;
};

static void on_start(void *context, const struct parameters *used)
{
    ((struct watch *)context)->starts++;
    ck_assert(used->has[PARAMETER_SEED] && used->value[PARAMETER_TEMPERATURE] > 0);
}

static void on_sample(void *context, const struct sample *sample)
{
    struct watch *watch = context;
    ck_assert(sample->steps >= watch->last.steps && sample->fraction >= watch->last.fraction);
    ck_assert(watch->samples == 0 || sample->best_cost <= watch->last.best_cost);
    ck_assert(sample->acceptance >= 0 && sample->acceptance <= 1);
    ck_assert(sample->overlap >= 0 && sample->overlap <= 1 && sample->gamma > 0);
    watch->last = *sample;
    if (++watch->samples == watch->cancel_at_sample)
        watch->cancel = true;
}

static void keep_sample(void *context, const struct sample *sample)
{
    ((struct watch *)context)->last = *sample;
}

static void on_solution(void *context, const struct solution *solution)
{
    ((struct watch *)context)->solutions++;
    ck_assert_int_eq(solution->violation_count, 0);
}

/* The cost of a plan for `stops` stops, which must serve them all. */
static double watched_cost(int stops, struct parameters *parameters, struct watch *watch)
{
    struct random random = random_from_seed(1, 30);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, stops, 50);
    struct observer observer = {watch,    0,         {.steps = 0}, &watch->cancel,
                                on_start, on_sample, on_solution};
    struct faults faults = {0};
    struct solution *solution = solver_run(problem, parameters, &observer, &faults);
    ck_assert_msg(solution, "%s", faults.list[0].detail);
    ck_assert_int_eq(solution->unassigned_count, 0);
    double cost = solution->cost;
    solution_free(solution);
    problem_free(problem);
    return cost;
}

static void give(struct parameters *parameters, enum parameter which, double value)
{
    struct faults faults = {0};
    ck_assert(parameters_set(parameters, which, value, &faults));
}

TEST(an_observer_sees_the_run_from_start_to_end)
{
    struct parameters parameters = steps_and_seed(20001, 1);
    give(&parameters, PARAMETER_REPLICAS, 5);
    struct watch watch = {0};
    double cost = watched_cost(100, &parameters, &watch);
    ck_assert_int_eq(watch.starts, 1);
    ck_assert_int_ge(watch.solutions, 2);
    ck_assert_int_ge(watch.samples, 100);
    ck_assert_int_eq(watch.last.steps, 20001);
    ck_assert_double_eq(watch.last.fraction, 1);
    ck_assert_double_eq_tol(watch.last.best_cost, cost, 1e-6);
}

TEST(the_reported_parameters_repeat_the_run_and_another_seed_does_not)
{
    struct parameters parameters = steps_and_seed(3000, 1);
    double cost = watched_cost(300, &parameters, &(struct watch){0});
    ck_assert(!parameters.has[PARAMETER_TIME_LIMIT]);
    ck_assert_double_eq(watched_cost(300, &parameters, &(struct watch){0}), cost);
    give(&parameters, PARAMETER_SEED, 2);
    ck_assert_double_ne(watched_cost(300, &parameters, &(struct watch){0}), cost);
}

TEST_LOOP(each_parameter_bears_on_the_search, 5)
{
    struct parameters parameters = steps_and_seed(1000, 1);
    give(&parameters, PARAMETER_REPLICAS, 4);
    double cost = watched_cost(300, &parameters, &(struct watch){0});
    if (_i < 3) {
        enum parameter which = PARAMETER_REPLICAS + _i;
        give(&parameters, which, parameters.value[which] / 4);
    } else if (_i == 3) {
        give(&parameters, PARAMETER_GAMMA_STEP, 0);
    } else {
        parameters.operators = 1U << OPERATOR_TWO_OPT_STAR;
    }
    ck_assert_double_ne(watched_cost(300, &parameters, &(struct watch){0}), cost);
}

TEST(a_run_ends_at_its_target)
{
    struct parameters parameters = steps_and_seed(1, 1);
    double target = 0.98 * watched_cost(100, &parameters, &(struct watch){0});
    parameters = steps_and_seed(200000, 1);
    give(&parameters, PARAMETER_TARGET_COST, target);
    struct watch watch = {0};
    ck_assert_double_le(watched_cost(100, &parameters, &watch), target);
    ck_assert_int_lt(watch.last.steps, 200000);
}

TEST(a_cancelled_run_keeps_its_best_plan)
{
    struct parameters parameters = steps_and_seed(2000000000, 1);
    struct watch watch = {.cancel_at_sample = 2};
    double cost = watched_cost(100, &parameters, &watch);
    ck_assert_double_eq_tol(watch.last.best_cost, cost, 1e-6);
    ck_assert_double_lt(watch.last.fraction, 1);
}

TEST_LOOP(a_run_with_no_time_at_all_still_serves_every_stop, 2)
{
    struct parameters parameters = {0};
    give(&parameters, PARAMETER_TIME_LIMIT, _i ? 1e-6 : 1000);
    struct watch watch = {.cancel = !_i};
    ck_assert_double_gt(watched_cost(5000, &parameters, &watch), 0);
    ck_assert_int_eq(watch.last.steps, 0);
}

TEST(without_a_limit_the_size_picks_one)
{
    struct parameters parameters = {0};
    watched_cost(10, &parameters, &(struct watch){0});
    ck_assert(parameters.has[PARAMETER_TIME_LIMIT] && parameters.has[PARAMETER_SEED]);
    ck_assert_double_lt(parameters.value[PARAMETER_TIME_LIMIT], 0.1);
}

TEST(without_a_limit_a_day_that_leaves_stops_out_gets_more_steps)
{
    struct random random = random_from_seed(1, 32);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, 20, 20);
    problem->vehicles[0].count = 3;
    struct parameters parameters = {0};
    struct watch watch = {0};
    struct observer observer = {.context = &watch, .on_sample = keep_sample};
    struct faults faults = {0};
    struct solution *solution = solver_run(problem, &parameters, &observer, &faults);
    ck_assert(solution && solution->unassigned_count > 0);
    ck_assert_double_ge((double)watch.last.steps * parameters.value[PARAMETER_REPLICAS], 240000);
    solution_free(solution);
    problem_free(problem);
}

TEST(the_shortest_run_leaves_out_no_stop_that_fits)
{
    for (int seed = 1; seed <= 100; seed++) {
        struct random random = random_from_seed((uint64_t)seed, 33);
        struct problem *problem = random_problem(&random, TERRAIN_PLANE, 60, 25);
        problem->vehicles[0].count = 8;
        struct solution *solution = solved(problem, steps_and_seed(1 + seed % 20, seed));
        ck_assert_int_gt(solution->unassigned_count, 0);
        for (int i = 0; i < solution->unassigned_count; i++)
            ck_assert_msg(solution->unassigned[i].reason == REASON_FLEET_FULL, "seed %d: %s", seed,
                          solution->unassigned[i].detail);
        solution_free(solution);
        problem_free(problem);
    }
}

TEST(a_field_that_would_reach_zero_is_refused)
{
    struct random random = random_from_seed(1, 31);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, 5, 50);
    struct parameters parameters = steps_and_seed(1000, 1);
    give(&parameters, PARAMETER_GAMMA, 1);
    give(&parameters, PARAMETER_GAMMA_STEP, 0.001);
    struct faults faults = {0};
    ck_assert(!solver_accepts(problem, &parameters, &faults));
    ck_assert_str_eq(faults.list[0].pointer, "/parameters/gamma_step");
    problem_free(problem);
}
