#include "jobs/checkpoint.h"

#include <math.h>
#include <stdlib.h>

#include "jobs/render.h"

enum store_result checkpoint_save(struct store *store, struct active_job *active, const char *id,
                                  enum job_status status, struct faults *faults)
{
    struct snapshot snapshot = {0};
    struct buffer progress = {0};
    struct buffer trace = {0};
    if (!active_snapshot(active, id, DOCUMENT_BIT(DOCUMENT_SOLUTION) | DOCUMENT_BIT(DOCUMENT_TRACE),
                         &snapshot))
        return STORE_NONE;
    struct job_record job = {.id = id, .attempt = snapshot.attempt, .status = status};
    /* Without a plan, or without memory, it only renews the lease and tells of a fetch. */
    if (!snapshot.failed && snapshot.solution.data && snapshot.trace->count > 0 &&
        render_progress(&snapshot.progress, snapshot.fetching, &progress) &&
        render_trace(snapshot.trace, &trace)) {
        job.parameters = snapshot.parameters.data;
        job.progress = progress.data;
        job.documents[DOCUMENT_SOLUTION] = text_of(&snapshot.solution);
        job.documents[DOCUMENT_TRACE] = text_of(&trace);
    } else if (snapshot.is_fetching && !snapshot.solution_shown &&
               render_progress(&snapshot.progress, snapshot.fetching, &progress)) {
        job.progress = progress.data;
    }
    enum store_result result = store_checkpoint(store, &job, faults);
    if (result == STORE_NONE || job.cancel_wanted)
        active_stop(active, id, result == STORE_NONE ? STOP_LOST : STOP_CANCEL);
    buffer_free(&progress);
    buffer_free(&trace);
    snapshot_free(&snapshot);
    return result;
}

void checkpoint_copy(struct checkpoint *checkpoint, const struct job_record *job)
{
    struct text solution = job->documents[DOCUMENT_SOLUTION];
    struct text trace = job->documents[DOCUMENT_TRACE];
    if (job->progress)
        buffer_print(&checkpoint->progress, "%s", job->progress);
    if (!job->progress || !solution.data)
        return;
    buffer_print(&checkpoint->parameters, "%s", job->parameters);
    buffer_append(&checkpoint->solution, solution.data, solution.size);
    if (trace.data)
        buffer_append(&checkpoint->trace, trace.data, trace.size);
}

void checkpoint_free(struct checkpoint *checkpoint)
{
    buffer_free(&checkpoint->parameters);
    buffer_free(&checkpoint->progress);
    buffer_free(&checkpoint->solution);
    buffer_free(&checkpoint->trace);
}

static double figure_of(const json_t *object, const char *name)
{
    const json_t *value = json_object_get(object, name);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

double checkpoint_fetching(const struct checkpoint *checkpoint)
{
    const struct buffer *json = &checkpoint->progress;
    json_t *progress = json->data ? json_loadb(json->data, json->size, 0, NULL) : NULL;
    double seconds = figure_of(progress, "fetching");
    json_decref(progress);
    return seconds;
}

/* Stored samples have no fraction, and only the last one's is shown. NULL without memory. */
static struct trace *read_trace(const struct buffer *json, double fraction)
{
    struct trace *trace = calloc(1, sizeof *trace);
    json_t *object = json->data ? json_loadb(json->data, json->size, 0, NULL) : json_object();
    const json_t *samples = json_object_get(object, "samples");
    for (size_t i = 0; trace && i < json_array_size(samples); i++) {
        const json_t *sample = json_array_get(samples, i);
        trace_add(trace, &(struct sample){
                             .fraction = fraction,
                             .elapsed = figure_of(sample, "elapsed"),
                             .steps = json_integer_value(json_object_get(sample, "steps")),
                             .best_cost = figure_of(sample, "best_cost"),
                             .mean_cost = figure_of(sample, "mean_cost"),
                             .acceptance = figure_of(sample, "acceptance"),
                             .overlap = figure_of(sample, "overlap"),
                             .gamma = figure_of(sample, "gamma"),
                         });
    }
    if (!object) {
        free(trace);
        return NULL;
    }
    json_decref(object);
    return trace;
}

static bool read_progress(const struct buffer *json, struct sample *progress)
{
    json_t *object = json_loadb(json->data, json->size, 0, NULL);
    json_int_t steps = 0;
    bool read = json_unpack(object, "{sF sF sI}", "fraction", &progress->fraction, "elapsed",
                            &progress->elapsed, "steps", &steps) == 0;
    progress->steps = steps;
    json_decref(object);
    return read;
}

bool checkpoint_resume(const struct checkpoint *checkpoint, struct request *request,
                       struct resumed *resumed, struct faults *faults)
{
    struct problem *problem = request->problem;
    struct parameters used;
    if (checkpoint->parameters.failed || checkpoint->progress.failed ||
        checkpoint->solution.failed || checkpoint->trace.failed)
        return faults_no_memory(faults);
    if (!checkpoint->solution.data)
        return true;
    if (!request_read_parameters(checkpoint->parameters.data, &used, faults))
        return false;
    if (!used.has[PARAMETER_TIME_LIMIT])
        return true;
    if (!read_progress(&checkpoint->progress, &resumed->progress) ||
        !(resumed->trace = read_trace(&checkpoint->trace, resumed->progress.fraction)))
        return faults_no_memory(faults);
    struct plan *routes = plan_from_solution_json(problem, checkpoint->solution.data,
                                                  checkpoint->solution.size, faults);
    const struct solution *plan = resumed->plan =
        routes ? solution_check(problem, routes, faults) : NULL;
    bool sound =
        plan && (plan->violation_count == 0 ||
                 faults_add(faults, FAULT_INTERNAL, NULL, "the checkpoint is not sound: %s",
                            plan->violations[0].detail));
    request->parameters = used;
    /* The paper's algorithms take no plan: they start afresh, and the better one counts. */
    if (sound && used.algorithm == ALGORITHM_PIMC)
        problem->resumed = routes;
    else
        plan_free(routes);
    return sound;
}
