/* A pool of threads for work that would hold up the threads that serve connections. */
#ifndef QVRP_HTTP_HELPERS_H
#define QVRP_HTTP_HELPERS_H

#include <stdbool.h>

/* The caller owns it, and keeps it until `run` is called. */
struct task {
    void (*run)(void *context);
    void *context;
    struct task *next;
};

struct helpers;

/* A pool that grows to `most` threads as work demands; NULL without memory or a first thread. */
struct helpers *helpers_new(int most);

/* Queues a task; they start in order. False once the pool has stopped. Thread-safe. */
bool helpers_add(struct helpers *helpers, struct task *task);

/* Refuses new tasks, and returns when the others have run. Both accept NULL. */
void helpers_stop(struct helpers *helpers);
void helpers_free(struct helpers *helpers);

#endif
