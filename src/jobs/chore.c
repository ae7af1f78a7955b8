#include "jobs/chore.h"

#include "base/clock.h"
#include "base/wait.h"

static void *repeat(void *argument)
{
    struct chore *chore = argument;
    pthread_setname_np(pthread_self(), "qvrp-chore");
    while (!chore->stopping) {
        if (chore->task(chore->context))
            continue;
        double until = clock_seconds() + chore->pause;
        pthread_mutex_lock(&chore->lock);
        while (!chore->wanted && !chore->stopping && wait_until(&chore->woken, &chore->lock, until))
            continue;
        chore->wanted = false;
        pthread_mutex_unlock(&chore->lock);
    }
    return NULL;
}

bool chore_start(struct chore *chore, int threads)
{
    pthread_mutex_init(&chore->lock, NULL);
    wait_init(&chore->woken);
    while (chore->thread_count < threads &&
           pthread_create(&chore->threads[chore->thread_count], NULL, repeat, chore) == 0)
        chore->thread_count++;
    return chore->thread_count > 0;
}

void chore_wake(struct chore *chore)
{
    pthread_mutex_lock(&chore->lock);
    chore->wanted = true;
    pthread_cond_broadcast(&chore->woken);
    pthread_mutex_unlock(&chore->lock);
}

void chore_stop(struct chore *chore)
{
    chore->stopping = true;
    chore_wake(chore);
    while (chore->thread_count > 0)
        pthread_join(chore->threads[--chore->thread_count], NULL);
}

void chore_free(struct chore *chore)
{
    pthread_cond_destroy(&chore->woken);
    pthread_mutex_destroy(&chore->lock);
}
