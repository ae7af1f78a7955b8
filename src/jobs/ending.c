#include "jobs/ending.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "jobs/render.h"

bool ending_retry(struct run *run, enum store_result result, struct faults *faults)
{
    if (result != STORE_FAULT || faults->kind == FAULT_TOO_LARGE ||
        atomic_load(&run->jobs->draining))
        return false;
    *faults = (struct faults){0};
    usleep(RETRY_MICROSECONDS);
    return true;
}

/* The texts of a job's end. */
struct report {
    struct buffer parameters;
    struct buffer progress;
    struct buffer solution;
    struct buffer trace;
};

bool ending_warn(struct run *run, const char *sentence)
{
    json_t *warnings = json_loadb(run->warnings.data, run->warnings.size, 0, NULL);
    struct buffer longer = {.failed = json_array_append_new(warnings, json_string(sentence)) != 0};
    bool ok = render_json(warnings, &longer);
    buffer_free(ok ? &run->warnings : &longer);
    if (ok)
        run->warnings = longer;
    return ok;
}

static bool warn_of_limit(struct run *run)
{
    char sentence[128];
    snprintf(sentence, sizeof sentence,
             "the run was stopped after %g s, the most that --max-time-limit allows",
             run->jobs->config.max_time_limit);
    return ending_warn(run, sentence);
}

static bool write_report(struct run *run, struct report *report)
{
    if (!solution_formats[0].write(run->request.problem, run->solution, &report->solution,
                                   &run->faults))
        return false;
    struct glimpse last = {0};
    live_look(run->live, run->id, DOCUMENT_BIT(DOCUMENT_TRACE), &last);
    last.progress.best_cost = run->solution->cost;
    if (run->stop != STOP_CANCEL)
        last.progress.fraction = 1;
    bool cut_short = run->stop == STOP_OUT_OF_TIME && !run->used.has[PARAMETER_TIME_LIMIT];
    bool ok = !last.failed && render_json(parameters_to_json(&run->used), &report->parameters) &&
              render_progress(&last.progress, last.fetching, &report->progress) &&
              render_trace(last.trace, &report->trace) && (!cut_short || warn_of_limit(run));
    glimpse_free(&last);
    return ok || faults_no_memory(&run->faults);
}

static void attach_report(struct job_record *job, const struct report *report)
{
    job->parameters = report->parameters.data;
    job->progress = report->progress.data;
    job->documents[DOCUMENT_SOLUTION] = text_of(&report->solution);
    job->documents[DOCUMENT_TRACE] = text_of(&report->trace);
}

static void free_report(struct report *report)
{
    buffer_free(&report->parameters);
    buffer_free(&report->progress);
    buffer_free(&report->solution);
    buffer_free(&report->trace);
}

static enum store_result commit_end(struct run *run, const struct job_record *job,
                                    struct faults *faults)
{
    struct store *store = run->jobs->store;
    enum store_result result;
    do
        result = store_finish(store, job, faults);
    while (ending_retry(run, result, faults));
    if (result == STORE_FAULT)
        log_error("job %s: its end was not stored: %s", job->id, faults->list[0].detail);
    if (result == STORE_OK)
        service_announce(run->jobs, job->id, job->status, job->error, NULL);
    return result;
}

/* Commits the plan. False, with a fault, if the job must fail instead. */
static bool finish_with_plan(struct run *run, struct job_record job)
{
    struct report report = {0};
    bool ok = write_report(run, &report);
    if (ok) {
        attach_report(&job, &report);
        job.warnings = run->warnings.data;
        commit_end(run, &job, &run->faults);
        ok = run->faults.kind != FAULT_TOO_LARGE;
    }
    free_report(&report);
    return ok;
}

void ending_commit(struct run *run)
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
