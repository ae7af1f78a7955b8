/* The job may be cancelled or deleted in the store at any moment. Whoever does that stops the run
 * afterwards, and the run reads the job only after it can be stopped, so one of the two notices. A
 * late result is harmless: the store takes none for a job that has ended. */
#include "jobs/execute.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/log.h"
#include "jobs/attempt.h"
#include "jobs/render.h"
#include "jobs/roads.h"

static void copy_job(void *context, const struct job_record *job)
{
    struct attempt *attempt = context;
    struct text request = job->documents[DOCUMENT_REQUEST];
    attempt->still_ours =
        job->status == JOB_RUNNING && job->attempt == attempt->active->claim.attempt;
    snprintf(attempt->client, sizeof attempt->client, "%s", job->client ? job->client : "");
    buffer_append(&attempt->body, request.data, request.size);
    buffer_print(&attempt->warnings, "%s", job->warnings);
    if (job->documents[DOCUMENT_ROADS].data)
        buffer_append(&attempt->roads, job->documents[DOCUMENT_ROADS].data,
                      job->documents[DOCUMENT_ROADS].size);
    checkpoint_copy(&attempt->checkpoint, job);
    if (job->cancel_wanted)
        active_stop(attempt->active, attempt->id, STOP_CANCEL);
}

/* A shared store may be down for a while. In a file, a failed read fails the job: trying for ever
 * would let one damaged row hold a worker. */
static enum store_result fetch(struct attempt *attempt)
{
    struct store *store = attempt->jobs->store;
    unsigned documents = DOCUMENT_BIT(DOCUMENT_REQUEST) | DOCUMENT_BIT(DOCUMENT_SOLUTION) |
                         DOCUMENT_BIT(DOCUMENT_TRACE) | DOCUMENT_BIT(DOCUMENT_ROADS);
    enum store_result result;
    while ((result = store_get(store, attempt->id, documents, copy_job, attempt,
                               &attempt->faults)) == STORE_FAULT &&
           store_is_shared(store) && active_stop_reason(attempt->active) == STOP_NONE) {
        attempt->faults = (struct faults){0};
        usleep(RETRY_MICROSECONDS);
    }
    return result;
}

static bool load(struct attempt *attempt)
{
    bool ok = fetch(attempt) == STORE_OK && attempt->still_ours;
    if (ok && (attempt->body.failed || attempt->warnings.failed))
        ok = faults_no_memory(&attempt->faults);
    ok = ok && request_read(attempt->body.data, attempt->body.size, NULL, &attempt->request,
                            &attempt->faults);
    buffer_free(&attempt->body);
    active_set_fetched_earlier(attempt->active, checkpoint_fetching(&attempt->checkpoint));
    ok = ok && roads_load(attempt);
    buffer_free(&attempt->roads);
    ok = ok && checkpoint_resume(&attempt->checkpoint, &attempt->request, &attempt->resumed,
                                 &attempt->faults);
    checkpoint_free(&attempt->checkpoint);
    return ok;
}

static bool exceeds_limit(const struct attempt *attempt, const struct parameters *parameters)
{
    return parameters->has[PARAMETER_TIME_LIMIT] &&
           parameters->value[PARAMETER_TIME_LIMIT] > attempt->jobs->config.max_time_limit;
}

static void cap_time_limit(const struct attempt *attempt, struct parameters *parameters)
{
    parameters->has[PARAMETER_TIME_LIMIT] = true;
    parameters->value[PARAMETER_TIME_LIMIT] = attempt->jobs->config.max_time_limit;
}

static void on_start(void *context, const struct parameters *used)
{
    struct attempt *attempt = context;
    struct buffer json = {0};
    /* A schedule that was cut off while still hot would give a poor plan. */
    if (exceeds_limit(attempt, used)) {
        active_stop(attempt->active, NULL, STOP_REFIT);
        return;
    }
    render_json(parameters_to_json(used), &json);
    active_set_parameters(attempt->active, &json);
}

static void on_sample(void *context, const struct sample *sample)
{
    struct attempt *attempt = context;
    active_add_sample(attempt->active, sample);
    service_notify(attempt->jobs, attempt->id, JOB_EVENT_PROGRESS);
}

