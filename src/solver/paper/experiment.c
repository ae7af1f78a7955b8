#include "solver/paper/experiment.h"

#include <stdlib.h>

#define MOVES_BETWEEN_LOOKS 4096

static bool allocate(struct experiment *experiment, int size)
{
    const struct instance *instance = &experiment->instance;
    experiment->scratch = calloc(3 * (size_t)instance->stop_count + 1, sizeof(int));
    experiment->tours = calloc((size_t)size, sizeof *experiment->tours);
    experiment->spins = size > 1 ? calloc((size_t)size, sizeof *experiment->spins) : NULL;
    if (!experiment->scratch || !experiment->tours || (size > 1 && !experiment->spins))
        return false;
    while (experiment->size < size)
        if (!tour_init(&experiment->tours[experiment->size++], instance))
            return false;
    return tour_init(&experiment->best, instance);
}

static bool construct(struct experiment *experiment, struct tour *tour)
{
    return tour_construct(tour, &experiment->instance, experiment->run, &experiment->random,
                          experiment->scratch);
}

bool experiment_begin(struct experiment *experiment, struct run *run, int size)
{
    *experiment = (struct experiment){
        .run = run,
        .random = random_from_seed((uint64_t)run->parameters->value[PARAMETER_SEED], 0),
        .gamma = size > 1 ? run->parameters->value[PARAMETER_GAMMA] : NAN,
        .sampled_steps = run->steps,
        .failed = true,
    };
    for (int kind = 0; kind < OPERATOR_COUNT; kind++)
        if (run->parameters->operators >> kind & 1)
            experiment->operators[experiment->operator_count++] = kind;
    experiment_choose_operator(experiment);
    struct instance *instance = &experiment->instance;
    if (!instance_init(instance, run->problem) || !metric_tabulate(&instance->metric) ||
        !allocate(experiment, size))
        return faults_no_memory(run->faults);
    if (!construct(experiment, experiment->tours))
        return faults_add(run->faults, FAULT_INVALID, "/vehicles/0/count",
                          "random construction found no way to fit every stop into %d vehicles; "
                          "add one or use pimc",
                          instance->max_routes);
    for (int z = 1; z < size; z++)
        if (run_must_end(run) || !construct(experiment, &experiment->tours[z]))
            tour_copy(&experiment->tours[z], experiment->tours);
    tour_copy(&experiment->best, experiment->tours);
    for (int z = 0; experiment->spins && z < size && !run_must_end(run); z++)
        if (!spin_matrix_init(&experiment->spins[z], instance, &experiment->tours[z]))
            return faults_no_memory(run->faults);
    run_begin_search(run);
    experiment->failed = false;
    return true;
}

static bool offer_best(struct experiment *experiment)
{
    struct run *run = experiment->run;
    if (run->best && run->best->cost <= experiment->best.cost * (1 + 1e-12))
        return true;
    experiment->failed = !run_offer(run, tour_to_plan(&experiment->best, &experiment->instance),
                                    experiment->best.cost);
    return !experiment->failed;
}

/* Of the first replica with its two neighbours. */
static double overlap(const struct experiment *experiment)
{
    const struct spin_matrix *spins = experiment->spins;
    if (!spins || !spins[experiment->size - 1].words || experiment->instance.stop_count == 0)
        return NAN;
    return (double)spin_products(&spins[experiment->size - 1], spins, &spins[1]) /
           (double)spin_products(spins, spins, spins);
}

static void take_sample(struct experiment *experiment)
{
    struct run *run = experiment->run;
    double moves = (double)(run->steps - experiment->sampled_steps) *
                   run->parameters->value[PARAMETER_REPLICAS];
    struct sample sample = {
        .best_cost = experiment->best.cost,
        .acceptance = moves > 0 ? (double)experiment->accepted / moves : NAN,
        .overlap = overlap(experiment),
        .gamma = experiment->gamma,
    };
    for (int z = 0; z < experiment->size; z++)
        sample.mean_cost += experiment->tours[z].cost / experiment->size;
    experiment->accepted = 0;
    experiment->sampled_steps = run->steps;
    run_sample(run, sample);
}

static bool is_solved(const struct experiment *experiment)
{
    return experiment->best.cost <= experiment->run->target_cost * (1 + 1e-12) ||
           experiment->instance.stop_count < 2;
}

bool experiment_look_up(struct experiment *experiment)
{
    struct run *run = experiment->run;
    if (run_fraction(run) >= 1 || is_solved(experiment) ||
        (run_wants_plan(run) && !offer_best(experiment)))
        return false;
    if (run_wants_sample(run))
        take_sample(experiment);
    double stride = fmin(MOVES_BETWEEN_LOOKS / run->parameters->value[PARAMETER_REPLICAS],
                         (double)run->max_steps / 500);
    experiment->next_look = run->steps + (int64_t)fmax(1, stride);
    if (experiment->next_look > run->max_steps)
        experiment->next_look = run->max_steps;
    return true;
}

void experiment_accept(struct experiment *experiment, struct tour *tour,
                       const struct change *change)
{
    change_apply(change, tour, &experiment->instance, experiment->scratch);
    experiment->accepted++;
    if (tour->cost >= experiment->best.cost * (1 - 1e-12))
        return;
    /* A sum of changes drifts. */
    tour->cost = tour_length(tour);
    if (tour->cost < experiment->best.cost)
        tour_copy(&experiment->best, tour);
    if (is_solved(experiment))
        experiment->next_look = 0;
}

bool experiment_end(struct experiment *experiment)
{
    if (!experiment->failed && offer_best(experiment))
        take_sample(experiment);
    for (int z = 0; z < experiment->size; z++) {
        tour_free(&experiment->tours[z]);
        if (experiment->spins)
            spin_matrix_free(&experiment->spins[z]);
    }
    tour_free(&experiment->best);
    free(experiment->tours);
    free(experiment->spins);
    free(experiment->scratch);
    instance_free(&experiment->instance);
    return !experiment->failed;
}
