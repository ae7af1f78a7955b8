/* There is a thread for each worker. A job that waits for OSRM keeps its thread but not its worker,
 * so with OSRM the last idle thread to take a job starts another. The scheduler bounds how many.
 *
 * `lock` guards the list, `idle` and `closing`. */
#include "jobs/workers.h"

#include <stdlib.h>

#include "base/log.h"
#include "jobs/execute.h"
#include "jobs/priority.h"
#include "jobs/scheduler.h"

struct thread {
    struct workers *workers;
    struct active_job *active;
    pthread_t id;
    struct thread *next;
};

struct workers {
    struct jobs *jobs;
    pthread_mutex_t lock;
    struct thread *threads;
    int idle;
    bool closing;
};

static void *work(void *argument);

/* Called with the lock. */
static bool add_thread(struct workers *workers)
{
    struct thread *thread = calloc(1, sizeof *thread);
    if (!thread)
        return false;
    *thread = (struct thread){
        .workers = workers, .active = slots_add(&workers->jobs->slots), .next = workers->threads};
    if (!thread->active || pthread_create(&thread->id, NULL, work, thread) != 0) {
        free(thread);
        return false;
    }
    workers->threads = thread;
    workers->idle++;
    return true;
}

static void count_idle(struct workers *workers, int change)
{
    pthread_mutex_lock(&workers->lock);
    workers->idle += change;
    if (workers->idle == 0 && workers->jobs->config.osrm.count > 0 && !workers->closing &&
        !add_thread(workers))
        log_warn("cannot start a thread, so jobs that wait for OSRM may hold up others");
    pthread_mutex_unlock(&workers->lock);
}

static void *work(void *argument)
{
    const struct thread *thread = argument;
    struct workers *workers = thread->workers;
    struct scheduler *scheduler = workers->jobs->scheduler;
    pthread_setname_np(pthread_self(), "qvrp-worker");
    priority_lower();
    while (scheduler_take(scheduler, thread->active)) {
        count_idle(workers, -1);
        execute_job(workers->jobs, thread->active);
        count_idle(workers, 1);
        scheduler_release(scheduler, thread->active);
    }
    return NULL;
}

struct workers *workers_start(struct jobs *jobs, struct faults *faults)
{
    struct workers *workers = calloc(1, sizeof *workers);
    if (!workers) {
        faults_no_memory(faults);
        return NULL;
    }
    workers->jobs = jobs;
    pthread_mutex_init(&workers->lock, NULL);
    bool started = true;
    pthread_mutex_lock(&workers->lock);
    for (int i = 0; started && i < jobs->config.workers; i++)
        started = add_thread(workers);
    pthread_mutex_unlock(&workers->lock);
    if (started)
        return workers;
    faults_add(faults, FAULT_NO_MEMORY, NULL, "cannot start %d worker threads",
               jobs->config.workers);
    workers_close(workers);
    return NULL;
}

void workers_close(struct workers *workers)
{
    if (!workers)
        return;
    scheduler_drain(workers->jobs->scheduler);
    pthread_mutex_lock(&workers->lock);
    workers->closing = true;
    pthread_mutex_unlock(&workers->lock);
    for (struct thread *thread = workers->threads, *next; thread; thread = next) {
        next = thread->next;
        pthread_join(thread->id, NULL);
        free(thread);
    }
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}
