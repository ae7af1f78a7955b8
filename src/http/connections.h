/* The open connections: whose each is, and how long it may take. libmicrohttpd's own timeout
 * restarts with every byte, so it would let a client that sends or reads a byte at a time keep a
 * connection for ever. */
#ifndef QVRP_HTTP_CONNECTIONS_H
#define QVRP_HTTP_CONNECTIONS_H

#include <microhttpd.h>

#include "http/shares.h"

struct connection {
    struct connections *all;
    int socket;
    struct share *share;
    _Atomic double deadline;   /* infinite while the client is waiting for us */
    _Atomic double idle_since; /* infinite until it has had an answer, and during a request */
    atomic_bool is_watched;    /* it holds something that a hang-up should free */
    atomic_bool is_abandoned;  /* the client has hung up, or the server is stopping */
    bool is_closing;
    struct connection *next;
    struct connection **link;
};

/* NULL without memory. All but these two are thread-safe. */
struct connections *connections_new(struct shares *shares, int limit, double timeout);
void connections_free(struct connections *all);

/* Whether another connection may be accepted. Near the limit it makes room, by hanging up on the
 * stalest connection of the client that has the most. */
bool connections_make_room(struct connections *all);

/* Counts sockets that are on their way to libmicrohttpd; -1 takes one back. */
void connections_expect(struct connections *all, int count);

/* For MHD_OPTION_NOTIFY_CONNECTION, with the connections as its context. */
void connections_on_change(void *context, struct MHD_Connection *handle, void **state,
                           enum MHD_ConnectionNotificationCode code);

/* Hangs up on those whose time is over, and looks at the watched ones. */
void connections_check(struct connections *all, bool stopping);

/* Whether no connection has a request under way, or is likely to be about to send one. */
bool connections_are_idle(struct connections *all);

/* Moves a connection, which must hold nothing, to a key's client. False without memory. */
bool connection_assign(struct connection *connection, const char *client);

/* Gives the client the usual time from now, and more for each byte that it has to read. */
void connection_restart_timer(struct connection *connection, size_t bytes);

/* Gives more time for bytes that have arrived, but never more than the usual time from now. */
void connection_extend_timer(struct connection *connection, size_t bytes);

#endif
