/* From a body to a committed job. What is stored is the request in its JSON form, seed included, so
 * every attempt at the job solves the same thing, whatever format it came in. */
#include <gnutls/crypto.h>
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "jobs/intake.h"
#include "jobs/pool.h"
#include "jobs/render.h"

#define DIGEST_SIZE 32

static void to_hex(const unsigned char *bytes, size_t size, char *text)
{
    for (size_t i = 0; i < size; i++)
        snprintf(&text[2 * i], 3, "%02x", bytes[i]);
}

static bool draw(void *bytes, size_t size, struct faults *faults)
{
    return random_secret(bytes, size) ||
           faults_add(faults, FAULT_INTERNAL, NULL, "the kernel gives no random numbers");
}

static bool draw_id(char id[JOB_ID_SIZE], struct faults *faults)
{
    unsigned char bytes[JOB_ID_SIZE / 2];
    if (!draw(bytes, sizeof bytes, faults))
        return false;
    to_hex(bytes, sizeof bytes, id);
    return true;
}

static bool ensure_seed(struct parameters *parameters, struct faults *faults)
{
    uint32_t seed = 0;
    return parameters->has[PARAMETER_SEED] ||
           (draw(&seed, sizeof seed, faults) &&
            parameters_set(parameters, PARAMETER_SEED, seed, faults));
}

/* The setting whose name comes next after this one's, or first after NULL. */
static const struct setting *next_setting(const struct submission *submission,
                                          const struct setting *after)
{
    const struct setting *next = NULL;
    for (int i = 0; i < submission->setting_count; i++) {
        const struct setting *setting = &submission->settings[i];
        if ((!after || strcmp(setting->name, after->name) > 0) &&
            (!next || strcmp(setting->name, next->name) < 0))
            next = setting;
    }
    return next;
}

static bool hash_string(gnutls_hash_hd_t hash, const char *string)
{
    return gnutls_hash(hash, string, strlen(string) + 1) == 0;
}

/* SHA-256 of the settings, in the order of their names, and the body. */
static bool take_fingerprint(const struct submission *submission, char *text, struct faults *faults)
{
    gnutls_hash_hd_t hash;
    unsigned char digest[DIGEST_SIZE];
    if (gnutls_hash_init(&hash, GNUTLS_DIG_SHA256) != 0)
        return faults_no_memory(faults);
    bool ok = true;
    for (const struct setting *setting = next_setting(submission, NULL); setting;
         setting = next_setting(submission, setting))
        ok = ok && hash_string(hash, setting->name) &&
             hash_string(hash, setting->value ? setting->value : "");
    ok = ok && hash_string(hash, "") &&
         gnutls_hash(hash, submission->body->data, submission->body->size) == 0;
    gnutls_hash_deinit(hash, digest);
    to_hex(digest, sizeof digest, text);
    return ok || faults_add(faults, FAULT_INTERNAL, NULL, "cannot hash the request");
}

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

static bool may_call_back(const struct jobs *jobs, const char *url, struct faults *faults)
{
    if (url && strlen(url) > CALLBACK_URL_MAX)
        return faults_add(faults, FAULT_INVALID, "/callback_url",
                          "callback_url must have at most %d bytes", CALLBACK_URL_MAX);
    return !url || webhook_allows(&jobs->config.webhooks, url, faults);
}

static enum store_result insert(struct jobs *jobs, struct job_record job, struct request *request,
                                struct admission *admission, struct faults *faults)
{
    struct problem *problem = request->problem;
    struct buffer body = {0};
    struct buffer parameters = {0};
    struct buffer warnings = {0};
    enum store_result result = STORE_FAULT;
    if (request_write(request, &body) &&
        render_json(parameters_to_json(&request->parameters), &parameters) &&
        render_json(warnings_to_json(problem), &warnings)) {
        /* The database is about to copy their text. */
        problem_drop_matrices(problem);
        job.created_at = clock_unix_ms();
        job.threads = request->parameters.has[PARAMETER_THREADS]
                          ? (int)request->parameters.value[PARAMETER_THREADS]
                          : 1;
        job.name = problem->name;
        job.callback_url = request->callback_url;
        job.parameters = parameters.data;
        job.warnings = warnings.data;
        job.documents[DOCUMENT_REQUEST] = text_of(&body);
        if (problem->metadata)
            job.documents[DOCUMENT_METADATA] =
                (struct text){problem->metadata, strlen(problem->metadata)};
        result = store_insert(jobs->store, &job, admission, faults);
    } else {
        faults_no_memory(faults);
    }
    buffer_free(&warnings);
    buffer_free(&parameters);
    buffer_free(&body);
    return result;
}

static enum store_result read_and_insert(struct jobs *jobs, const char *id,
                                         const struct submission *submission,
                                         struct admission *admission, struct faults *faults)
{
    struct request request;
    if (!intake_read(jobs, submission, false, &request, faults))
        return STORE_FAULT;
    bool ok = within_limits(jobs, &request.parameters, faults);
    ok &= may_call_back(jobs, request.callback_url, faults);
    ok &= solver_accepts(request.problem, &request.parameters, faults);
    enum store_result result = STORE_FAULT;
    if (ok && ensure_seed(&request.parameters, faults))
        result = insert(jobs, (struct job_record){.id = id, .client = submission->client}, &request,
                        admission, faults);
    request_free(&request);
    return result;
}

enum jobs_result jobs_submit(struct jobs *jobs, const struct submission *submission,
                             struct job_view *out, struct faults *faults)
{
    char id[JOB_ID_SIZE];
    char fingerprint[2 * DIGEST_SIZE + 1];
    const char *key = submission->idempotency_key;
    struct admission admission = {
        .max_queued = jobs->config.max_queued,
        .key = key,
        .fingerprint = key ? fingerprint : NULL,
    };
    if (!service_is_open(jobs, faults) || !key_is_valid(key, faults) || !draw_id(id, faults) ||
        (key && !take_fingerprint(submission, fingerprint, faults)))
        return JOBS_FAULT;

    switch (read_and_insert(jobs, id, submission, &admission, faults)) {
    case STORE_OK: {
        service_announce(jobs, id, JOB_QUEUED, NULL, submission->request_id);
        enum jobs_result shown = jobs_get(jobs, id, out, faults);
        pool_wake(jobs->pool);
        return shown;
    }
    case STORE_REPEATED:
        return jobs_get(jobs, admission.earlier_id, out, faults);
    case STORE_CONFLICT:
        faults_add(faults, FAULT_INVALID, NULL,
                   "this Idempotency-Key was already used with another body or query");
        return JOBS_FAULT;
    case STORE_FULL:
        return JOBS_QUEUE_FULL;
    default:
        return JOBS_FAULT;
    }
}
