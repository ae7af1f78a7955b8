/* Threads that do one task again and again: after a pause, or sooner if they are woken. */
#ifndef QVRP_JOBS_CHORE_H
#define QVRP_JOBS_CHORE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#define CHORE_MAX_THREADS 4

/* The caller sets the first three. `lock` guards `wanted`. */
struct chore {
    bool (*task)(void *context); /* true if there may be more to do at once */
    void *context;
    double pause;
    atomic_bool stopping;
    bool wanted;
    pthread_mutex_t lock;
    pthread_cond_t woken;
    int thread_count;
    pthread_t threads[CHORE_MAX_THREADS];
};

/* False without a thread. chore_stop is due either way, and chore_free after it. */
bool chore_start(struct chore *chore, int threads);
void chore_wake(struct chore *chore);
void chore_stop(struct chore *chore);
void chore_free(struct chore *chore);

#endif
