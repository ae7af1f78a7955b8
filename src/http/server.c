/* A few epoll threads read requests, take their quick steps and write the replies. For any other
 * step the connection is suspended and handed to a helper or to the waiting room, which resumes it;
 * libmicrohttpd then calls on_request again. Its lock around suspending and resuming orders the
 * threads' turns with an exchange, and this file has no lock of its own. */
#include "http/server.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "http/reply.h"
#include "http/routes.h"

#define IDLE_SECONDS 120
#define BLOCKING_HELPERS 64
#define HEAVY_HELPERS 4
#define FAREWELL_SECONDS 1.0
/* How much of a refused body is read and dropped. Most clients read no answer until they have sent
 * everything, and would see only a broken connection if we hung up sooner. */
#define DISCARD_MAX ((size_t)1 << 30)

struct server {
    struct service service;
    struct MHD_Daemon *daemon;
    struct helpers *blocking;
    struct helpers *heavy;
    size_t max_body;
    atomic_int open_exchanges;
};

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

/* From here until it is resumed, the exchange belongs to another thread. */
static void hand_over(struct server *server, struct exchange *exchange)
{
    MHD_suspend_connection(exchange->connection);
    if (exchange->lane == LANE_WAITING) {
        exchange->lane = LANE_QUICK;
        exchange->waiter.wake = resume;
        exchange->waiter.context = exchange;
        waits_park(server->service.waits, &exchange->waiter);
        return;
    }
    struct helpers *helpers = exchange->lane == LANE_HEAVY ? server->heavy : server->blocking;
    exchange->task = (struct task){.run = take_step_and_resume, .context = exchange};
    if (!helpers_add(helpers, &exchange->task)) {
        exchange->step = NULL;
        reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "the daemon is stopping");
        resume(exchange);
    }
}

/* Takes the exchange as far as the event loop can. */
static enum MHD_Result advance(struct server *server, struct exchange *exchange)
{
    while (exchange->step && exchange->lane == LANE_QUICK)
        take_step(exchange);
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
    return MHD_queue_response(exchange->connection, exchange->status, exchange->response);
}

static void drop_request(struct exchange *exchange)
{
    exchange->step = NULL;
    buffer_free(&exchange->body);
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
    routes_dispatch(exchange, method, path);
    check_size(server, exchange, announced);

    /* A reply now closes the connection, so it is only for a body that will not be read. */
    bool asks_first = exchange_header(exchange, MHD_HTTP_HEADER_EXPECT) != NULL;
    if (!exchange->step && (asks_first || !is_worth_reading(server, announced)))
        return advance(server, exchange);
    return MHD_YES;
}

static enum MHD_Result receive(struct server *server, struct exchange *exchange, const char *bytes,
                               size_t size)
{
    exchange->received += size;
    check_size(server, exchange, exchange->received);
    if (exchange->step && exchange->route->takes_request &&
        !buffer_append(&exchange->body, bytes, size)) {
        drop_request(exchange);
        reply_no_memory(exchange);
    }
    return is_worth_reading(server, exchange->received) ? MHD_YES : MHD_NO;
}

/* Called once with the headers, once for each piece of the body, and then until there is a reply.
 */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *upload, size_t *upload_size, void **state)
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
static void on_completed(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode reason)
{
    (void)connection;
    (void)reason;
    struct server *server = context;
    struct exchange *exchange = *state;
    if (!exchange)
        return;
    if (exchange->response)
        MHD_destroy_response(exchange->response);
    buffer_free(&exchange->body);
    buffer_free(&exchange->submitted.json);
    free(exchange);
    *state = NULL;
    server->open_exchanges--;
}

static void on_job_event(void *waits, const char *id, enum job_event event)
{
    if (event == JOB_EVENT_ENDED || event == JOB_EVENT_DELETED)
        waits_notify(waits, id);
}

/* A path or an argument would end at a decoded %00, and mean something else, so it stays as sent.
 */
static size_t unescape(void *context, struct MHD_Connection *connection, char *text)
{
    (void)context;
    (void)connection;
    return strstr(text, "%00") ? strlen(text) : MHD_http_unescape(text);
}

static struct MHD_Daemon *start_daemon(struct server *server, const struct server_config *config)
{
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, config->listener, NULL},
        {MHD_OPTION_THREAD_POOL_SIZE, config->threads, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, config->max_connections, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, NULL},
        {MHD_OPTION_END, 0, NULL},
    };
    return MHD_start_daemon(MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL,
                            on_request, server, MHD_OPTION_NOTIFY_COMPLETED, on_completed, server,
                            MHD_OPTION_UNESCAPE_CALLBACK, unescape, NULL, MHD_OPTION_ARRAY, options,
                            MHD_OPTION_END);
}

struct server *server_start(const struct server_config *config, struct jobs *jobs,
                            struct faults *faults)
{
    struct server *server = calloc(1, sizeof *server);
    if (!server) {
        faults_no_memory(faults);
        return NULL;
    }
    server->max_body = config->max_body;
    server->service.jobs = jobs;
    server->service.waits = waits_new();
    server->blocking = helpers_new(BLOCKING_HELPERS);
    server->heavy = helpers_new(HEAVY_HELPERS);
    if (server->service.waits && server->blocking && server->heavy) {
        jobs_listen(jobs, on_job_event, server->service.waits);
        server->daemon = start_daemon(server, config);
    }
    if (server->daemon)
        return server;
    faults_add(faults, FAULT_UNAVAILABLE, NULL,
               "cannot start the HTTP server: out of memory, threads or file descriptors");
    server_stop(server);
    return NULL;
}

static void let_replies_leave(const struct server *server)
{
    const struct timespec moment = {.tv_nsec = 1000000};
    double deadline = clock_seconds() + FAREWELL_SECONDS;
    while (server->open_exchanges > 0 && clock_seconds() < deadline)
        nanosleep(&moment, NULL);
}

void server_stop(struct server *server)
{
    if (!server)
        return;
    server->service.stopping = true;

    /* MHD_stop_daemon aborts on a suspended connection. Once these three have stopped, they resume
     * at once whatever is handed to them. */
    waits_stop(server->service.waits);
    helpers_stop(server->blocking);
    helpers_stop(server->heavy);
    let_replies_leave(server);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);

    jobs_listen(server->service.jobs, NULL, NULL);
    helpers_free(server->heavy);
    helpers_free(server->blocking);
    waits_free(server->service.waits);
    free(server);
}
