#include "http/reply.h"

#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"

#define RETRY_SECONDS "1"
#define DETAIL_MAX 640
#define STREAM_BLOCK 4096

static void set_response(struct exchange *exchange, unsigned status, const char *media_type,
                         struct MHD_Response *response)
{
    if (exchange->response)
        MHD_destroy_response(exchange->response);
    exchange->status = status;
    exchange->response = response;
    if (media_type)
        reply_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE, media_type);
    reply_header(exchange, HEADER_REQUEST_ID, exchange->request_id);
    reply_header(exchange, "X-Content-Type-Options", "nosniff");
    reply_header(exchange, MHD_HTTP_HEADER_CACHE_CONTROL, "no-cache");
    if (status == MHD_HTTP_TOO_MANY_REQUESTS || status == MHD_HTTP_SERVICE_UNAVAILABLE)
        reply_header(exchange, MHD_HTTP_HEADER_RETRY_AFTER, RETRY_SECONDS);
}

void reply_header(struct exchange *exchange, const char *name, const char *value)
{
    if (exchange->response && MHD_add_response_header(exchange->response, name, value) == MHD_NO) {
        MHD_destroy_response(exchange->response);
        exchange->response = NULL;
    }
}

void reply_buffer(struct exchange *exchange, unsigned status, const char *media_type,
                  struct buffer *body)
{
    struct MHD_Response *response = NULL;
    if (!body->failed)
        response = MHD_create_response_from_buffer(body->size, body->data, MHD_RESPMEM_MUST_FREE);
    if (response)
        body->data = NULL;
    exchange->reply_size = body->size;
    buffer_free(body);
    set_response(exchange, status, media_type, response);
}

void reply_constant(struct exchange *exchange, unsigned status, const char *media_type,
                    const char *body)
{
    set_response(
        exchange, status, media_type,
        MHD_create_response_from_buffer(strlen(body), (void *)body, MHD_RESPMEM_PERSISTENT));
}

void reply_stream(struct exchange *exchange, const char *media_type)
{
    /* libmicrohttpd would send the last chunk even for HEAD, where it spoils the next answer. */
    if (exchange_method_is(exchange, "HEAD"))
        reply_constant(exchange, MHD_HTTP_OK, media_type, "");
    else
        set_response(exchange, MHD_HTTP_OK, media_type,
                     MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK,
                                                       exchange->service->read_stream, exchange,
                                                       NULL));
    reply_header(exchange, "X-Accel-Buffering", "no"); /* for nginx */
}

void reply_no_memory(struct exchange *exchange)
{
    reply_constant(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, MEDIA_PROBLEM,
                   "{\"type\":\"about:blank\",\"title\":\"Service Unavailable\",\"status\":503,"
                   "\"detail\":\"out of memory\"}");
}

void reply_too_many_answers(struct exchange *exchange)
{
    reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE,
                  "too many large answers are waiting to be read; try again shortly");
}

void reply_too_many_waits(struct exchange *exchange)
{
    reply_problem(exchange, MHD_HTTP_TOO_MANY_REQUESTS,
                  "this client has too many long polls, event streams and large requests open; "
                  "try again when one has ended");
}

/* A message may quote bytes of the user's that are not UTF-8, which JSON cannot hold. */
static json_t *text_to_json(const char *text)
{
    json_t *string = json_string(text);
    if (string)
        return string;
    char ascii[DETAIL_MAX];
    snprintf(ascii, sizeof ascii, "%s", text);
    for (char *c = ascii; *c; c++) {
        if ((unsigned char)*c >= 0x80)
            *c = '?';
    }
    return json_string(ascii);
}

static json_t *faults_to_json(const struct faults *faults)
{
    json_t *errors = json_array();
    for (int i = 0; errors && i < faults->count; i++) {
        const struct fault *fault = &faults->list[i];
        json_t *error = json_pack("{s:o, s:o}", "pointer", text_to_json(fault->pointer), "detail",
                                  text_to_json(fault->detail));
        if (json_array_append_new(errors, error) != 0 ||
            (fault->line && json_object_set_new(error, "line", json_integer(fault->line)) != 0)) {
            json_decref(errors);
            errors = NULL;
        }
    }
    return errors;
}

