#include "jobs/periodic.h"

#include "base/clock.h"
#include "base/wait.h"

static void *repeat(void *argument)
{
    struct periodic *periodic = argument;
    pthread_setname_np(pthread_self(), "qvrp-periodic");
    while (!periodic->stopping) {
        if (periodic->task(periodic->context))
            continue;
        double until = clock_seconds() + periodic->pause;
        pthread_mutex_lock(&periodic->lock);
        while (!periodic->wanted && !periodic->stopping &&
               wait_until(&periodic->woken, &periodic->lock, until))
            continue;
        periodic->wanted = false;
        pthread_mutex_unlock(&periodic->lock);
    }
    return NULL;
}

bool periodic_start(struct periodic *periodic, int threads)
{
    pthread_mutex_init(&periodic->lock, NULL);
    wait_init(&periodic->woken);
    while (periodic->thread_count < threads &&
           pthread_create(&periodic->threads[periodic->thread_count], NULL, repeat, periodic) == 0)
        periodic->thread_count++;
    return periodic->thread_count > 0;
}

void periodic_wake(struct periodic *periodic)
{
    pthread_mutex_lock(&periodic->lock);
    periodic->wanted = true;
    pthread_cond_broadcast(&periodic->woken);
    pthread_mutex_unlock(&periodic->lock);
}

void periodic_stop(struct periodic *periodic)
{
    periodic->stopping = true;
    periodic_wake(periodic);
    while (periodic->thread_count > 0)
        pthread_join(periodic->threads[--periodic->thread_count], NULL);
}

void periodic_free(struct periodic *periodic)
{
    pthread_cond_destroy(&periodic->woken);
    pthread_mutex_destroy(&periodic->lock);
}
