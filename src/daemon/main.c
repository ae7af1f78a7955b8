/* qvrpd. The main thread starts everything, sleeps until a signal asks it to stop, and then stops
 * everything in the opposite order. */
#include <jansson.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/log.h"
#include "daemon/cpus.h"
#include "daemon/listener.h"
#include "daemon/manager.h"
#include "daemon/secrets.h"
#include "http/server.h"
#include "jobs/jobs.h"

#define EXIT_USAGE 2
#define TICK_NANOSECONDS 250000000
#define STOP_MICROSECONDS 1800000
#define OWN_MAPPING_BYTES (1 << 20)
#define HTTP_THREADS_MIN 2
#define HTTP_THREADS_MAX 4
#define CONNECTIONS_MAX 16384
#define FILES_KEPT_BACK 384 /* for the store, the event loops, OSRM and webhooks */

/* Raises the limit on open files as far as it goes, and gives the connections' share of it. */
static int claim_connections(void)
{
    struct rlimit files = {0};
    getrlimit(RLIMIT_NOFILE, &files);
    const struct rlimit raised = {files.rlim_max, files.rlim_max};
    if (setrlimit(RLIMIT_NOFILE, &raised) == 0)
        files = raised;
    if (files.rlim_cur >= CONNECTIONS_MAX + FILES_KEPT_BACK)
        return CONNECTIONS_MAX;
    int count = (int)files.rlim_cur;
    return count > 2 * FILES_KEPT_BACK ? count - FILES_KEPT_BACK : count / 2;
}

/* Before any thread starts, so that all inherit the mask and only sigwait sees these signals. */
static void hold_signals(sigset_t *stop)
{
    sigemptyset(stop);
    sigaddset(stop, SIGTERM);
    sigaddset(stop, SIGINT);
    pthread_sigmask(SIG_BLOCK, stop, NULL);
    /* A client that left, or a file at its size limit, is an error of the call that meets it. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static struct jobs *open_jobs(const struct options *options, const struct secrets *secrets,
                              struct faults *faults)
{
    const struct jobs_config config = {
        .db = options->db,
        .workers = (int)options->workers,
        .max_stops = (int)options->max_stops,
        .max_time_limit = options->max_time_limit,
        .max_queued = (int)options->max_queued,
        .lease = options->lease,
        .retention_days = options->retention,
        .webhooks = secrets->webhooks,
        .osrm = {options->osrm.items, options->osrm.count},
    };
    return jobs_open(&config, faults);
}

static struct server *start_server(const struct options *options, const struct secrets *secrets,
                                   int listener, struct jobs *jobs, struct faults *faults)
{
    int cpus = cpus_usable(HTTP_THREADS_MAX);
    const struct server_config config = {
        .listener = listener,
        .threads = cpus > HTTP_THREADS_MIN ? cpus : HTTP_THREADS_MIN,
        .max_connections = claim_connections(),
        .max_body = (size_t)options->max_body,
        .idle_timeout = options->idle_timeout,
        .listen = options->listen,
        .origins = {options->allow_origin.items, options->allow_origin.count},
        .hosts = {options->allow_host.items, options->allow_host.count},
        .keys = secrets->keys,
        .tls_certificate = secrets->tls_certificate.data,
        .tls_key = secrets->tls_key.data,
        .tile_url = options->tile_url,
        .tile_credit = options->tile_credit,
    };
    return server_start(&config, jobs, faults);
}

/* Every commit is whole or absent, so leaving at any moment is safe. */
static void *leave_when_time_is_up(void *unused)
{
    (void)unused;
    usleep(STOP_MICROSECONDS);
    log_warn("leaving work unfinished in order to stop in time; nothing that was accepted is lost");
    _exit(EXIT_SUCCESS);
}

static void wait_for_stop(struct server *server, const sigset_t *stop)
{
    const struct timespec tick = {.tv_nsec = TICK_NANOSECONDS};
    int received;
    manager_notify("READY=1");
    while ((received = sigtimedwait(stop, NULL, &tick)) < 0) {
        server_tick(server);
        manager_tick();
    }
    log_info("stopping on %s", received == SIGINT ? "SIGINT" : "SIGTERM");
    manager_notify("STOPPING=1");
    pthread_t timer;
    if (pthread_create(&timer, NULL, leave_when_time_is_up, NULL) == 0)
        pthread_detach(timer);
}

static int take_listener(const struct options *options, struct faults *faults)
{
    bool may_be_public = options->no_auth || options->api_keys_file;
    int listener = manager_socket();
    if (listener < 0)
        return listener_open(options->listen, may_be_public, faults);
    return listener_adopt(listener, may_be_public, faults) ? listener : -1;
}

/* False if the daemon could not start. */
static bool serve(const struct options *options, const struct secrets *secrets,
                  struct faults *faults)
{
    sigset_t stop;
    hold_signals(&stop);
    json_object_seed(0);
    /* glibc would otherwise raise this as it goes, and then keep freed uploads. */
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
    if (strcmp(options->log_format, "json") == 0)
        log_use_json();

    /* The socket comes first: a daemon that cannot listen must not touch the jobs. */
    int listener = take_listener(options, faults);
    if (listener < 0)
        return false;
    struct jobs *jobs = open_jobs(options, secrets, faults);
    if (!jobs) {
        close(listener);
        return false;
    }
    char url[LISTENER_URL_MAX];
    listener_url(listener, options->tls_cert, url);
    struct server *server = start_server(options, secrets, listener, jobs, faults);
    bool started = server != NULL;
    if (started) {
        log_info("qvrpd %s listening on %s (workers: %d, jobs in %s)", PACKAGE_VERSION, url,
                 (int)options->workers, jobs_are_remote(jobs) ? "PostgreSQL" : options->db);
        wait_for_stop(server, &stop);
        server_stop_accepting(server);
    }
    jobs_drain(jobs);
    server_stop(server);
    jobs_close(jobs);
    return started;
}

/* For a container's health check. On Linux, connecting to a wildcard address reaches this host. */
static bool is_alive(const struct options *options)
{
    char url[512];
    snprintf(url, sizeof url, "%s://%s/healthz", options->tls_cert ? "https" : "http",
             options->listen);
    struct call call = {.url = url, .timeout = 3, .trusts_any_certificate = true};
    client_call(&call, 1, NULL);
    if (call.status != 200)
        fprintf(stderr, "qvrpd: %s is not healthy: %s\n", url,
                call.status ? "a wrong answer" : call.error);
    return call.status == 200;
}

static bool run(const struct options *options, struct faults *faults)
{
    struct secrets secrets = {0};
    if (!client_init())
        return faults_no_memory(faults);
    bool done = options->check_health
                    ? is_alive(options)
                    : secrets_read(&secrets, options, faults) && serve(options, &secrets, faults);
    secrets_free(&secrets);
    return done;
}

static void print_faults(const struct faults *faults)
{
    for (int i = 0; i < faults->count; i++)
        fprintf(stderr, "qvrpd: %s\n", faults->list[i].detail);
}

int main(int argc, char **argv)
{
    struct faults faults = {0};
    struct options options;
    bool understood = options_read(&options, argc, argv, &faults);
    if (options.help) {
        options_print_help(stdout);
    } else if (options.version) {
        puts("qvrpd " PACKAGE_VERSION);
    } else if (!understood) {
        print_faults(&faults);
        fputs("Try qvrpd --help.\n", stderr);
        return EXIT_USAGE;
    } else if (!run(&options, &faults)) {
        print_faults(&faults);
        return faults.kind == FAULT_INVALID ? EXIT_USAGE : EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
