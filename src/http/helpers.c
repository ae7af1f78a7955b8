/* `lock` guards the whole pool, and is not held while a task runs. */
#include "http/helpers.h"

#include <pthread.h>
#include <stdlib.h>

struct helpers {
    pthread_mutex_t lock;
    pthread_cond_t work;
    struct task *first;
    struct task *last;
    bool stopped;
    int unfinished; /* tasks queued or running */
    int most;
    int thread_count;
    pthread_t threads[];
};

static void *help(void *context)
{
    struct helpers *helpers = context;
    pthread_mutex_lock(&helpers->lock);
    while (helpers->first || !helpers->stopped) {
        struct task *task = helpers->first;
        if (!task) {
            pthread_cond_wait(&helpers->work, &helpers->lock);
            continue;
        }
        helpers->first = task->next;
        pthread_mutex_unlock(&helpers->lock);
        task->run(task->context);
        pthread_mutex_lock(&helpers->lock);
        helpers->unfinished--;
    }
    pthread_mutex_unlock(&helpers->lock);
    return NULL;
}

static bool add_thread(struct helpers *helpers)
{
    if (pthread_create(&helpers->threads[helpers->thread_count], NULL, help, helpers) != 0)
        return false;
    helpers->thread_count++;
    return true;
}

struct helpers *helpers_new(int most)
{
    struct helpers *helpers = calloc(1, sizeof *helpers + most * sizeof(pthread_t));
    if (!helpers)
        return NULL;
    pthread_mutex_init(&helpers->lock, NULL);
    pthread_cond_init(&helpers->work, NULL);
    helpers->most = most;
    if (add_thread(helpers))
        return helpers;
    helpers_free(helpers);
    return NULL;
}

bool helpers_add(struct helpers *helpers, struct task *task)
{
    pthread_mutex_lock(&helpers->lock);
    bool open = !helpers->stopped;
    if (open) {
        task->next = NULL;
        *(helpers->first ? &helpers->last->next : &helpers->first) = task;
        helpers->last = task;
        /* If no thread can be had, the task waits for one of those that there are. */
        if (++helpers->unfinished > helpers->thread_count && helpers->thread_count < helpers->most)
            add_thread(helpers);
        pthread_cond_signal(&helpers->work);
    }
    pthread_mutex_unlock(&helpers->lock);
    return open;
}

void helpers_stop(struct helpers *helpers)
{
    if (!helpers)
        return;
    pthread_mutex_lock(&helpers->lock);
    helpers->stopped = true;
    pthread_cond_broadcast(&helpers->work);
    pthread_mutex_unlock(&helpers->lock);
    while (helpers->thread_count > 0)
        pthread_join(helpers->threads[--helpers->thread_count], NULL);
}

void helpers_free(struct helpers *helpers)
{
    if (!helpers)
        return;
    helpers_stop(helpers);
    pthread_cond_destroy(&helpers->work);
    pthread_mutex_destroy(&helpers->lock);
    free(helpers);
}
