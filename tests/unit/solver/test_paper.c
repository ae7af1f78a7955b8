/* The paper's algorithms: their shortcuts against the paper's own definitions. */
#include <string.h>

#include "brute_force.h"
#include "random_problem.h"
#include "solver/anneal/coupling.h"
#include "solver/paper/experiment.h"
#include "solver/paper/qacvrp.h"
#include "unit.h"

/* Makes a change whatever it costs, and compares it with a recount. */
static void make_and_verify(struct experiment *ring, int z, const struct change *change)
{
    struct spin_matrix *spins = &ring->spins[z];
    const struct spin_matrix *before = &ring->spins[(z + 2) % 3];
    const struct spin_matrix *after = &ring->spins[(z + 1) % 3];
    struct tour *tour = &ring->tours[z];
    int64_t products = spin_products(before, spins, after);
    struct edges cut;
    struct edges joined;
    change_list_edges(change, tour, &cut, &joined);
    int kinetic = spin_matrix_rewire(before, spins, after, &cut, &joined);
    ck_assert_int_eq(spin_matrix_rewire(before, spins, after, &joined, &cut), -kinetic);
    spin_matrix_rewire(before, spins, after, &cut, &joined);
    change_apply(change, tour, &ring->instance, ring->scratch);

    struct spin_matrix fresh;
    ck_assert(spin_matrix_init(&fresh, &ring->instance, tour));
    ck_assert_int_eq(spin_products(before, &fresh, after) - products, kinetic);
    ck_assert_mem_eq(fresh.words, spins->words, spin_matrix_bytes(ring->instance.stop_count));
    spin_matrix_free(&fresh);

    struct plan *plan = tour_to_plan(tour, &ring->instance);
    struct solution *solution = solution_check(ring->run->problem, plan, ring->run->faults);
    ck_assert_int_eq(solution->violation_count + solution->unassigned_count, 0);
    ck_assert_double_eq_tol(solution->cost, tour->cost, 1e-9 * solution->cost);
    solution_free(solution);
    plan_free(plan);
}

/* Small vehicles make routes of one stop, whose two legs are one spin; 70 stops need two words. */
TEST_LOOP(every_operators_energies_equal_the_whole_matrix_ones, 3 * (OPERATOR_COUNT - 1))
{
    struct random random = random_from_seed(_i, 40);
    int size = _i % 3;
    struct problem *problem = random_problem(&random, size ? TERRAIN_PLANE : TERRAIN_SYMMETRIC,
                                             (int[]){9, 20, 70}[size], (int[]){24, 16, 60}[size]);
    struct parameters parameters = steps_and_seed(1, _i);
    parameters.operators = 1U << (1 + _i / 3);
    struct faults faults = {0};
    struct run run;
    run_init(&run, problem, &parameters, NULL, &faults);
    struct experiment ring;
    ck_assert(experiment_begin(&ring, &run, 3));
    int made = 0;
    for (int i = 0; i < 300; i++) {
        struct change change;
        if (!experiment_propose(&ring, &ring.tours[i % 3], &change))
            continue;
        make_and_verify(&ring, i % 3, &change);
        made++;
    }
    ck_assert_int_gt(made, 30);
    ck_assert(experiment_end(&ring));
    solution_free(run.best);
    problem_free(problem);
}

TEST_LOOP(both_algorithms_find_a_small_problems_optimum, 18)
{
    struct random random = random_from_seed(_i, 41);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, _i / 2, 25);
    struct parameters parameters = steps_and_seed(3000, _i);
    parameters.algorithm = _i % 2 ? ALGORITHM_SA : ALGORITHM_QACVRP;
    parameters.has[PARAMETER_TEMPERATURE] = true;
    parameters.value[PARAMETER_TEMPERATURE] = _i % 2 ? 20 : 0.5;
    struct solution *solution = solved(problem, parameters);
    assert_optimal(problem, solution);
    solution_free(solution);
    problem_free(problem);
}

static void keep_overlap(void *overlap, const struct sample *sample)
{
    *(double *)overlap = sample->overlap;
}

static double overlap_at(double gamma)
{
    struct random random = random_from_seed(1, 42);
    struct problem *problem = random_problem(&random, TERRAIN_PLANE, 30, 50);
    struct parameters parameters = steps_and_seed(20000, 1);
    struct faults faults = {0};
    parameters.algorithm = ALGORITHM_QACVRP;
    parameters_set(&parameters, PARAMETER_REPLICAS, 4, &faults);
    parameters_set(&parameters, PARAMETER_TEMPERATURE, 10, &faults);
    parameters_set(&parameters, PARAMETER_GAMMA, gamma, &faults);
    double overlap = NAN;
    struct observer observer = {.context = &overlap, .on_sample = keep_overlap};
    solution_free(solver_run(problem, &parameters, &observer, &faults));
    problem_free(problem);
    return overlap;
}

TEST(the_coupling_is_ferromagnetic)
{
    ck_assert_double_eq_tol(coupling_from_gamma(3, 40, 0.0225), 2.863e-5, 1e-8);
    ck_assert_double_gt(overlap_at(8), overlap_at(1e6) + 0.05);
}

TEST(the_quick_acceptance_test_is_the_exact_one)
{
    struct random random = random_from_seed(1, 43);
    int differences = 0;
    for (int i = 0; i < 100000; i++) {
        double x = 20 * random_unit(&random) - 2;
        double chance = pow(random_unit(&random), 8);
        differences += beats_the_odds(x, chance) != (exp(-x) > chance);
    }
    ck_assert_int_eq(differences, 0);
}
