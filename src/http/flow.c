/* A few epoll threads read requests, take their quick steps and write the replies. For any other
 * step the connection is suspended and handed to a helper or to the waiting room, which resumes it;
 * libmicrohttpd then calls flow_on_request again. Its lock around suspending and resuming orders
 * the threads' turns with an exchange, and this file has no lock of its own. */
#include "http/flow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "http/records.h"
#include "http/reply.h"
#include "http/routes.h"

/* How much of a refused body is read and dropped. Most clients read no answer until they have sent
 * everything, and would see only a broken connection if we hung up sooner. */
#define DISCARD_MAX ((size_t)1 << 30)
#define STRANGER_BODY_MAX ((size_t)1 << 20)

static void take_step(struct exchange *exchange)
{
    exchange_step *step = exchange->step;
    exchange->step = NULL;
    step(exchange);
}

static void resume(void *context)
{
    MHD_resume_connection(((struct exchange *)context)->connection);
}

static void take_step_and_resume(void *context)
{
    take_step(context);
    resume(context);
}

static struct server *server_of(const struct exchange *exchange)
{
    return (struct server *)exchange->service;
}

static bool is_quick(const struct exchange *exchange)
{
    return exchange->lane == LANE_QUICK ||
           (exchange->lane == LANE_READING && !jobs_are_remote(exchange->service->jobs));
}

static void drop_body(struct exchange *exchange)
{
    buffer_free(&exchange->body);
    server_of(exchange)->uploaded -= exchange->charged;
    exchange->charged = 0;
}

/* From here until it is resumed, the exchange belongs to another thread. */
static void hand_over(struct server *server, struct exchange *exchange)
{
    patience_allow(&server->patience, exchange->connection, INFINITY, 0);
    MHD_suspend_connection(exchange->connection);
    if (exchange->lane == LANE_WAITING) {
        exchange->lane = LANE_READING;
        exchange->waiter.wake = resume;
        exchange->waiter.context = exchange;
        waits_park(server->service.waits, &exchange->waiter);
        return;
    }
    struct helpers *helpers = exchange->lane == LANE_HEAVY ? server->heavy : server->blocking;
    exchange->task = (struct task){.run = take_step_and_resume, .context = exchange};
    if (!helpers_add(helpers, &exchange->task)) {
        exchange->step = NULL;
        if (!exchange->response)
            reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "the daemon is stopping");
        resume(exchange);
    }
}

/* Takes the exchange as far as the event loop can. */
static enum MHD_Result advance(struct server *server, struct exchange *exchange)
{
    while (exchange->step && is_quick(exchange))
        take_step(exchange);
    if (!exchange->body.data)
        drop_body(exchange);
    if (exchange->step) {
        hand_over(server, exchange);
        return MHD_YES;
    }
    if (!exchange->response)
        reply_no_memory(exchange);
    if (server->service.stopping)
        reply_header(exchange, MHD_HTTP_HEADER_CONNECTION, "close");
    if (!exchange->response)
        return MHD_NO;
    patience_allow(&server->patience, exchange->connection, clock_seconds(),
                   (double)exchange->reply_size);
    return MHD_queue_response(exchange->connection, exchange->status, exchange->response);
}

/* As advance, for the body of a stream. */
ssize_t flow_read_stream(void *context, uint64_t position, char *bytes, size_t room)
{
    struct exchange *exchange = context;
    struct stream *stream = &exchange->stream;
    if (position == 0 && stream->step) {
        exchange_then(exchange, LANE_WAITING, stream->step);
        stream->step = NULL;
    }
    while (stream->pending.size == 0 && exchange->step && is_quick(exchange))
        take_step(exchange);
    if (stream->pending.failed)
        return MHD_CONTENT_READER_END_WITH_ERROR;
    if (stream->pending.size == 0) {
        if (!exchange->step)
            return MHD_CONTENT_READER_END_OF_STREAM;
        hand_over(server_of(exchange), exchange);
        return 0;
    }
    size_t size =
        stream->pending.size - stream->sent < room ? stream->pending.size - stream->sent : room;
    memcpy(bytes, stream->pending.data + stream->sent, size);
    stream->sent += size;
    if (stream->sent == stream->pending.size)
        stream->sent = stream->pending.size = 0;
    patience_allow(&server_of(exchange)->patience, exchange->connection, clock_seconds(),
                   (double)size);
    return (ssize_t)size;
}

