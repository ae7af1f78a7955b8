/* Where long polls sleep, with no thread each, until there is news of their job or time is up.
 *
 * Take a ticket, look at the job, and only then park: news that came in between voids the ticket,
 * so none is missed. Every function but waits_free is thread-safe. */
#ifndef QVRP_HTTP_WAITS_H
#define QVRP_HTTP_WAITS_H

#include <stdbool.h>

/* The caller owns it, and keeps it and the id until `wake` is called. */
struct waiter {
    const char *id;
    unsigned ticket;
    double deadline;             /* by clock_seconds() */
    void (*wake)(void *context); /* once, on any thread; it must not call into this module */
    void *context;
    struct waiter *next;
};

struct waits;

/* NULL without memory or a thread. */
struct waits *waits_new(void);

unsigned waits_ticket(struct waits *waits, const char *id);

/* With a void ticket, or after waits_stop, the waiter is woken at once. */
void waits_park(struct waits *waits, struct waiter *waiter);

/* Wakes those who wait for this job, or with NULL for any. */
void waits_notify(struct waits *waits, const char *id);

/* Wakes everyone. Both accept NULL. */
void waits_stop(struct waits *waits);
void waits_free(struct waits *waits);

#endif
