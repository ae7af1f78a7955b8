/* Threads take runs from one counter; `lock` guards it, the hits and the faults. */
#include "cli/sweep.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/clock.h"
#include "cli/progress.h"
#include "solver/solver.h"

#define Z 1.96

struct sweep_threads {
    struct sweep *sweep;
    struct faults *faults;
    pthread_mutex_t lock;
    atomic_bool failed;
    int total;
    int taken;
    int done;
    double began;
};

static struct parameters parameters_at(const struct sweep *sweep, int point, int run)
{
    struct parameters parameters = sweep->parameters;
    double replicas = sweep->replicas.values[point / sweep->heats.count];
    parameters.has[PARAMETER_REPLICAS] = parameters.has[PARAMETER_TEMPERATURE] = true;
    parameters.value[PARAMETER_REPLICAS] = replicas;
    parameters.value[PARAMETER_TEMPERATURE] =
        sweep->heats.values[point % sweep->heats.count] / replicas;
    parameters.value[PARAMETER_SEED] += run;
    return parameters;
}

static void draw_bar(const struct sweep_threads *shared)
{
    double left =
        (clock_seconds() - shared->began) * (shared->total - shared->done) / fmax(1, shared->done);
    progress_show((double)shared->done / shared->total, " %d of %d runs, about %.0f s left",
                  shared->done, shared->total, left);
}

static void *work(void *argument)
{
    struct sweep_threads *shared = argument;
    struct sweep *sweep = shared->sweep;
    int points = sweep->replicas.count * sweep->heats.count;
    pthread_mutex_lock(&shared->lock);
    while (shared->taken < shared->total && !shared->failed) {
        int point = shared->taken % points;
        struct parameters parameters = parameters_at(sweep, point, shared->taken++ / points);
        pthread_mutex_unlock(&shared->lock);
        struct faults faults = {0};
        struct observer observer = {.cancel = &shared->failed};
        struct solution *solution = solver_run(sweep->problem, &parameters, &observer, &faults);

        pthread_mutex_lock(&shared->lock);
        if (solution)
            sweep->hits[point / sweep->heats.count][point % sweep->heats.count] +=
                solution->cost <= parameters.value[PARAMETER_TARGET_COST] * (1 + 1e-9);
        else if (!atomic_exchange(&shared->failed, true))
            *shared->faults = faults;
        solution_free(solution);
        shared->done++;
        draw_bar(shared);
    }
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

bool sweep_run(struct sweep *sweep, int jobs, struct faults *faults)
{
    int points = sweep->replicas.count * sweep->heats.count;
    for (int point = 0; point < points; point += sweep->heats.count) {
        struct parameters parameters = parameters_at(sweep, point, 0);
        if (!solver_accepts(sweep->problem, &parameters, faults))
            return false;
    }
    pthread_t *threads = calloc((size_t)jobs, sizeof *threads);
    if (!threads)
        return faults_no_memory(faults);
    struct sweep_threads shared = {
        .sweep = sweep,
        .faults = faults,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .total = points * sweep->runs,
        .began = clock_seconds(),
    };
    draw_bar(&shared);
    int started = 0;
    while (started < jobs - 1 && pthread_create(&threads[started], NULL, work, &shared) == 0)
        started++;
    work(&shared);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    free(threads);
    progress_clear();
    return !shared.failed;
}

struct success sweep_success(const struct sweep *sweep, int replicas, int heat)
{
    double hits = sweep->hits[replicas][heat];
    double runs = sweep->runs;
    double spread = Z * sqrt(hits * (runs - hits) / runs + Z * Z / 4);
    double scale = 100 / (runs + Z * Z);
    return (struct success){100 * hits / runs, fmax(0, (hits + Z * Z / 2 - spread) * scale),
                            fmin(100, (hits + Z * Z / 2 + spread) * scale)};
}

void sweep_print_table(const struct sweep *sweep, FILE *out)
{
    fprintf(out, "%5s %9s %11s %9s %8s  %s\n", "P", "PT", "T", "hits", "success", "95% interval");
    for (int p = 0; p < sweep->replicas.count; p++)
        for (int h = 0; h < sweep->heats.count; h++) {
            struct success success = sweep_success(sweep, p, h);
            double heat = sweep->heats.values[h];
            fprintf(out, "%5.0f %9.4g %11.4g %4d/%-4d %7.0f%%  %.0f-%.0f%%\n",
                    sweep->replicas.values[p], heat, heat / sweep->replicas.values[p],
                    sweep->hits[p][h], sweep->runs, success.rate, success.low, success.high);
        }
}