static void drop_request(struct exchange *exchange)
{
    exchange->step = NULL;
    drop_body(exchange);
}

static void check_size(const struct server *server, struct exchange *exchange, size_t size)
{
    if (!exchange->step || size <= server->max_body)
        return;
    drop_request(exchange);
    reply_problem(exchange, MHD_HTTP_CONTENT_TOO_LARGE,
                  "the body is over the limit of %zu bytes, which --max-body sets",
                  server->max_body);
}

static bool is_worth_reading(const struct server *server, size_t size)
{
    return size <= server->max_body + DISCARD_MAX;
}

static enum MHD_Result begin(struct server *server, struct exchange *exchange, const char *method,
                             const char *path)
{
    const char *length = exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    size_t announced = length ? strtoull(length, NULL, 10) : 0;
    records_begin(server->service.records, exchange, method, path);
    patience_allow(&server->patience, exchange->connection, exchange->began, 0);
    routes_dispatch(exchange, method, path);
    check_size(server, exchange, announced);

    /* A reply now closes the connection, so it is only for a body that will not be read. */
    bool asks_first = exchange_header(exchange, MHD_HTTP_HEADER_EXPECT) != NULL;
    bool is_stranger = exchange->status == MHD_HTTP_UNAUTHORIZED && announced > STRANGER_BODY_MAX;
    if (!exchange->step && (asks_first || is_stranger || !is_worth_reading(server, announced)))
        return advance(server, exchange);
    return MHD_YES;
}

static void keep_upload(struct server *server, struct exchange *exchange, const char *bytes,
                        size_t size)
{
    exchange->charged += size;
    if (atomic_fetch_add(&server->uploaded, size) + size > server->upload_memory) {
        drop_request(exchange);
        reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE,
                      "too many large uploads are under way; try again shortly");
    } else if (!buffer_append(&exchange->body, bytes, size)) {
        drop_request(exchange);
        reply_no_memory(exchange);
    }
}

static enum MHD_Result receive(struct server *server, struct exchange *exchange, const char *bytes,
                               size_t size)
{
    exchange->received += size;
    check_size(server, exchange, exchange->received);
    patience_allow(&server->patience, exchange->connection, exchange->began,
                   (double)exchange->received);
    if (exchange->step && exchange->route->takes_request)
        keep_upload(server, exchange, bytes, size);
    return is_worth_reading(server, exchange->received) ? MHD_YES : MHD_NO;
}

/* Called once with the headers, once for each piece of the body, and then until there is a reply.
 */
enum MHD_Result flow_on_request(void *context, struct MHD_Connection *connection, const char *path,
                                const char *method, const char *version, const char *upload,
                                size_t *upload_size, void **state)
{
    (void)version;
    struct server *server = context;
    struct exchange *exchange = *state;
    if (!exchange) {
        *state = exchange = calloc(1, sizeof *exchange);
        if (!exchange)
            return MHD_NO;
        server->open_exchanges++;
        exchange->service = &server->service;
        exchange->connection = connection;
        return begin(server, exchange, method, path);
    }
    size_t size = *upload_size;
    *upload_size = 0;
    return size > 0 ? receive(server, exchange, upload, size) : advance(server, exchange);
}

/* Runs for an aborted request too, but never while its connection is suspended. */
void flow_on_completed(void *context, struct MHD_Connection *connection, void **state,
                       enum MHD_RequestTerminationCode reason)
{
    (void)reason;
    struct server *server = context;
    struct exchange *exchange = *state;
    if (!exchange)
        return;
    if (exchange->response)
        MHD_destroy_response(exchange->response);
    records_end(server->service.records, exchange);
    patience_allow(&server->patience, connection, clock_seconds(), 0);
    drop_body(exchange);
    buffer_free(&exchange->stream.pending);
    buffer_free(&exchange->submitted.json);
    free(exchange);
    *state = NULL;
    server->open_exchanges--;
}
