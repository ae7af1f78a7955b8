/* qvrpd. The main thread starts everything, sleeps until a signal asks it to stop, and then stops
 * everything in the opposite order. */
#include <jansson.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/log.h"
#include "daemon/cpus.h"
#include "daemon/listener.h"
#include "daemon/options.h"
#include "http/server.h"
#include "jobs/jobs.h"

#define EXIT_USAGE 2
#define HTTP_THREADS_MIN 2
#define HTTP_THREADS_MAX 4
#define CONNECTIONS_MAX 16384
#define FILES_KEPT_BACK 256 /* for the store and the event loops */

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

static struct jobs *open_jobs(const struct options *options, struct faults *faults)
{
    const struct jobs_config config = {
        .db = options->db,
        .workers = (int)options->workers,
        .max_stops = (int)options->max_stops,
        .max_time_limit = options->max_time_limit,
        .max_queued = (int)options->max_queued,
    };
    return jobs_open(&config, faults);
}

static struct server *start_server(const struct options *options, int listener, struct jobs *jobs,
                                   struct faults *faults)
{
    int cpus = cpus_usable(HTTP_THREADS_MAX);
    const struct server_config config = {
        .listener = listener,
        .threads = cpus > HTTP_THREADS_MIN ? cpus : HTTP_THREADS_MIN,
        .max_connections = claim_connections(),
        .max_body = (size_t)options->max_body,
    };
    return server_start(&config, jobs, faults);
}

/* False if the daemon could not start. */
static bool serve(const struct options *options, struct faults *faults)
{
    sigset_t stop;
    hold_signals(&stop);
    json_object_seed(0);

    /* The socket comes first: a daemon that cannot listen must not touch the jobs. */
    int listener = listener_open(options->listen, options->no_auth, faults);
    if (listener < 0)
        return false;
    struct jobs *jobs = open_jobs(options, faults);
    if (!jobs) {
        close(listener);
        return false;
    }
    char url[LISTENER_URL_MAX];
    listener_url(listener, url);
    struct server *server = start_server(options, listener, jobs, faults);
    bool started = server != NULL;
    if (started) {
        int received;
        log_info("qvrpd %s listening on %s (workers: %d, jobs in %s)", PACKAGE_VERSION, url,
                 (int)options->workers, options->db);
        sigwait(&stop, &received);
        log_info("stopping on %s", received == SIGINT ? "SIGINT" : "SIGTERM");
    }
    jobs_drain(jobs);
    server_stop(server);
    jobs_close(jobs);
    return started;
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
    } else if (!serve(&options, &faults)) {
        print_faults(&faults);
        return faults.kind == FAULT_INVALID ? EXIT_USAGE : EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
