/* A pool of threads for work that would hold up the threads that serve connections. Its users take
 * turns, and none may have every thread. */
#ifndef QVRP_HTTP_THREAD_POOL_H
#define QVRP_HTTP_THREAD_POOL_H

#include <stdbool.h>

/* The caller owns it, and keeps it and its queue until `done` is called. */
struct task {
    void (*run)(void *context);
    void (*done)(void *context);
    void *context;
    struct task *next;
};

/* One user's tasks in one pool. It starts zeroed, and only the pool touches it. */
struct task_queue {
    struct task *first;
    struct task *last;
    int running;
    bool is_ready;
    struct task_queue *next_ready;
};

struct thread_pool;

/* A pool that grows to `most` threads as work demands, and gives at most `share` of them to one
 * queue. Threads `in_background` have a low priority. NULL without memory or a first thread. */
struct thread_pool *thread_pool_new(int most, int share, bool in_background);

/* A queue's tasks start in order. False once the pool has stopped. Thread-safe. */
bool thread_pool_add(struct thread_pool *pool, struct task_queue *queue, struct task *task);

/* Refuses new tasks, and returns when the others have run. Both accept NULL. */
void thread_pool_stop(struct thread_pool *pool);
void thread_pool_free(struct thread_pool *pool);

#endif
