/* Threads that do one task again and again: after a pause, or sooner if they are woken. */
#ifndef QVRP_JOBS_PERIODIC_H
#define QVRP_JOBS_PERIODIC_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#define PERIODIC_MAX_THREADS 4

/* The caller sets the first three. `lock` guards `wanted`. */
struct periodic {
    bool (*task)(void *context); /* true if there may be more to do at once */
    void *context;
    double pause;
    atomic_bool stopping;
    bool wanted;
    pthread_mutex_t lock;
    pthread_cond_t woken;
    int thread_count;
    pthread_t threads[PERIODIC_MAX_THREADS];
};

/* False without a thread. periodic_stop is due either way, and periodic_free after it. */
bool periodic_start(struct periodic *periodic, int threads);
void periodic_wake(struct periodic *periodic);
void periodic_stop(struct periodic *periodic);
void periodic_free(struct periodic *periodic);

#endif
