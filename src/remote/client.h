/* HTTP requests through libcurl. They follow no redirect and use no proxy, so they reach only the
 * address that they name. */
#ifndef QVRP_REMOTE_CLIENT_H
#define QVRP_REMOTE_CLIENT_H

#include <stdatomic.h>

#include "base/buffer.h"

#define CALL_MAX_HEADERS 4
#define CALLS_MAX 4

struct transfer;

struct call {
    const char *url;
    const char *method;                    /* NULL for GET, or POST if there is a body */
    const char *headers[CALL_MAX_HEADERS]; /* whole lines; NULL for none */
    const struct buffer *body;             /* or NULL */
    double timeout;
    size_t max_reply; /* a longer reply fails the call; with 0 it is dropped */
    bool trusts_any_certificate;

    long status;         /* 0 if there was no answer, and then `error` says why */
    struct buffer reply; /* for the caller to free */
    char error[256];
    double timed_out_after; /* seconds; 0 if it did not */

    struct transfer *transfer; /* while it is under way */
};

/* Once, before any thread starts. */
bool client_init(void);

/* Makes up to CALLS_MAX calls at once. It gives up on them soon after `cancel`, which may be NULL,
 * turns true. */
void client_call(struct call *calls, int count, const atomic_bool *cancel);

/* Any number of calls under way on one thread, which alone may use all but client_wake. */
struct client;

/* NULL without memory. Every call must have ended before client_free, which accepts NULL. */
struct client *client_new(void);
void client_free(struct client *client);

/* The call must stay in its place until it has ended. False, with its `error`, without memory. */
bool client_begin(struct client *client, struct call *call);

/* Moves the calls on, and returns one that has ended. NULL if none has, after waiting up to this
 * long for traffic or a client_wake. */
struct call *client_next(struct client *client, double seconds);
void client_wake(struct client *client);

/* Ends the call, if it is under way, as "interrupted". */
void client_abandon(struct client *client, struct call *call);

#endif
