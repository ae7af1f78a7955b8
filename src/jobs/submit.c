/* From a body to a committed job. What is stored is the request in its JSON form, seed included, so
 * every attempt at the job solves the same thing, whatever format it came in. */
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "jobs/identity.h"
#include "jobs/intake.h"
#include "jobs/locks.h"
#include "jobs/render.h"
#include "jobs/scheduler.h"

struct pending_job {
    struct jobs *jobs;
    struct submission submission;
    char id[JOB_ID_SIZE];
    char fingerprint[FINGERPRINT_SIZE];
    struct request request;
    struct lock_roads *roads; /* of the routes with locked stops, once they are fetched */
};

static bool key_is_valid(const char *key, struct faults *faults)
{
    return !key || (key[0] && strlen(key) <= JOBS_KEY_MAX) ||
           faults_add(faults, FAULT_INVALID, NULL, "Idempotency-Key must have 1 to %d bytes",
                      JOBS_KEY_MAX);
}

static bool within_limits(const struct jobs *jobs, const struct parameters *parameters,
                          struct faults *faults)
{
    double most = jobs->config.max_time_limit;
    if (parameters->has[PARAMETER_TIME_LIMIT] && parameters->value[PARAMETER_TIME_LIMIT] > most)
        return faults_add(faults, FAULT_INVALID, "/parameters/time_limit",
                          "time_limit must be at most %.15g seconds (--max-time-limit)", most);
    /* A daemon without workers takes jobs for others, which give a job as many as they have. */
    int workers = jobs->config.workers;
    if (workers > 0 && parameters->has[PARAMETER_THREADS] &&
        parameters->value[PARAMETER_THREADS] > workers)
        return faults_add(faults, FAULT_INVALID, "/parameters/threads",
                          "threads must be at most %d (--workers)", workers);
    return true;
}

static bool may_call_back(const struct jobs *jobs, const char *client, const char *url,
                          struct faults *faults)
{
    if (url && strlen(url) > CALLBACK_URL_MAX)
        return faults_add(faults, FAULT_INVALID, "/callback_url",
                          "callback_url must have at most %d bytes", CALLBACK_URL_MAX);
    return !url || (webhook_allows(&jobs->config.webhooks, url, faults) &&
                    webhook_secret_for(&jobs->config.webhooks, client, faults));
}

static bool is_acceptable(const struct jobs *jobs, const char *client,
                          const struct request *request, struct faults *faults)
{
    bool ok = within_limits(jobs, &request->parameters, faults);
    ok &= may_call_back(jobs, client, request->callback_url, faults);
    ok &= solver_accepts(request->problem, &request->parameters, faults);
    return ok;
}

struct pending_job *jobs_pending_read(struct jobs *jobs, const struct submission *submission,
                                      struct faults *faults)
{
    const char *key = submission->idempotency_key;
    struct pending_job *pending = calloc(1, sizeof *pending);
    if (!pending) {
        faults_no_memory(faults);
        return NULL;
    }
    pending->jobs = jobs;
    pending->submission = *submission;
    if (!service_is_open(jobs, faults) || !key_is_valid(key, faults) ||
        !identity_draw_id(pending->id, faults) ||
        (key && !identity_fingerprint(submission, pending->fingerprint, faults)) ||
        !intake_read(jobs, submission, false, &pending->request, faults)) {
        free(pending);
        return NULL;
    }
    if (is_acceptable(jobs, submission->client, &pending->request, faults) &&
        identity_ensure_seed(&pending->request.parameters, faults))
        return pending;
    jobs_pending_free(pending);
    return NULL;
}

bool jobs_pending_needs_roads(const struct pending_job *pending)
{
    return locks_need_roads(pending->request.problem);
}

void jobs_pending_fetch(struct pending_job *pending, const atomic_bool *cancel)
{
    pending->roads =
        locks_fetch_roads(&pending->jobs->config.osrm, pending->request.problem, cancel);
}

