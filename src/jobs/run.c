/* The job may be cancelled or deleted in the store at any moment. Whoever does that stops the run
 * afterwards, and the run reads the job only after it can be stopped, so one of the two notices. A
 * late result is harmless: the store takes none for a job that has ended. */
#include "jobs/run.h"

#include <math.h>
#include <time.h>

#include "base/clock.h"
#include "base/log.h"
#include "jobs/render.h"

#define RETRY_NANOSECONDS 250000000L

struct run {
    struct jobs *jobs;
    struct live *live;
    const char *id;
    bool still_ours;
    struct buffer body;
    struct buffer warnings;
    struct request request;
    struct parameters used;
    struct solution *solution;
    enum stop_reason stop;
    struct faults faults;
};

/* Pauses before a call to the store is made again; false if that is pointless. */
static bool retry(struct run *run, enum store_result result, struct faults *faults)
{
    if (result != STORE_FAULT || faults->kind == FAULT_TOO_LARGE ||
        atomic_load(&run->jobs->draining))
        return false;
    *faults = (struct faults){0};
    nanosleep(&(struct timespec){.tv_nsec = RETRY_NANOSECONDS}, NULL);
    return true;
}

static void copy_job(void *context, const struct job_record *job)
{
    struct run *run = context;
    struct text request = job->documents[DOCUMENT_REQUEST];
    run->still_ours = job->status == JOB_RUNNING && job->attempt == run->live->claim.attempt;
    buffer_append(&run->body, request.data, request.size);
    buffer_print(&run->warnings, "%s", job->warnings);
}

