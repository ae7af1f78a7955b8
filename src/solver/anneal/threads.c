#include "solver/anneal/threads.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/clock.h"

/* Waking a thread takes about as long as a task, so a thread that waits spins first. */
#define SPIN_SECONDS 300e-6

struct worker {
    struct threads *threads;
    int number;
    pthread_t thread;
};

/* The task is written before `rounds` rises, and read until `finishes` has. */
struct threads {
    pthread_mutex_t lock; /* for sleeping on `changed` */
    pthread_cond_t changed;
    atomic_llong rounds;
    atomic_llong finishes; /* of a round by a helper */
    threads_task *task;    /* NULL ends the helpers */
    void *context;
    int items;
    int size;
    struct worker workers[];
};

static void count_up(struct threads *threads, atomic_llong *counter)
{
    atomic_fetch_add(counter, 1);
    pthread_mutex_lock(&threads->lock);
    pthread_cond_broadcast(&threads->changed);
    pthread_mutex_unlock(&threads->lock);
}

static void await_count(struct threads *threads, atomic_llong *counter, long long count)
{
    for (double until = clock_seconds() + SPIN_SECONDS; clock_seconds() < until;)
        if (atomic_load(counter) >= count)
            return;
    pthread_mutex_lock(&threads->lock);
    while (atomic_load(counter) < count)
        pthread_cond_wait(&threads->changed, &threads->lock);
    pthread_mutex_unlock(&threads->lock);
}

static void do_share(const struct threads *threads, int worker)
{
    for (int item = worker; item < threads->items; item += threads->size)
        threads->task(threads->context, item, worker);
}

static void *help(void *argument)
{
    const struct worker *worker = argument;
    struct threads *threads = worker->threads;
    for (long long round = 1;; round++) {
        await_count(threads, &threads->rounds, round);
        if (!threads->task)
            return NULL;
        do_share(threads, worker->number);
        count_up(threads, &threads->finishes);
    }
}

struct threads *threads_start(int workers)
{
    struct threads *threads =
        calloc(1, sizeof *threads + (size_t)workers * sizeof threads->workers[0]);
    if (!threads)
        return NULL;
    pthread_mutex_init(&threads->lock, NULL);
    pthread_cond_init(&threads->changed, NULL);
    for (threads->size = 1; threads->size < workers; threads->size++) {
        struct worker *worker = &threads->workers[threads->size];
        *worker = (struct worker){.threads = threads, .number = threads->size};
        if (pthread_create(&worker->thread, NULL, help, worker) != 0) {
            threads_stop(threads);
            return NULL;
        }
    }
    return threads;
}

void threads_stop(struct threads *threads)
{
    if (!threads)
        return;
    threads->task = NULL;
    count_up(threads, &threads->rounds);
    for (int worker = 1; worker < threads->size; worker++)
        pthread_join(threads->workers[worker].thread, NULL);
    pthread_cond_destroy(&threads->changed);
    pthread_mutex_destroy(&threads->lock);
    free(threads);
}

void threads_run(struct threads *threads, threads_task *task, void *context, int items)
{
    if (!threads || items == 1) {
        for (int item = 0; item < items; item++)
            task(context, item, 0);
        return;
    }
    threads->task = task;
    threads->context = context;
    threads->items = items;
    count_up(threads, &threads->rounds);
    do_share(threads, 0);
    await_count(threads, &threads->finishes, atomic_load(&threads->rounds) * (threads->size - 1));
}
