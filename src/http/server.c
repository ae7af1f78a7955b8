/* Starting and stopping libmicrohttpd and the threads around it, and the size of each share. */
#include "http/server.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "http/acceptor.h"
#include "http/callbacks.h"
#include "http/framing.h"
#include "http/steps.h"
#include "http/telemetry.h"

#define UPLOAD_SHARE_MIN ((size_t)8 << 20)
#define ANSWER_SHARE_MIN ((size_t)64 << 20)
#define ASSURED_WAITS 8
#define OSRM_CALLS_EACH 64
#define STOP_GRACE_SECONDS 1.0

struct server {
    struct service service;
    struct connections *connections;
    struct MHD_Daemon *daemon;
    struct acceptor *acceptor;
};

static const struct {
    int threads;
    int share;
    bool in_background;
} pool_sizes[LANE_COUNT] = {
    [LANE_STORE] = {96, 64}, /* many, so that those who wait for the disk share a commit */
    [LANE_SMALL] = {8, 2},   /* more for one client would only take the processors from the rest */
    [LANE_MEDIUM] = {8, 2},
    [LANE_LARGE] = {3, 2, true}, /* few, as reading a body takes several times its size in memory */
    [LANE_LARGE_READ] = {4, 2, true}, /* leaves half of PostgreSQL's read connections to polls */
    [LANE_OSRM] = {32, 4},            /* each opens up to four sockets */
    [LANE_OSRM_BRIEF] = {16, 4},
};

static struct shares *make_shares(const struct server_config *config)
{
    size_t upload = config->max_body > UPLOAD_SHARE_MIN ? config->max_body : UPLOAD_SHARE_MIN;
    size_t answers = 2 * upload > ANSWER_SHARE_MIN ? 2 * upload : ANSWER_SHARE_MIN;
    size_t connections = (size_t)config->max_connections;
    const struct quota quotas[RESOURCE_COUNT] = {
        [RESOURCE_UPLOAD_BYTES] = {upload, 2 * upload, MEDIUM_BODY_MAX},
        [RESOURCE_ANSWER_BYTES] = {answers, 2 * answers, MEDIUM_BODY_MAX},
        /* A waiting connection cannot be closed to make room, so some must stay free of them. */
        [RESOURCE_WAITS] = {connections * 5 / 8, connections * 7 / 8, ASSURED_WAITS},
        [RESOURCE_OSRM_CALLS] = {OSRM_CALLS_EACH, SIZE_MAX, 0},
    };
    return shares_new(quotas);
}

static bool open_service(struct service *service)
{
    service->read_stream = steps_read_stream;
    service->telemetry = telemetry_new();
    service->waits = waits_new();
    service->shares = make_shares(&service->config);
    bool ok = service->telemetry && service->waits && service->shares;
    for (enum lane lane = LANE_STORE; ok && lane < LANE_COUNT; lane++) {
        service->pools[lane] = thread_pool_new(pool_sizes[lane].threads, pool_sizes[lane].share,
                                               pool_sizes[lane].in_background);
        ok = service->pools[lane] != NULL;
    }
    return ok;
}

static void on_job_event(void *waits, const char *id, enum job_event event)
{
    if (event != JOB_EVENT_PROGRESS)
        waits_notify(waits, id);
}

/* A path or an argument would end at a decoded %00, and mean something else, so it stays as sent.
 */
static size_t unescape(void *context, struct MHD_Connection *handle, char *text)
{
    (void)context;
    (void)handle;
    return strstr(text, "%00") ? strlen(text) : MHD_http_unescape(text);
}

static struct MHD_Daemon *start_daemon(struct server *server)
{
    const struct server_config *config = &server->service.config;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_THREAD_POOL_SIZE, config->threads, NULL},
        /* It divides this among its threads; the acceptor keeps the real limit. */
        {MHD_OPTION_CONNECTION_LIMIT, 2 * config->threads * config->max_connections, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, FRAMING_MEMORY, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, (intptr_t)ceil(config->idle_timeout), NULL},
        {config->tls_key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, (void *)config->tls_key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)config->tls_certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL},
    };
    /* With epoll, libmicrohttpd 0.9.75 spins for as long as any TLS handshake is unfinished. */
    unsigned loop = config->tls_key ? MHD_USE_TLS | MHD_USE_POLL_INTERNAL_THREAD
                                    : MHD_USE_EPOLL_INTERNAL_THREAD;
    return MHD_start_daemon(
        loop | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_NO_LISTEN_SOCKET, 0, NULL, NULL,
        callbacks_on_request, &server->service, MHD_OPTION_NOTIFY_COMPLETED, callbacks_on_completed,
        &server->service, MHD_OPTION_NOTIFY_CONNECTION, connections_on_change, server->connections,
        MHD_OPTION_UNESCAPE_CALLBACK, unescape, NULL, MHD_OPTION_ARRAY, options, MHD_OPTION_END);
}

struct server *server_start(const struct server_config *config, struct jobs *jobs,
                            struct faults *faults)
{
    struct server *server = calloc(1, sizeof *server);
    if (!server) {
        faults_no_memory(faults);
        return NULL;
    }
    struct service *service = &server->service;
    service->config = *config;
    service->jobs = jobs;
    if (open_service(service))
        server->connections =
            connections_new(service->shares, config->max_connections, config->idle_timeout);
    if (server->connections) {
        jobs_listen(jobs, on_job_event, service->waits);
        server->daemon = start_daemon(server);
    }
    if (server->daemon)
        server->acceptor = acceptor_start(config->listener, server->daemon, server->connections);
    if (server->acceptor)
        return server;
    faults_add(faults, FAULT_UNAVAILABLE, NULL,
               "cannot start the HTTP server: out of memory, threads or file descriptors");
    server_stop(server);
    return NULL;
}

void server_tick(struct server *server)
{
    connections_check(server->connections, false);
}

void server_stop_accepting(struct server *server)
{
    acceptor_stop(server->acceptor);
    server->acceptor = NULL;
    server->service.stopping = true;
}

static void let_requests_finish(struct server *server, double seconds)
{
    const struct timespec moment = {.tv_nsec = 2000000};
    double deadline = clock_seconds() + seconds;
    connections_check(server->connections, true);
    while (!connections_are_idle(server->connections) && clock_seconds() < deadline)
        nanosleep(&moment, NULL);
}

/* MHD_stop_daemon aborts on a suspended connection. Once the waits and the pools have stopped, they
 * resume at once whatever is handed to them. */
static void stop_daemon(struct server *server)
{
    waits_stop(server->service.waits);
    let_requests_finish(server, STOP_GRACE_SECONDS);
    server->service.grace_is_over = true;
    for (enum lane lane = LANE_STORE; lane < LANE_COUNT; lane++)
        thread_pool_stop(server->service.pools[lane]);
    let_requests_finish(server, STOP_GRACE_SECONDS / 10);
    MHD_stop_daemon(server->daemon);
}

void server_stop(struct server *server)
{
    if (!server)
        return;
    struct service *service = &server->service;
    server_stop_accepting(server);
    if (server->daemon)
        stop_daemon(server);
    jobs_listen(service->jobs, NULL, NULL);
    for (enum lane lane = LANE_STORE; lane < LANE_COUNT; lane++)
        thread_pool_free(service->pools[lane]);
    connections_free(server->connections);
    shares_free(service->shares);
    waits_free(service->waits);
    free(service->telemetry);
    free(server);
}
