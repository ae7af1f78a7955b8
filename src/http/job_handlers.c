/* Polling, listing, cancelling and deleting. jobs/ writes the documents; this file turns requests
 * into its calls, and its results into statuses and headers. */
#include <string.h>

#include "http/handlers.h"
#include "http/long_poll.h"
#include "http/query.h"
#include "http/reply.h"

/* A tag comes with its quotes, so a search finds it in a list, and behind a proxy's W/ too. */
static bool client_has(const struct exchange *exchange, const char *etag)
{
    const char *tags = exchange_header(exchange, MHD_HTTP_HEADER_IF_NONE_MATCH);
    return tags && (strcmp(tags, "*") == 0 || strstr(tags, etag));
}

/* Here a weak tag does not count. */
static bool meets_if_match(const struct exchange *exchange, const char *etag)
{
    const char *tags = exchange_header(exchange, MHD_HTTP_HEADER_IF_MATCH);
    for (struct span rest = span_of(tags ? tags : "*"); span_size(rest) > 0;) {
        struct span tag = span_trim(span_cut(&rest, ','));
        if (span_is(tag, "*") || span_is(tag, etag))
            return true;
    }
    return false;
}

static enum jobs_result check_if_match(struct exchange *exchange, struct faults *faults)
{
    struct job_view job = {0};
    if (!exchange_header(exchange, MHD_HTTP_HEADER_IF_MATCH))
        return JOBS_OK;
    enum jobs_result result = jobs_peek(exchange->service->jobs, exchange->id, &job, faults);
    return result == JOBS_OK && !meets_if_match(exchange, job.etag) ? JOBS_CHANGED : result;
}

static void show_job(struct exchange *exchange)
{
    struct faults faults = {0};
    struct job_view job = {0};
    enum jobs_result result = long_poll(exchange, show_job, &job, &faults);
    if (exchange->step)
        return;
    if (result == JOBS_OK && !meets_if_match(exchange, job.etag))
        result = JOBS_CHANGED;
    if (result != JOBS_OK) {
        reply_failure(exchange, result, &faults);
    } else if (!job_has_ended(job.status) && long_poll_has_time(exchange) &&
               !exchange->held[RESOURCE_WAITS]) {
        reply_too_many_waits(exchange);
    } else {
        /* For a 304 libmicrohttpd sends the body's length alone, which must be the true one. */
        reply_buffer(exchange, client_has(exchange, job.etag) ? MHD_HTTP_NOT_MODIFIED : MHD_HTTP_OK,
                     MEDIA_JSON, &job.json);
        reply_header(exchange, MHD_HTTP_HEADER_ETAG, job.etag);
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

static void show_cancelled(struct exchange *exchange)
{
    struct faults faults = {0};
    struct job_view job = {0};
    enum jobs_result result = poll_now(exchange, show_cancelled, &job, &faults);
    if (exchange->step)
        return;
    if (result == JOBS_OK && !exchange_hold_answer(exchange, job.json.size))
        reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE,
                      "the job has ended, but too many large answers are waiting to be read");
    else
        reply_document(exchange, result, MEDIA_JSON, &job.json, &faults);
    buffer_free(&job.json);
}

void handle_cancel(struct exchange *exchange)
{
    struct faults faults = {0};
    enum jobs_result result = check_if_match(exchange, &faults);
    if (result == JOBS_OK)
        result = jobs_cancel(exchange->service->jobs, exchange->id, NULL, &faults);
    if (result == JOBS_OK)
        show_cancelled(exchange);
    else
        reply_failure(exchange, result, &faults);
}

void handle_delete(struct exchange *exchange)
{
    struct faults faults = {0};
    enum jobs_result result = check_if_match(exchange, &faults);
    /* This looks at the tags again, in one step with the erasing. */
    if (result == JOBS_OK)
        result = jobs_delete_if_match(exchange->service->jobs, exchange->id,
                                      exchange_header(exchange, MHD_HTTP_HEADER_IF_MATCH), &faults);
    if (result == JOBS_OK)
        reply_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
    else
        reply_failure(exchange, result, &faults);
}
