#include "jobs/attempt.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "jobs/render.h"

bool attempt_retry(struct attempt *attempt, enum store_result result, struct faults *faults)
{
    if (result != STORE_FAULT || faults->kind == FAULT_TOO_LARGE ||
        atomic_load(&attempt->jobs->draining))
        return false;
    *faults = (struct faults){0};
    active_set_unstored(attempt->active);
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

bool attempt_warn(struct attempt *attempt, const char *sentence)
{
    json_t *warnings = json_loadb(attempt->warnings.data, attempt->warnings.size, 0, NULL);
    struct buffer longer = {.failed = json_array_append_new(warnings, json_string(sentence)) != 0};
    bool ok = render_json(warnings, &longer);
    buffer_free(ok ? &attempt->warnings : &longer);
    if (ok)
        attempt->warnings = longer;
    return ok;
}

static bool warn_of_limit(struct attempt *attempt)
{
    char sentence[128];
    snprintf(sentence, sizeof sentence,
             "the run was stopped after %g s, the most that --max-time-limit allows",
             attempt->jobs->config.max_time_limit);
    return attempt_warn(attempt, sentence);
}

static bool write_report(struct attempt *attempt, struct report *report)
{
    if (!solution_formats[0].write(attempt->request.problem, attempt->solution, &report->solution,
                                   &attempt->faults))
        return false;
    struct snapshot last = {0};
    active_snapshot(attempt->active, attempt->id, DOCUMENT_BIT(DOCUMENT_TRACE), &last);
    last.progress.best_cost = attempt->solution->cost;
    if (attempt->stop != STOP_CANCEL)
        last.progress.fraction = 1;
    bool cut_short = attempt->stop == STOP_OUT_OF_TIME && !attempt->used.has[PARAMETER_TIME_LIMIT];
    bool ok = !last.failed &&
              render_json(parameters_to_json(&attempt->used), &report->parameters) &&
              render_progress(&last.progress, last.fetching, &report->progress) &&
              render_trace(last.trace, &report->trace) && (!cut_short || warn_of_limit(attempt));
    snapshot_free(&last);
    return ok || faults_no_memory(&attempt->faults);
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

static enum store_result commit_end(struct attempt *attempt, const struct job_record *job,
                                    struct faults *faults)
{
    struct store *store = attempt->jobs->store;
    enum store_result result;
    do
        result = store_finish(store, job, faults);
    while (attempt_retry(attempt, result, faults));
    if (result == STORE_FAULT)
        log_error("job %s: its end was not stored: %s", job->id, faults->list[0].detail);
    if (result == STORE_OK)
        service_announce(attempt->jobs, job->id, job->status, job->error, NULL);
    return result;
}

/* Commits the plan. False, with a fault, if the job must fail instead. */
static bool finish_with_plan(struct attempt *attempt, struct job_record job)
{
    struct report report = {0};
    bool ok = write_report(attempt, &report);
    if (ok) {
        attach_report(&job, &report);
        job.warnings = attempt->warnings.data;
        commit_end(attempt, &job, &attempt->faults);
        ok = attempt->faults.kind != FAULT_TOO_LARGE;
    }
    free_report(&report);
    return ok;
}

void attempt_commit(struct attempt *attempt)
{
    const struct active_job *active = attempt->active;
    struct faults faults = {0};
    struct job_record job = {
        .id = attempt->id,
        .attempt = active->claim.attempt,
        .status = attempt->stop == STOP_CANCEL ? JOB_CANCELLED : JOB_COMPLETED,
        .started_at = active->started_at,
        .finished_at = active->started_at + llround((clock_seconds() - active->started) * 1000),
    };
    if (attempt->solution && finish_with_plan(attempt, job))
        return;
    if (job.status != JOB_CANCELLED) {
        job.status = JOB_FAILED;
        job.error =
            attempt->faults.count ? attempt->faults.list[0].detail : "the solver gave no plan";
    }
    commit_end(attempt, &job, &faults);
}
