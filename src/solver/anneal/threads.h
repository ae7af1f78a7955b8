/* Threads that share out short tasks, thousands of times a second. */
#ifndef QVRP_SOLVER_ANNEAL_THREADS_H
#define QVRP_SOLVER_ANNEAL_THREADS_H

/* `worker` numbers the thread; the caller of threads_run is worker 0. */
typedef void threads_task(void *context, int item, int worker);

struct threads;

/* This many threads, the caller included. NULL without memory or threads. */
struct threads *threads_start(int workers);
void threads_stop(struct threads *threads);

/* Does the task for each item and waits for all. An item stays with one worker, and so in its
 * cache. Without threads, the caller does them in turn. */
void threads_run(struct threads *threads, threads_task *task, void *context, int items);

#endif
