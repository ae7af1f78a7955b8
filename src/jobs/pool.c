/* The queue is the store's; the pool only knows when it is worth a look. One worker claims at a
 * time, so jobs start in order, and one that must run alone finds the pool truly idle. A watchman
 * thread stops the runs that reach --max-time-limit.
 *
 * `lock` guards the pool's flags and counts and each worker's `deadline`. It is taken before a
 * worker's live.lock, and never held across a call to the store. */
#include "jobs/pool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/wait.h"
#include "jobs/run.h"

#define WORKER_NICENESS 5
#define CLAIM_RETRY_SECONDS 0.5

struct worker {
    struct pool *pool;
    pthread_t thread;
    double deadline;
    struct live live;
};

struct pool {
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
    pthread_t watchman;
    int started;
    int size;
    struct worker workers[];
};

static bool may_claim(const struct pool *pool)
{
    return pool->worth_a_look && !pool->claiming && !pool->reserved && pool->busy < pool->size;
}

/* Called with the lock, which it lets go of meanwhile. */
static bool try_claim(struct pool *pool, struct claim *claim)
{
    struct store *store = pool->jobs->store;
    struct faults faults = {0};
    int free_threads = pool->size - pool->busy;
    pool->claiming = true;
    pool->worth_a_look = false;
    pthread_mutex_unlock(&pool->lock);
    enum store_result result =
        store_claim(store, free_threads == pool->size, free_threads, claim, &faults);
    pthread_mutex_lock(&pool->lock);
    if (result == STORE_FAULT) {
        double retry_at = clock_seconds() + CLAIM_RETRY_SECONDS;
        while (!pool->draining && wait_until(&pool->work, &pool->lock, retry_at))
            continue;
    }
    pool->claiming = false;
    claim->threads = claim->threads < pool->size ? claim->threads : pool->size;
    pool->worth_a_look |= result != STORE_NONE;
    return result == STORE_OK;
}

static void occupy(struct pool *pool, struct worker *worker, const struct claim *claim)
{
    live_begin(&worker->live, claim);
    if (pool->draining)
        live_stop(&worker->live, NULL, STOP_SHUTDOWN);
    worker->deadline = worker->live.started + pool->jobs->config.max_time_limit;
    pool->busy += claim->threads;
    pool->reserved = claim->alone;
    pthread_cond_signal(&pool->deadlines);
    pthread_cond_signal(&pool->work);
}

/* Waits for a job; false at a shutdown. */
static bool take_job(struct pool *pool, struct worker *worker)
{
    struct claim claim = {0};
    bool taken = false;
    pthread_mutex_lock(&pool->lock);
    while (!taken && !pool->draining) {
        if (may_claim(pool))
            taken = try_claim(pool, &claim);
        else
            pthread_cond_wait(&pool->work, &pool->lock);
    }
    if (taken)
        occupy(pool, worker, &claim);
    pthread_mutex_unlock(&pool->lock);
    return taken;
}

static void vacate(struct pool *pool, struct worker *worker)
{
    int threads = worker->live.claim.threads;
    live_end(&worker->live);
    pthread_mutex_lock(&pool->lock);
    worker->deadline = WAIT_FOR_EVER;
    pool->busy -= threads;
    pool->reserved = false;
    pool->worth_a_look = true;
    pthread_mutex_unlock(&pool->lock);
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
    struct pool *pool = worker->pool;
    pthread_setname_np(pthread_self(), "qvrp-worker");
    lower_priority();
    while (take_job(pool, worker)) {
        run_job(pool->jobs, &worker->live);
        vacate(pool, worker);
    }
    return NULL;
}

/* Giving a job a time_limit instead would change its schedule, and a seed's plan with it. */
static void *watch(void *argument)
{
    struct pool *pool = argument;
    pthread_setname_np(pthread_self(), "qvrp-watchman");
    pthread_mutex_lock(&pool->lock);
    while (!pool->draining) {
        double now = clock_seconds();
        double next = WAIT_FOR_EVER;
        for (struct worker *worker = pool->workers; worker < pool->workers + pool->size; worker++) {
            if (worker->deadline <= now)
                worker->deadline =
                    now + pool->jobs->config.max_time_limit - live_time_used(&worker->live);
            if (worker->deadline <= now)
                live_stop(&worker->live, NULL, STOP_OUT_OF_TIME);
            else
                next = fmin(next, worker->deadline);
        }
        wait_until(&pool->deadlines, &pool->lock, next);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static bool start_threads(struct pool *pool)
{
    pool->watched = pthread_create(&pool->watchman, NULL, watch, pool) == 0;
    for (; pool->watched && pool->started < pool->size; pool->started++) {
        struct worker *worker = &pool->workers[pool->started];
        if (pthread_create(&worker->thread, NULL, work, worker) != 0)
            return false;
    }
    return pool->watched;
}

struct pool *pool_start(struct jobs *jobs, struct faults *faults)
{
    int size = jobs->config.workers;
    struct pool *pool = calloc(1, sizeof *pool + (size_t)size * sizeof pool->workers[0]);
    if (!pool) {
        faults_no_memory(faults);
        return NULL;
    }
    pool->jobs = jobs;
    pool->size = size;
    pool->worth_a_look = true;
    pthread_mutex_init(&pool->lock, NULL);
    wait_init(&pool->work);
    wait_init(&pool->deadlines);
    for (int i = 0; i < size; i++) {
        pool->workers[i].pool = pool;
        pool->workers[i].deadline = WAIT_FOR_EVER;
        live_init(&pool->workers[i].live);
    }
    if (start_threads(pool))
        return pool;
    faults_add(faults, FAULT_NO_MEMORY, NULL, "cannot start %d worker threads", size);
    atomic_store(&jobs->draining, true);
    pool_close(pool);
    return NULL;
}

void pool_drain(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->draining = true;
    for (int i = 0; i < pool->size; i++)
        live_stop(&pool->workers[i].live, NULL, STOP_SHUTDOWN);
    pthread_cond_broadcast(&pool->work);
    pthread_cond_signal(&pool->deadlines);
    pthread_mutex_unlock(&pool->lock);
}

void pool_close(struct pool *pool)
{
    if (!pool)
        return;
    pool_drain(pool);
    if (pool->watched)
        pthread_join(pool->watchman, NULL);
    for (int i = 0; i < pool->started; i++)
        pthread_join(pool->workers[i].thread, NULL);
    for (int i = 0; i < pool->size; i++)
        live_destroy(&pool->workers[i].live);
    pthread_cond_destroy(&pool->deadlines);
    pthread_cond_destroy(&pool->work);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

void pool_wake(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->worth_a_look = true;
    pthread_cond_signal(&pool->work);
    pthread_mutex_unlock(&pool->lock);
}

void pool_look(struct pool *pool, const char *id, unsigned documents, struct glimpse *glimpse)
{
    for (int i = 0; i < pool->size; i++)
        if (live_look(&pool->workers[i].live, id, documents, glimpse))
            return;
}

struct live *pool_stop(struct pool *pool, const char *id, enum stop_reason reason)
{
    struct live *found = NULL;
    for (int i = 0; i < pool->size; i++)
        if (live_stop(&pool->workers[i].live, id, reason))
            found = &pool->workers[i].live;
    return found;
}

struct live *pool_live(struct pool *pool, int worker)
{
    return worker < pool->size ? &pool->workers[worker].live : NULL;
}

int pool_busy(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    int busy = pool->busy;
    pthread_mutex_unlock(&pool->lock);
    return busy;
}
