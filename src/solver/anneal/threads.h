/* Threads that share out short tasks, thousands of times a second. */
#ifndef QVRP_SOLVER_ANNEAL_THREADS_H
#define QVRP_SOLVER_ANNEAL_THREADS_H

/* `hand` numbers the thread; the caller of crew_run is hand 0. */
typedef void crew_task(void *context, int item, int hand);

struct crew;

/* A crew of this many threads, the caller included. NULL without memory or threads. */
struct crew *crew_start(int hands);
void crew_stop(struct crew *crew);

/* Does the task for each item and waits for all. An item stays with one hand, and so in its cache.
 * Without a crew, the caller does them in turn. */
void crew_run(struct crew *crew, crew_task *task, void *context, int items);

#endif
