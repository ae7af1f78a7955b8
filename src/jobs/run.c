/* The job may be cancelled or deleted in the store at any moment. Whoever does that stops the run
 * afterwards, and the run reads the job only after it can be stopped, so one of the two notices. A
 * late result is harmless: the store takes none for a job that has ended. */
#include "jobs/run.h"

#include <unistd.h>

#include "base/log.h"
#include "jobs/ending.h"
#include "jobs/keeper.h"
#include "jobs/render.h"
#include "jobs/roads.h"

static void copy_job(void *context, const struct job_record *job)
{
    struct run *run = context;
    struct text request = job->documents[DOCUMENT_REQUEST];
    run->still_ours = job->status == JOB_RUNNING && job->attempt == run->live->claim.attempt;
    buffer_append(&run->body, request.data, request.size);
    buffer_print(&run->warnings, "%s", job->warnings);
    if (job->documents[DOCUMENT_ROADS].data)
        buffer_append(&run->roads, job->documents[DOCUMENT_ROADS].data,
                      job->documents[DOCUMENT_ROADS].size);
    checkpoint_copy(&run->checkpoint, job);
    if (job->cancel_wanted)
        live_stop(run->live, run->id, STOP_CANCEL);
}

/* A shared store may be down for a while. In a file, a failed read fails the job: trying for ever
 * would let one damaged row hold a worker. */
static enum store_result fetch(struct run *run)
{
    struct store *store = run->jobs->store;
    unsigned documents = DOCUMENT_BIT(DOCUMENT_REQUEST) | DOCUMENT_BIT(DOCUMENT_SOLUTION) |
                         DOCUMENT_BIT(DOCUMENT_ROADS);
    enum store_result result;
    while ((result = store_get(store, run->id, documents, copy_job, run, &run->faults)) ==
               STORE_FAULT &&
           store_is_shared(store) && live_stop_reason(run->live) == STOP_NONE) {
        run->faults = (struct faults){0};
        usleep(RETRY_MICROSECONDS);
    }
    return result;
}

static bool load(struct run *run)
{
    bool ok = fetch(run) == STORE_OK && run->still_ours;
    if (ok && (run->body.failed || run->warnings.failed))
        ok = faults_no_memory(&run->faults);
    ok = ok && request_read(run->body.data, run->body.size, NULL, &run->request, &run->faults);
    buffer_free(&run->body);
    ok = ok && roads_load(run);
    buffer_free(&run->roads);
    ok = ok && checkpoint_resume(&run->checkpoint, &run->request, &run->resumed, &run->resumed_plan,
                                 &run->faults);
    checkpoint_free(&run->checkpoint);
    return ok;
}

static bool exceeds_limit(const struct run *run, const struct parameters *parameters)
{
    return parameters->has[PARAMETER_TIME_LIMIT] &&
           parameters->value[PARAMETER_TIME_LIMIT] > run->jobs->config.max_time_limit;
}

static void cap_time_limit(const struct run *run, struct parameters *parameters)
{
    parameters->has[PARAMETER_TIME_LIMIT] = true;
    parameters->value[PARAMETER_TIME_LIMIT] = run->jobs->config.max_time_limit;
}

static void on_start(void *context, const struct parameters *used)
{
    struct run *run = context;
    struct buffer json = {0};
    /* A schedule that was cut off while still hot would give a poor plan. */
    if (exceeds_limit(run, used)) {
        live_stop(run->live, NULL, STOP_REFIT);
        return;
    }
    render_json(parameters_to_json(used), &json);
    live_set_parameters(run->live, &json);
}

static void on_sample(void *context, const struct sample *sample)
{
    struct run *run = context;
    live_add_sample(run->live, sample);
    service_notify(run->jobs, run->id, JOB_EVENT_PROGRESS);
}

/* Only the paper's algorithms, which never leave a stop out, can fall behind their checkpoint. */
static bool is_behind(const struct run *run, const struct solution *solution)
{
    return run->resumed_plan && run->request.parameters.algorithm != ALGORITHM_PIMC &&
           run->resumed_plan->cost < solution->cost;
}

static void on_solution(void *context, const struct solution *solution)
{
    struct run *run = context;
    struct buffer json = {0};
    struct faults ignored = {0};
    json.failed = !solution_formats[0].write(
        run->request.problem, is_behind(run, solution) ? run->resumed_plan : solution, &json,
        &ignored);
    live_set_solution(run->live, &json);
    service_notify(run->jobs, run->id, JOB_EVENT_PROGRESS);
}

static void solve(struct run *run)
{
    const struct observer observer = {
        .context = run,
        .started = run->live->started + run->live->fetched - run->resumed.elapsed,
        .resumed = run->resumed,
        .cancel = &run->live->halt,
        .on_start = on_start,
        .on_sample = on_sample,
        .on_solution = on_solution,
    };
    struct parameters asked = run->request.parameters;
    /* The operator may have lowered the limits since the submission. */
    asked.value[PARAMETER_THREADS] = run->live->claim.threads;
    if (exceeds_limit(run, &asked))
        cap_time_limit(run, &asked);
    while (live_start_solving(run->live)) {
        run->used = asked;
        solution_free(run->solution);
        run->solution = solver_run(run->request.problem, &run->used, &observer, &run->faults);
        if (!run->solution || live_stop_reason(run->live) != STOP_REFIT)
            break;
        cap_time_limit(run, &asked);
    }
    if (run->solution && is_behind(run, run->solution)) {
        solution_free(run->solution);
        run->solution = run->resumed_plan;
        run->resumed_plan = NULL;
    }
    /* Time may have run out before a refit could start. */
    if (exceeds_limit(run, &run->used))
        cap_time_limit(run, &run->used);
}

static void requeue(struct run *run)
{
    struct faults faults = {0};
    if (run->solution)
        on_solution(run, run->solution);
    enum store_result result =
        keeper_checkpoint(run->jobs, run->live, run->id, JOB_QUEUED, &faults);
    if (result == STORE_OK)
        service_announce(run->jobs, run->id, JOB_QUEUED, "shutdown", NULL);
    else if (result == STORE_FAULT)
        log_error("job %s is left for the next start: %s", run->id, faults.list[0].detail);
}

void run_job(struct jobs *jobs, struct live *live)
{
    struct run run = {.jobs = jobs, .live = live, .id = live->claim.id};
    service_announce(jobs, run.id, JOB_RUNNING, live->claim.alone ? "last-attempt" : NULL, NULL);
    bool loaded = load(&run);
    if (loaded)
        solve(&run);
    run.stop = live_stop_reason(live);
    if (run.stop != STOP_SHUTDOWN && run.stop != STOP_LOST)
        roads_draw(&run);
    if (run.stop == STOP_SHUTDOWN)
        requeue(&run);
    else if (run.stop != STOP_LOST && (loaded || run.faults.count))
        ending_commit(&run);
    solution_free(run.solution);
    solution_free(run.resumed_plan);
    request_free(&run.request);
    buffer_free(&run.warnings);
}