/* `faults` may be NULL. */
static void send_problem(struct exchange *exchange, unsigned status, const char *detail,
                         const struct faults *faults)
{
    struct buffer body = {0};
    json_t *problem = json_pack("{s:s, s:s, s:i, s:o}", "type", "about:blank", "title",
                                MHD_get_reason_phrase_for(status), "status", (int)status, "detail",
                                text_to_json(detail));
    bool whole =
        problem && (!faults || json_object_set_new(problem, "errors", faults_to_json(faults)) == 0);
    if (!whole || !answer_dump(problem, &body))
        body.failed = true;
    json_decref(problem);
    reply_buffer(exchange, status, MEDIA_PROBLEM, &body);
}

void reply_problem(struct exchange *exchange, unsigned status, const char *format, ...)
{
    char detail[DETAIL_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    send_problem(exchange, status, detail, NULL);
}

static unsigned status_of(enum fault_kind kind)
{
    switch (kind) {
    case FAULT_INVALID:
        return MHD_HTTP_UNPROCESSABLE_CONTENT;
    case FAULT_UNREADABLE:
        return MHD_HTTP_BAD_REQUEST;
    case FAULT_TOO_LARGE:
        return MHD_HTTP_CONTENT_TOO_LARGE;
    case FAULT_UNAVAILABLE:
    case FAULT_NO_MEMORY:
        return MHD_HTTP_SERVICE_UNAVAILABLE;
    case FAULT_NONE:
    case FAULT_INTERNAL:
        break;
    }
    return MHD_HTTP_INTERNAL_SERVER_ERROR;
}

/* One sentence for a client that shows nothing else: the first fault, and where it is. */
static void summarise(const struct faults *faults, char detail[DETAIL_MAX])
{
    const struct fault *first = &faults->list[0];
    char place[sizeof first->pointer + 2] = "";
    char others[32] = "";
    if (first->pointer[0])
        snprintf(place, sizeof place, "%s: ", first->pointer);
    else if (first->line)
        snprintf(place, sizeof place, "line %d: ", first->line);
    if (faults->count > 1)
        snprintf(others, sizeof others, " (and %d more)", faults->count - 1);
    snprintf(detail, DETAIL_MAX, "%s%s%s", place, first->detail, others);
}

void reply_faults(struct exchange *exchange, const struct faults *faults)
{
    char detail[DETAIL_MAX];
    summarise(faults, detail);
    if (faults->kind >= FAULT_NO_MEMORY)
        log_error("request %s failed: %s", exchange->request_id, detail);
    unsigned status = status_of(faults->kind);
    send_problem(exchange, status, detail, status < MHD_HTTP_INTERNAL_SERVER_ERROR ? faults : NULL);
}

void reply_failure(struct exchange *exchange, enum jobs_result result, const struct faults *faults)
{
    if (result == JOBS_NOT_FOUND)
        reply_problem(exchange, MHD_HTTP_NOT_FOUND, "there is no job with this id");
    else if (result == JOBS_NO_SOLUTION)
        reply_problem(exchange, MHD_HTTP_CONFLICT, "the job has no plan; its status tells why");
    else if (result == JOBS_CHANGED)
        reply_problem(exchange, MHD_HTTP_PRECONDITION_FAILED,
                      "the job has changed: its ETag is not in If-Match");
    else if (result == JOBS_QUEUE_FULL)
        reply_problem(
            exchange, MHD_HTTP_TOO_MANY_REQUESTS,
            "this client has as many jobs queued as --max-queued allows; try again later");
    else
        reply_faults(exchange, faults);
}

void reply_document(struct exchange *exchange, enum jobs_result result, const char *media_type,
                    struct buffer *document, const struct faults *faults)
{
    if (result == JOBS_OK)
        reply_buffer(exchange, MHD_HTTP_OK, media_type, document);
    else
        reply_failure(exchange, result, faults);
    buffer_free(document);
}