/* A failed read fails the job: trying for ever would let one damaged row hold a worker. */
static bool load(struct run *run)
{
    struct store *store = run->jobs->store;
    bool ok = store->ops->get(store, run->id, DOCUMENT_BIT(DOCUMENT_REQUEST), copy_job, run,
                              &run->faults) == STORE_OK &&
              run->still_ours;
    if (ok && (run->body.failed || run->warnings.failed))
        ok = faults_no_memory(&run->faults);
    ok = ok && request_read(run->body.data, run->body.size, NULL, &run->request, &run->faults);
    buffer_free(&run->body);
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

static bool write_solution(const struct run *run, const struct solution *solution,
                           struct buffer *json, struct faults *faults)
{
    return solution_formats[0].write(run->request.problem, solution, json, faults);
}

static void on_solution(void *context, const struct solution *solution)
{
    struct run *run = context;
    struct buffer json = {0};
    struct faults ignored = {0};
    json.failed = !write_solution(run, solution, &json, &ignored);
    live_set_solution(run->live, &json);
    service_notify(run->jobs, run->id, JOB_EVENT_PROGRESS);
}

static void solve(struct run *run)
{
    const struct observer observer = {
        .context = run,
        .started = run->live->started,
        .cancel = &run->live->halt,
        .on_start = on_start,
        .on_sample = on_sample,
        .on_solution = on_solution,
    };
    struct parameters asked = run->request.parameters;
    /* The operator may have lowered the limit since the submission. */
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
    /* Time may have run out before a refit could start. */
    if (exceeds_limit(run, &run->used))
        cap_time_limit(run, &run->used);
}

/* The texts of a job's end. */
struct report {
    struct buffer parameters;
    struct buffer progress;
    struct buffer warnings;
    struct buffer solution;
    struct buffer trace;
};

static bool warn_of_limit(const struct run *run, struct buffer *out)
{
    json_t *warnings = json_loadb(run->warnings.data, run->warnings.size, 0, NULL);
    json_t *warning =
        json_sprintf("the run was stopped after %g s, the most that --max-time-limit allows",
                     run->jobs->config.max_time_limit);
    out->failed = json_array_append_new(warnings, warning) != 0;
    return render_json(warnings, out);
}

static bool write_report(struct run *run, struct report *report)
{
    if (!write_solution(run, run->solution, &report->solution, &run->faults))
        return false;
    struct glimpse last = {0};
    live_look(run->live, run->id, DOCUMENT_BIT(DOCUMENT_TRACE), &last);
    last.progress.best_cost = run->solution->cost;
    if (run->stop != STOP_CANCEL)
        last.progress.fraction = 1;
    bool cut_short = run->stop == STOP_OUT_OF_TIME && !run->used.has[PARAMETER_TIME_LIMIT];
    bool ok = !last.failed && render_json(parameters_to_json(&run->used), &report->parameters) &&
              render_progress(&last.progress, &report->progress) &&
              render_trace(last.trace, &report->trace) &&
              (!cut_short || warn_of_limit(run, &report->warnings));
    glimpse_free(&last);
    return ok || faults_no_memory(&run->faults);
}

static void attach_report(struct job_record *job, const struct report *report)
{
    job->parameters = report->parameters.data;
    job->progress = report->progress.data;
    job->warnings = report->warnings.data;
    job->documents[DOCUMENT_SOLUTION] = text_of(&report->solution);
    job->documents[DOCUMENT_TRACE] = text_of(&report->trace);
}

static void free_report(struct report *report)
{
    buffer_free(&report->parameters);
    buffer_free(&report->progress);
    buffer_free(&report->warnings);
    buffer_free(&report->solution);
    buffer_free(&report->trace);
}

static enum store_result commit_end(struct run *run, const struct job_record *job,
                                    struct faults *faults)
{
    struct store *store = run->jobs->store;
    enum store_result result;
    do
        result = store->ops->finish(store, job, faults);
    while (retry(run, result, faults));
    if (result == STORE_FAULT)
        log_error("job %s: its end was not stored: %s", job->id, faults->list[0].detail);
    if (result != STORE_OK)
        return result;
    if (job->error)
        log_warn("job %s failed: %s", job->id, job->error);
    else
        log_info("job %s %s", job->id, job_status_name(job->status));
    service_notify(run->jobs, job->id, JOB_EVENT_ENDED);
    return STORE_OK;
}

/* Commits the plan. False, with a fault, if the job must fail instead. */
static bool finish_with_plan(struct run *run, struct job_record job)
{
    struct report report = {0};
    bool ok = write_report(run, &report);
    if (ok) {
        attach_report(&job, &report);
        commit_end(run, &job, &run->faults);
        ok = run->faults.kind != FAULT_TOO_LARGE;
    }
    free_report(&report);
    return ok;
}

static void finish(struct run *run)
{
    const struct live *live = run->live;
    struct faults faults = {0};
    struct job_record job = {
        .id = run->id,
        .attempt = live->claim.attempt,
        .status = run->stop == STOP_CANCEL ? JOB_CANCELLED : JOB_COMPLETED,
        .started_at = live->started_at,
        .finished_at = live->started_at + llround((clock_seconds() - live->started) * 1000),
    };
    if (run->solution && finish_with_plan(run, job))
        return;
    if (job.status != JOB_CANCELLED) {
        job.status = JOB_FAILED;
        job.error = run->faults.count ? run->faults.list[0].detail : "the solver gave no plan";
    }
    commit_end(run, &job, &faults);
}

static void requeue(struct run *run)
{
    struct store *store = run->jobs->store;
    struct faults faults = {0};
    enum store_result result = store->ops->release(store, &run->live->claim, &faults);
    if (result == STORE_OK)
        log_info("job %s queued again", run->id);
    else if (result == STORE_FAULT)
        log_error("job %s is left for the next start: %s", run->id, faults.list[0].detail);
}

void run_job(struct jobs *jobs, struct live *live)
{
    struct run run = {.jobs = jobs, .live = live, .id = live->claim.id};
    log_info("job %s running%s", run.id, live->claim.alone ? " alone, for its last attempt" : "");
    service_notify(jobs, run.id, JOB_EVENT_STARTED);
    bool loaded = load(&run);
    if (loaded)
        solve(&run);
    run.stop = live_stop_reason(live);
    if (run.stop == STOP_SHUTDOWN)
        requeue(&run);
    else if (loaded || run.faults.count)
        finish(&run);
    solution_free(run.solution);
    if (loaded)
        request_free(&run.request);
    buffer_free(&run.warnings);
}
