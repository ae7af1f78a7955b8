/* The routes under /jobs. jobs/ writes the documents; this file turns requests into its calls, and
 * its results into statuses and headers. */
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "http/handlers.h"
#include "http/query.h"
#include "http/reply.h"

/* Reading a larger body takes longer than committing it. */
#define HEAVY_BODY (256 * 1024)

/* A 200 with the document, or else why there is none. Frees the document. */
static void reply_document(struct exchange *exchange, enum jobs_result result,
                           const char *media_type, struct buffer *document,
                           const struct faults *faults)
{
    if (result == JOBS_OK)
        reply_buffer(exchange, MHD_HTTP_OK, media_type, document);
    else
        reply_failure(exchange, result, faults);
    buffer_free(document);
}

static bool has_time_left(const struct exchange *exchange)
{
    return exchange->waiter.deadline > clock_seconds() && !exchange->service->stopping;
}

/* Whether to wait on for the job's end; if so, `step` runs again when there is news. */
static bool waits_for_end(struct exchange *exchange, exchange_step *step)
{
    if (!has_time_left(exchange))
        return false;
    struct faults faults = {0};
    struct job_view job = {0};
    exchange->waiter.id = exchange->id;
    exchange->waiter.ticket = waits_ticket(exchange->service->waits, exchange->id);
    if (jobs_peek(exchange->service->jobs, exchange->id, &job, &faults) != JOBS_OK ||
        job_has_ended(job.status))
        return false;
    exchange_then(exchange, LANE_WAITING, step);
    return true;
}

/* A small job can end before its answer is written. Unless the client asked to wait, the status
 * must not depend on that. */
static void reply_submitted(struct exchange *exchange, struct job_view *job)
{
    bool asked_to_wait = exchange->waiter.deadline > 0;
    char location[sizeof "/jobs/" + JOB_ID_SIZE];
    snprintf(location, sizeof location, "/jobs/%s", job->id);
    reply_buffer(exchange,
                 asked_to_wait && job_has_ended(job->status) ? MHD_HTTP_OK : MHD_HTTP_ACCEPTED,
                 MEDIA_JSON, &job->json);
    reply_header(exchange, MHD_HTTP_HEADER_LOCATION, location);
}

static void await_submitted(struct exchange *exchange)
{
    if (waits_for_end(exchange, await_submitted))
        return;
    struct faults faults = {0};
    struct job_view job = {0};
    enum jobs_result result = jobs_get(exchange->service->jobs, exchange->id, &job, &faults);
    /* The job was accepted, so whatever has happened since, the client must learn its id. */
    reply_submitted(exchange, result == JOBS_OK ? &job : &exchange->submitted);
    buffer_free(&job.json);
}

static const char *idempotency_key(const struct exchange *exchange)
{
    return exchange_header(exchange, "Idempotency-Key");
}

static struct submission submission_of(struct exchange *exchange)
{
    return (struct submission){
        .body = &exchange->body,
        .client = exchange->client,
        .request_id = exchange->request_id,
        .settings = exchange->query,
        .setting_count = exchange->query_count,
        .idempotency_key = idempotency_key(exchange),
    };
}

void handle_evaluate(struct exchange *exchange)
{
    struct faults faults = {0};
    struct buffer json = {0};
    const struct submission submission = submission_of(exchange);
    enum jobs_result result = jobs_evaluate(exchange->service->jobs, &submission, &json, &faults);
    reply_document(exchange, result, MEDIA_JSON, &json, &faults);
}

static void submit(struct exchange *exchange)
{
    struct faults faults = {0};
    struct job_view *job = &exchange->submitted;
    const struct submission submission = submission_of(exchange);
    enum jobs_result result = jobs_submit(exchange->service->jobs, &submission, job, &faults);
    buffer_free(&exchange->body);
    if (result != JOBS_OK) {
        reply_failure(exchange, result, &faults);
    } else if (has_time_left(exchange)) {
        memcpy(exchange->id, job->id, sizeof job->id);
        exchange_then(exchange, LANE_READING, await_submitted);
    } else {
        reply_submitted(exchange, job);
    }
}

static void check_key(const char *key, struct faults *faults)
{
    size_t length = 0;
    while (key[length] >= ' ' && key[length] <= '~')
        length++;
    if (key[length] || length == 0 || length > JOBS_KEY_MAX)
        faults_add(faults, FAULT_INVALID, NULL,
                   "Idempotency-Key must be 1 to %d printable ASCII characters", JOBS_KEY_MAX);
}

