/* Condition variables that time out by clock_seconds(), so that a change of date disturbs none. */
#ifndef QVRP_BASE_WAIT_H
#define QVRP_BASE_WAIT_H

#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <time.h>

#define WAIT_FOR_EVER ((double)INFINITY)

static inline void wait_init(pthread_cond_t *condition)
{
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}

/* As pthread_cond_wait, for a condition from wait_init; false if the deadline came first. */
static inline bool wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, double deadline)
{
    if (isinf(deadline))
        return pthread_cond_wait(condition, lock) == 0;
    struct timespec until = {.tv_sec = (time_t)deadline};
    until.tv_nsec = (long)((deadline - (double)until.tv_sec) * 1e9);
    return pthread_cond_timedwait(condition, lock, &until) == 0;
}

#endif
