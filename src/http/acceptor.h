/* A thread that accepts connections for libmicrohttpd. Left to itself, that stops accepting at its
 * limit, whoever holds the connections, and cannot safely be told to stop while it is busy. */
#ifndef QVRP_HTTP_ACCEPTOR_H
#define QVRP_HTTP_ACCEPTOR_H

#include "http/connections.h"

struct acceptor;

/* Takes over the listener, which must not block. NULL without memory, a thread or a descriptor. */
struct acceptor *acceptor_start(int listener, struct MHD_Daemon *daemon,
                                struct connections *connections);

/* Closes the listener without shutting it down, as systemd may hold it too. Accepts NULL. */
void acceptor_stop(struct acceptor *acceptor);

#endif