/* Only the paper's algorithms, which never leave a stop out, can fall behind their checkpoint. */
static bool is_behind(const struct attempt *attempt, const struct solution *solution)
{
    return attempt->resumed.plan && attempt->request.parameters.algorithm != ALGORITHM_PIMC &&
           attempt->resumed.plan->cost < solution->cost;
}

static void on_solution(void *context, const struct solution *solution)
{
    struct attempt *attempt = context;
    struct buffer json = {0};
    struct faults ignored = {0};
    json.failed = !solution_formats[0].write(
        attempt->request.problem, is_behind(attempt, solution) ? attempt->resumed.plan : solution,
        &json, &ignored);
    active_set_solution(attempt->active, &json);
    service_notify(attempt->jobs, attempt->id, JOB_EVENT_PROGRESS);
}

static void solve(struct attempt *attempt)
{
    const struct observer observer = {
        .context = attempt,
        .started =
            attempt->active->started + attempt->active->fetched - attempt->resumed.progress.elapsed,
        .resumed = attempt->resumed.progress,
        .cancel = &attempt->active->halt,
        .on_start = on_start,
        .on_sample = on_sample,
        .on_solution = on_solution,
    };
    struct parameters asked = attempt->request.parameters;
    /* The operator may have lowered the limits since the submission. */
    asked.value[PARAMETER_THREADS] = attempt->active->claim.threads;
    if (exceeds_limit(attempt, &asked))
        cap_time_limit(attempt, &asked);
    while (active_start_solving(attempt->active, attempt->resumed.trace)) {
        attempt->used = asked;
        solution_free(attempt->solution);
        attempt->solution =
            solver_run(attempt->request.problem, &attempt->used, &observer, &attempt->faults);
        if (!attempt->solution || active_stop_reason(attempt->active) != STOP_REFIT)
            break;
        cap_time_limit(attempt, &asked);
    }
    if (attempt->solution && is_behind(attempt, attempt->solution)) {
        solution_free(attempt->solution);
        attempt->solution = attempt->resumed.plan;
        attempt->resumed.plan = NULL;
    }
    /* Time may have run out before a refit could start. */
    if (exceeds_limit(attempt, &attempt->used))
        cap_time_limit(attempt, &attempt->used);
}

static void requeue(struct attempt *attempt)
{
    struct faults faults = {0};
    if (attempt->solution)
        on_solution(attempt, attempt->solution);
    enum store_result result;
    do
        result = checkpoint_save(attempt->jobs->store, attempt->active, attempt->id, JOB_QUEUED,
                                 &faults);
    while (attempt_retry(attempt, result, &faults));
    if (result == STORE_OK)
        service_announce(attempt->jobs, attempt->id, JOB_QUEUED,
                         attempt->stop == STOP_SHUTDOWN ? "shutdown" : "no-free-worker", NULL);
    else if (result == STORE_FAULT)
        log_error("job %s is left for the next start: %s", attempt->id, faults.list[0].detail);
}

void execute_job(struct jobs *jobs, struct active_job *active)
{
    struct attempt attempt = {.jobs = jobs, .active = active, .id = active->claim.id};
    service_announce(jobs, attempt.id, JOB_RUNNING, active->claim.alone ? "last-attempt" : NULL,
                     NULL);
    bool loaded = load(&attempt);
    if (loaded)
        solve(&attempt);
    attempt.stop = active_stop_reason(active);
    if (attempt.stop != STOP_SHUTDOWN && attempt.stop != STOP_LOST)
        roads_draw(&attempt);
    if (attempt.stop == STOP_SHUTDOWN || attempt.stop == STOP_NO_WORKER)
        requeue(&attempt);
    else if (attempt.stop != STOP_LOST && (loaded || attempt.faults.count))
        attempt_commit(&attempt);
    solution_free(attempt.solution);
    solution_free(attempt.resumed.plan);
    free(attempt.resumed.trace);
    request_free(&attempt.request);
    buffer_free(&attempt.warnings);
}
