/* Round robin: a queue is in the ready list while it has a task that may start, and goes to the end
 * of it whenever one does. `lock` guards the pool and its queues, and is not held while a task
 * runs. */
#include "http/thread_pool.h"

#include <pthread.h>
#include <stdlib.h>

#include "jobs/priority.h"

struct thread_pool {
    pthread_mutex_t lock;
    pthread_cond_t work;
    struct task_queue *first_ready;
    struct task_queue *last_ready;
    bool stopped;
    int most;
    int share;
    bool in_background;
    int idle_count; /* threads that run no task */
    int thread_count;
    pthread_t threads[];
};

static void offer(struct thread_pool *pool, struct task_queue *queue)
{
    if (queue->is_ready || !queue->first || queue->running == pool->share)
        return;
    queue->is_ready = true;
    queue->next_ready = NULL;
    *(pool->first_ready ? &pool->last_ready->next_ready : &pool->first_ready) = queue;
    pool->last_ready = queue;
}

static void *serve(void *context);

static void add_thread(struct thread_pool *pool)
{
    if (pthread_create(&pool->threads[pool->thread_count], NULL, serve, pool) == 0) {
        pool->thread_count++;
        pool->idle_count++;
    }
}

/* Finds a thread for the first ready queue; that thread does the same for the next. If none can be
 * had, the task waits for one of those that there are. */
static void call_thread(struct thread_pool *pool)
{
    if (!pool->first_ready)
        return;
    if (pool->idle_count > 0)
        pthread_cond_signal(&pool->work);
    else if (pool->thread_count < pool->most && !pool->stopped)
        add_thread(pool);
}

static void run_next(struct thread_pool *pool)
{
    struct task_queue *queue = pool->first_ready;
    struct task *task = queue->first;
    pool->first_ready = queue->next_ready;
    pool->idle_count--;
    queue->is_ready = false;
    queue->first = task->next;
    queue->running++;
    offer(pool, queue);
    call_thread(pool);
    pthread_mutex_unlock(&pool->lock);

    task->run(task->context);

    pthread_mutex_lock(&pool->lock);
    pool->idle_count++;
    queue->running--;
    offer(pool, queue);
    pthread_mutex_unlock(&pool->lock);
    task->done(task->context);
    pthread_mutex_lock(&pool->lock);
}

static void *serve(void *context)
{
    struct thread_pool *pool = context;
    if (pool->in_background)
        priority_lower();
    pthread_mutex_lock(&pool->lock);
    while (pool->first_ready || !pool->stopped) {
        if (pool->first_ready)
            run_next(pool);
        else
            pthread_cond_wait(&pool->work, &pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

struct thread_pool *thread_pool_new(int most, int share, bool in_background)
{
    struct thread_pool *pool = calloc(1, sizeof *pool + most * sizeof(pthread_t));
    if (!pool)
        return NULL;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->work, NULL);
    pool->most = most;
    pool->share = share;
    pool->in_background = in_background;
    add_thread(pool);
    if (pool->thread_count > 0)
        return pool;
    thread_pool_free(pool);
    return NULL;
}

bool thread_pool_add(struct thread_pool *pool, struct task_queue *queue, struct task *task)
{
    pthread_mutex_lock(&pool->lock);
    bool open = !pool->stopped;
    if (open) {
        task->next = NULL;
        *(queue->first ? &queue->last->next : &queue->first) = task;
        queue->last = task;
        offer(pool, queue);
        call_thread(pool);
    }
    pthread_mutex_unlock(&pool->lock);
    return open;
}

void thread_pool_stop(struct thread_pool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->stopped = true;
    pthread_cond_broadcast(&pool->work);
    int count = pool->thread_count;
    pool->thread_count = 0;
    pthread_mutex_unlock(&pool->lock);
    while (count > 0)
        pthread_join(pool->threads[--count], NULL);
}

void thread_pool_free(struct thread_pool *pool)
{
    if (!pool)
        return;
    thread_pool_stop(pool);
    pthread_cond_destroy(&pool->work);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}
