/* Parameters, progress and solving through qvrp.h. There is no lock: only `cancel` is shared
 * between threads, and it is atomic. */
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "library/handles.h"
#include "model/warnings.h"
#include "solver/solver.h"

struct qvrp_solver {
    struct parameters parameters;
    qvrp_progress_callback *on_progress;
    void *context;
    atomic_bool cancel;
    struct outcome outcome;
};

struct qvrp_progress {
    struct sample sample;
};

qvrp_solver *qvrp_solver_new(void)
{
    return calloc(1, sizeof(qvrp_solver));
}

void qvrp_solver_free(qvrp_solver *solver)
{
    free(solver);
}

const char *qvrp_solver_error(const qvrp_solver *solver)
{
    return solver->outcome.text;
}

qvrp_status qvrp_solver_set_number(qvrp_solver *solver, const char *name, double value)
{
    struct faults faults = {0};
    enum parameter which = parameter_named(name);
    if (which == PARAMETER_COUNT)
        faults_add(&faults, FAULT_INVALID, NULL, "no parameter called \"%s\" takes a number", name);
    else
        parameters_set(&solver->parameters, which, value, &faults);
    return outcome_set(&solver->outcome, &faults);
}

/* Which of `names` the first `length` bytes of `word` spell, or -1 and a fault. */
static int choose(const char *noun, const char *const *names, int count, const char *word,
                  size_t length, struct faults *faults)
{
    for (int i = 0; i < count; i++)
        if (strlen(names[i]) == length && memcmp(names[i], word, length) == 0)
            return i;
    faults_add(faults, FAULT_INVALID, NULL, "there is no %s called \"%.*s\"", noun, (int)length,
               word);
    return -1;
}

static void set_algorithm(struct parameters *parameters, const char *name, struct faults *faults)
{
    int chosen = choose("algorithm", algorithm_names, ALGORITHM_COUNT, name, strlen(name), faults);
    if (chosen >= 0)
        parameters->algorithm = (enum algorithm)chosen;
}

static void set_operators(struct parameters *parameters, const char *list, struct faults *faults)
{
    unsigned operators = 0;
    do {
        list += strspn(list, " ");
        size_t length = strcspn(list, ",");
        int chosen = choose("operator", operator_names, OPERATOR_COUNT, list, length, faults);
        if (chosen < 0)
            return;
        operators |= 1U << chosen;
        list += length;
    } while (*list++ == ',');
    parameters->operators = operators;
}

qvrp_status qvrp_solver_set_text(qvrp_solver *solver, const char *name, const char *value)
{
    struct faults faults = {0};
    if (strcmp(name, "algorithm") == 0)
        set_algorithm(&solver->parameters, value, &faults);
    else if (strcmp(name, "operators") == 0)
        set_operators(&solver->parameters, value, &faults);
    else
        faults_add(&faults, FAULT_INVALID, NULL, "no parameter called \"%s\" takes text", name);
    return outcome_set(&solver->outcome, &faults);
}

void qvrp_solver_set_progress(qvrp_solver *solver, qvrp_progress_callback *callback, void *context)
{
    solver->on_progress = callback;
    solver->context = context;
}

void qvrp_solver_cancel(qvrp_solver *solver)
{
    atomic_store(&solver->cancel, true);
}

static void pass_on_sample(void *context, const struct sample *sample)
{
    const qvrp_solver *solver = context;
    if (solver->on_progress)
        solver->on_progress(&(qvrp_progress){*sample}, solver->context);
}

static qvrp_solution *solve(qvrp_solver *solver, const qvrp_problem *handle, struct faults *faults)
{
    const struct problem *problem = handle->model;
    struct observer observer = {
        .context = solver,
        .started = clock_seconds(),
        .cancel = &solver->cancel,
        .on_sample = pass_on_sample,
    };
    if (!problem_validate(problem, faults) || !solver_accepts(problem, &solver->parameters, faults))
        return NULL;
    qvrp_solution *solution = calloc(1, sizeof *solution);
    if (solution && warnings_find(problem, &solution->warnings)) {
        solution->dimensions = problem->dimensions;
        solution->plain_stops = handle->plain_stops;
        /* A copy, so that what this run chooses does not bind the next. */
        solution->used = solver->parameters;
        solution->model = solver_run(problem, &solution->used, &observer, faults);
        if (solution->model)
            return solution;
    } else {
        faults_no_memory(faults);
    }
    free(solution);
    return NULL;
}

qvrp_status qvrp_solve(qvrp_solver *solver, const qvrp_problem *problem, qvrp_solution **solution)
{
    *solution = NULL;
    solver->outcome = problem->outcome;
    if (problem->outcome.status == QVRP_OK) {
        struct faults faults = {0};
        *solution = solve(solver, problem, &faults);
        outcome_set(&solver->outcome, &faults);
    }
    atomic_store(&solver->cancel, false);
    return solver->outcome.status;
}

double qvrp_progress_fraction(const qvrp_progress *progress)
{
    return progress->sample.fraction;
}

double qvrp_progress_elapsed(const qvrp_progress *progress)
{
    return progress->sample.elapsed;
}

int64_t qvrp_progress_steps(const qvrp_progress *progress)
{
    return progress->sample.steps;
}

double qvrp_progress_best_cost(const qvrp_progress *progress)
{
    return progress->sample.best_cost;
}
