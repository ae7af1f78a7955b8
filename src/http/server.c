/* Starting and stopping libmicrohttpd, and the threads that help it. */
#include "http/server.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "http/flow.h"
#include "http/records.h"

#define BLOCKING_HELPERS 64
#define HEAVY_HELPERS 2
/* All bodies together may take twice --max-body, or this. */
#define UPLOAD_MEMORY_MIN ((size_t)16 << 20)
#define FAREWELL_SECONDS 1.0

static void on_job_event(void *waits, const char *id, enum job_event event)
{
    if (event != JOB_EVENT_PROGRESS)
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
        {MHD_OPTION_CONNECTION_TIMEOUT, (intptr_t)ceil(config->idle_timeout), NULL},
        {config->tls_key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, (void *)config->tls_key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)config->tls_certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL},
    };
    return MHD_start_daemon(MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME |
                                (config->tls_key ? MHD_USE_TLS : 0),
                            0, NULL, NULL, flow_on_request, server, MHD_OPTION_NOTIFY_COMPLETED,
                            flow_on_completed, server, MHD_OPTION_NOTIFY_CONNECTION,
                            patience_on_connection, &server->patience, MHD_OPTION_UNESCAPE_CALLBACK,
                            unescape, NULL, MHD_OPTION_ARRAY, options, MHD_OPTION_END);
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
    server->upload_memory =
        2 * config->max_body > UPLOAD_MEMORY_MIN ? 2 * config->max_body : UPLOAD_MEMORY_MIN;
    server->patience.seconds = config->idle_timeout;
    pthread_mutex_init(&server->patience.lock, NULL);
    server->service.jobs = jobs;
    server->service.tile_url = config->tile_url;
    server->service.tile_credit = config->tile_credit;
    server->service.keys = config->keys;
    server->service.read_stream = flow_read_stream;
    server->service.records = records_new();
    server->service.waits = waits_new();
    server->blocking = helpers_new(BLOCKING_HELPERS);
    server->heavy = helpers_new(HEAVY_HELPERS);
    if (server->service.records && server->service.waits && server->blocking && server->heavy) {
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

void server_tick(struct server *server)
{
    patience_enforce(&server->patience);
}

static void let_replies_leave(const struct server *server, double seconds)
{
    const struct timespec moment = {.tv_nsec = 1000000};
    double deadline = clock_seconds() + seconds;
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
    let_replies_leave(server, FAREWELL_SECONDS);
    helpers_stop(server->blocking);
    helpers_stop(server->heavy);
    let_replies_leave(server, FAREWELL_SECONDS / 10);
    if (server->daemon) {
        /* Otherwise it would shut down a socket that systemd still listens on. */
        int listener = MHD_quiesce_daemon(server->daemon);
        MHD_stop_daemon(server->daemon);
        close(listener);
    }

    jobs_listen(server->service.jobs, NULL, NULL);
    helpers_free(server->heavy);
    helpers_free(server->blocking);
    waits_free(server->service.waits);
    pthread_mutex_destroy(&server->patience.lock);
    free(server->service.records);
    free(server);
}
