/* The queue is the store's; the workers only knows when it is worth a look. One worker claims at a
 * time, so jobs start in order, and one that must run alone finds the workers truly idle. A timer
 * thread stops the runs that reach --max-time-limit.
 *
 * `lock` guards the workers's flags and counts and each worker's `deadline`. It is taken before a
 * worker's active.lock, and never held across a call to the store. */
#include "jobs/workers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/wait.h"
#include "jobs/execute.h"

#define WORKER_NICENESS 5
#define CLAIM_RETRY_SECONDS 0.5

struct worker {
    struct workers *workers;
    pthread_t thread;
    double deadline;
    struct active_job active;
};

struct workers {
    struct jobs *jobs;
    pthread_mutex_t lock;
    pthread_cond_t work;
    pthread_cond_t deadlines;
    bool worth_a_look;
    bool claiming;
    bool reserved; /* by a job that runs alone */
    bool draining;
    int busy; /* a job counts once for each of its threads */
    bool watched;
    pthread_t timer;
    int started;
    int size;
    struct worker list[];
};

static bool may_claim(const struct workers *workers)
{
    return workers->worth_a_look && !workers->claiming && !workers->reserved &&
           workers->busy < workers->size;
}

/* Called with the lock, which it lets go of meanwhile. */
static bool try_claim(struct workers *workers, struct claim *claim)
{
    struct store *store = workers->jobs->store;
    struct faults faults = {0};
    int free_threads = workers->size - workers->busy;
    workers->claiming = true;
    workers->worth_a_look = false;
    pthread_mutex_unlock(&workers->lock);
    enum store_result result =
        store_claim(store, free_threads == workers->size, free_threads, claim, &faults);
    pthread_mutex_lock(&workers->lock);
    if (result == STORE_FAULT) {
        double retry_at = clock_seconds() + CLAIM_RETRY_SECONDS;
        while (!workers->draining && wait_until(&workers->work, &workers->lock, retry_at))
            continue;
    }
    workers->claiming = false;
    claim->threads = claim->threads < workers->size ? claim->threads : workers->size;
    workers->worth_a_look |= result != STORE_NONE;
    return result == STORE_OK;
}

static void occupy(struct workers *workers, struct worker *worker, const struct claim *claim)
{
    active_begin(&worker->active, claim);
    if (workers->draining)
        active_stop(&worker->active, NULL, STOP_SHUTDOWN);
    worker->deadline = worker->active.started + workers->jobs->config.max_time_limit;
    workers->busy += claim->threads;
    workers->reserved = claim->alone;
    pthread_cond_signal(&workers->deadlines);
    pthread_cond_signal(&workers->work);
}

/* Waits for a job; false at a shutdown. */
static bool take_job(struct workers *workers, struct worker *worker)
{
    struct claim claim = {0};
    bool taken = false;
    pthread_mutex_lock(&workers->lock);
    while (!taken && !workers->draining) {
        if (may_claim(workers))
            taken = try_claim(workers, &claim);
        else
            pthread_cond_wait(&workers->work, &workers->lock);
    }
    if (taken)
        occupy(workers, worker, &claim);
    pthread_mutex_unlock(&workers->lock);
    return taken;
}

static void vacate(struct workers *workers, struct worker *worker)
{
    int threads = worker->active.claim.threads;
    active_end(&worker->active);
    pthread_mutex_lock(&workers->lock);
    worker->deadline = WAIT_FOR_EVER;
    workers->busy -= threads;
    workers->reserved = false;
    workers->worth_a_look = true;
    pthread_mutex_unlock(&workers->lock);
}

/* On Linux each thread has its own niceness. With less of a claim to the processor than the HTTP
 * threads, a worker gives way to a poll at once. */
static void lower_priority(void)
{
    id_t thread = (id_t)gettid();
    if (setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + WORKER_NICENESS) != 0)
        log_warn("cannot lower a worker's priority: %s", strerror(errno));
}

static void *work(void *argument)
{
    struct worker *worker = argument;
    struct workers *workers = worker->workers;
    pthread_setname_np(pthread_self(), "qvrp-worker");
    lower_priority();
    while (take_job(workers, worker)) {
        execute_job(workers->jobs, &worker->active);
        vacate(workers, worker);
    }
    return NULL;
}