/* False, with a fault, if the roads show that locked stops break a rule. */
static bool judge_locks(struct pending_job *pending, struct faults *faults)
{
    if (pending->roads) {
        bool hold = locks_hold_on_roads(pending->roads, &pending->request.parameters, faults);
        locks_free_roads(pending->roads);
        pending->roads = NULL;
        return hold;
    }
    return !jobs_pending_needs_roads(pending) ||
           problem_note(pending->request.problem, "/routes",
                        "OSRM could not be asked about the locked stops when the job came in. If "
                        "they break a rule on the roads, the job fails.") ||
           faults_no_memory(faults);
}

/* The texts that a new job's record points to. */
struct texts {
    struct buffer request;
    struct buffer parameters;
    struct buffer warnings;
};

static bool write_record(struct pending_job *pending, struct texts *texts, struct job_record *job)
{
    struct request *request = &pending->request;
    struct problem *problem = request->problem;
    if (!request_write(request, &texts->request) ||
        !render_json(parameters_to_json(&request->parameters), &texts->parameters) ||
        !render_json(warnings_to_json(problem), &texts->warnings))
        return false;
    /* The database is about to copy their text. */
    problem_drop_matrices(problem);
    *job = (struct job_record){
        .id = pending->id,
        .status = JOB_QUEUED,
        .created_at = clock_unix_ms(),
        .threads = request->parameters.has[PARAMETER_THREADS]
                       ? (int)request->parameters.value[PARAMETER_THREADS]
                       : 1,
        .client = pending->submission.client,
        .callback_url = request->callback_url,
        .name = problem->name,
        .parameters = texts->parameters.data,
        .warnings = texts->warnings.data,
        .documents[DOCUMENT_REQUEST] = text_of(&texts->request),
    };
    if (problem->metadata)
        job->documents[DOCUMENT_METADATA] =
            (struct text){problem->metadata, strlen(problem->metadata)};
    return true;
}

/* The answer is written first, so that nothing can fail once the job is stored. */
static enum store_result insert(struct pending_job *pending, struct admission *admission,
                                struct buffer *answer, struct faults *faults)
{
    struct texts texts = {0};
    struct job_record job;
    enum store_result result = STORE_FAULT;
    if (write_record(pending, &texts, &job) && render_job(&job, answer))
        result = store_insert(pending->jobs->store, &job, admission, faults);
    else
        faults_no_memory(faults);
    if (result != STORE_OK)
        buffer_free(answer);
    buffer_free(&texts.warnings);
    buffer_free(&texts.parameters);
    buffer_free(&texts.request);
    return result;
}

enum jobs_result jobs_pending_commit(struct pending_job *pending, struct job_view *out,
                                     struct faults *faults)
{
    struct jobs *jobs = pending->jobs;
    const char *key = pending->submission.idempotency_key;
    struct faults refusal = {0};
    bool refused = !judge_locks(pending, &refusal);
    /* The key may be that of a job which came in unchecked. With no room in the queue, the store
     * answers a known key and stores nothing. */
    struct admission admission = {
        .max_queued = refused ? 0 : jobs->config.max_queued,
        .key = key,
        .fingerprint = key ? pending->fingerprint : NULL,
    };
    switch (refused && !key ? STORE_FULL : insert(pending, &admission, &out->json, faults)) {
    case STORE_OK:
        memcpy(out->id, pending->id, JOB_ID_SIZE);
        out->status = JOB_QUEUED;
        service_announce(jobs, pending->id, JOB_QUEUED, NULL, pending->submission.request_id);
        scheduler_wake(jobs->scheduler);
        return JOBS_OK;
    case STORE_REPEATED:
        return jobs_get(jobs, admission.earlier_id, out, faults);
    case STORE_CONFLICT:
        faults_add(faults, FAULT_INVALID, NULL,
                   "this Idempotency-Key was already used with another body or query");
        return JOBS_FAULT;
    case STORE_FULL:
        if (!refused)
            return JOBS_QUEUE_FULL;
        *faults = refusal;
        return JOBS_FAULT;
    default:
        return JOBS_FAULT;
    }
}

void jobs_pending_free(struct pending_job *pending)
{
    if (!pending)
        return;
    locks_free_roads(pending->roads);
    request_free(&pending->request);
    free(pending);
}