void handle_submit(struct exchange *exchange)
{
    struct faults faults = {0};
    const char *key = idempotency_key(exchange);
    query_take_wait(exchange, &faults);
    if (key)
        check_key(key, &faults);
    if (faults.kind != FAULT_NONE)
        reply_faults(exchange, &faults);
    else
        exchange_then(exchange, exchange->body.size > HEAVY_BODY ? LANE_HEAVY : LANE_BLOCKING,
                      submit);
}

/* A tag comes with its quotes, so a search finds it in a list, and behind a proxy's W/ too. */
static bool client_has(const struct exchange *exchange, const char *etag)
{
    const char *tags = exchange_header(exchange, MHD_HTTP_HEADER_IF_NONE_MATCH);
    return tags && (strcmp(tags, "*") == 0 || strstr(tags, etag));
}

static void show_job(struct exchange *exchange)
{
    if (waits_for_end(exchange, show_job))
        return;
    struct faults faults = {0};
    struct job_view job = {0};
    enum jobs_result result = jobs_get(exchange->service->jobs, exchange->id, &job, &faults);
    if (result == JOBS_OK) {
        /* For a 304 libmicrohttpd sends the body's length alone, which must be the true one. */
        reply_buffer(exchange, client_has(exchange, job.etag) ? MHD_HTTP_NOT_MODIFIED : MHD_HTTP_OK,
                     MEDIA_JSON, &job.json);
        reply_header(exchange, MHD_HTTP_HEADER_ETAG, job.etag);
    } else {
        reply_failure(exchange, result, &faults);
    }
    buffer_free(&job.json);
}

void handle_poll(struct exchange *exchange)
{
    struct faults faults = {0};
    if (query_take_wait(exchange, &faults))
        show_job(exchange);
    else
        reply_faults(exchange, &faults);
}

void handle_list(struct exchange *exchange)
{
    struct faults faults = {0};
    struct buffer list = {0};
    const char *status = query_take(exchange, "status");
    const char *limit = query_take(exchange, "limit");
    const char *cursor = query_take(exchange, "cursor");
    enum jobs_result result =
        jobs_list(exchange->service->jobs, exchange->client, status, limit, cursor, &list, &faults);
    reply_document(exchange, result, MEDIA_JSON, &list, &faults);
}

void handle_cancel(struct exchange *exchange)
{
    struct faults faults = {0};
    struct job_view job = {0};
    enum jobs_result result = jobs_cancel(exchange->service->jobs, exchange->id, &job, &faults);
    reply_document(exchange, result, MEDIA_JSON, &job.json, &faults);
}

void handle_delete(struct exchange *exchange)
{
    struct faults faults = {0};
    enum jobs_result result = jobs_delete(exchange->service->jobs, exchange->id, &faults);
    if (result == JOBS_OK)
        reply_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
    else
        reply_failure(exchange, result, &faults);
}

static void show_part(struct exchange *exchange,
                      enum jobs_result (*read)(struct jobs *, const char *, struct buffer *,
                                               struct faults *))
{
    struct faults faults = {0};
    struct buffer json = {0};
    enum jobs_result result = read(exchange->service->jobs, exchange->id, &json, &faults);
    reply_document(exchange, result, MEDIA_JSON, &json, &faults);
}

void handle_request(struct exchange *exchange)
{
    show_part(exchange, jobs_request);
}

void handle_trace(struct exchange *exchange)
{
    show_part(exchange, jobs_trace);
}

static void show_solution(struct exchange *exchange)
{
    struct faults faults = {0};
    struct buffer document = {0};
    enum jobs_result result =
        jobs_solution(exchange->service->jobs, exchange->id, exchange->format, &document, &faults);
    reply_document(exchange, result, exchange->format->media_type, &document, &faults);
}

static void refuse_format(struct exchange *exchange, const char *name)
{
    struct faults faults = {0};
    struct buffer known = {0};
    for (const struct solution_format *format = solution_formats; format->name; format++)
        buffer_print(&known, "%s%s", known.size ? ", " : "", format->name);
    if (known.failed)
        faults_no_memory(&faults);
    else
        faults_add(&faults, FAULT_INVALID, NULL, "format must be one of %s, not \"%.80s\"",
                   known.data, name);
    buffer_free(&known);
    reply_faults(exchange, &faults);
}

void handle_solution(struct exchange *exchange)
{
    const struct solution_format *json = &solution_formats[0];
    const char *name = query_take(exchange, "format");
    exchange->format = name ? solution_format_named(name) : json;
    if (exchange->format)
        exchange_then(exchange, exchange->format == json ? LANE_READING : LANE_HEAVY,
                      show_solution);
    else
        refuse_format(exchange, name);
}