/* Giving a job a time_limit instead would change its schedule, and a seed's plan with it. */
static void *watch(void *argument)
{
    struct workers *workers = argument;
    pthread_setname_np(pthread_self(), "qvrp-timer");
    pthread_mutex_lock(&workers->lock);
    while (!workers->draining) {
        double now = clock_seconds();
        double next = WAIT_FOR_EVER;
        for (struct worker *worker = workers->list; worker < workers->list + workers->size;
             worker++) {
            if (worker->deadline <= now)
                worker->deadline =
                    now + workers->jobs->config.max_time_limit - active_time_used(&worker->active);
            if (worker->deadline <= now)
                active_stop(&worker->active, NULL, STOP_OUT_OF_TIME);
            else
                next = fmin(next, worker->deadline);
        }
        wait_until(&workers->deadlines, &workers->lock, next);
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

static bool start_threads(struct workers *workers)
{
    workers->watched = pthread_create(&workers->timer, NULL, watch, workers) == 0;
    for (; workers->watched && workers->started < workers->size; workers->started++) {
        struct worker *worker = &workers->list[workers->started];
        if (pthread_create(&worker->thread, NULL, work, worker) != 0)
            return false;
    }
    return workers->watched;
}

struct workers *workers_start(struct jobs *jobs, struct faults *faults)
{
    int size = jobs->config.workers;
    struct workers *workers = calloc(1, sizeof *workers + (size_t)size * sizeof workers->list[0]);
    if (!workers) {
        faults_no_memory(faults);
        return NULL;
    }
    workers->jobs = jobs;
    workers->size = size;
    workers->worth_a_look = true;
    pthread_mutex_init(&workers->lock, NULL);
    wait_init(&workers->work);
    wait_init(&workers->deadlines);
    for (int i = 0; i < size; i++) {
        workers->list[i].workers = workers;
        workers->list[i].deadline = WAIT_FOR_EVER;
        active_init(&workers->list[i].active);
    }
    if (start_threads(workers))
        return workers;
    faults_add(faults, FAULT_NO_MEMORY, NULL, "cannot start %d worker threads", size);
    atomic_store(&jobs->draining, true);
    workers_close(workers);
    return NULL;
}

void workers_drain(struct workers *workers)
{
    pthread_mutex_lock(&workers->lock);
    workers->draining = true;
    for (int i = 0; i < workers->size; i++)
        active_stop(&workers->list[i].active, NULL, STOP_SHUTDOWN);
    pthread_cond_broadcast(&workers->work);
    pthread_cond_signal(&workers->deadlines);
    pthread_mutex_unlock(&workers->lock);
}

void workers_close(struct workers *workers)
{
    if (!workers)
        return;
    workers_drain(workers);
    if (workers->watched)
        pthread_join(workers->timer, NULL);
    for (int i = 0; i < workers->started; i++)
        pthread_join(workers->list[i].thread, NULL);
    for (int i = 0; i < workers->size; i++)
        active_destroy(&workers->list[i].active);
    pthread_cond_destroy(&workers->deadlines);
    pthread_cond_destroy(&workers->work);
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}

void workers_wake(struct workers *workers)
{
    pthread_mutex_lock(&workers->lock);
    workers->worth_a_look = true;
    pthread_cond_signal(&workers->work);
    pthread_mutex_unlock(&workers->lock);
}

void workers_look(struct workers *workers, const char *id, unsigned documents,
                  struct snapshot *snapshot)
{
    for (int i = 0; i < workers->size; i++)
        if (active_snapshot(&workers->list[i].active, id, documents, snapshot))
            return;
}

struct active_job *workers_stop(struct workers *workers, const char *id, enum stop_reason reason)
{
    struct active_job *found = NULL;
    for (int i = 0; i < workers->size; i++)
        if (active_stop(&workers->list[i].active, id, reason))
            found = &workers->list[i].active;
    return found;
}

struct active_job *workers_job(struct workers *workers, int worker)
{
    return worker < workers->size ? &workers->list[worker].active : NULL;
}

int workers_busy(struct workers *workers)
{
    pthread_mutex_lock(&workers->lock);
    int busy = workers->busy;
    pthread_mutex_unlock(&workers->lock);
    return busy;
}
