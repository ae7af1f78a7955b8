/* Deadlines for connections. libmicrohttpd's own timeout restarts with every byte, so it would let
 * a client that sends or reads a byte at a time keep a connection for ever. */
#ifndef QVRP_HTTP_PATIENCE_H
#define QVRP_HTTP_PATIENCE_H

#include <microhttpd.h>
#include <pthread.h>

/* `lock` guards the list. */
struct patience {
    pthread_mutex_t lock;
    struct peer *peers;
    double seconds;
};

/* For MHD_OPTION_NOTIFY_CONNECTION, with the patience as its context. */
void patience_on_connection(void *context, struct MHD_Connection *connection, void **state,
                            enum MHD_ConnectionNotificationCode code);

/* Gives the client the usual time from `since`, and more for each of these bytes. */
void patience_allow(const struct patience *patience, struct MHD_Connection *connection,
                    double since, double bytes);

/* Hangs up on those whose time is over. Thread-safe. */
void patience_enforce(struct patience *patience);

#endif
