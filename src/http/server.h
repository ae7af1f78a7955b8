/* The HTTP API, on libmicrohttpd. */
#ifndef QVRP_HTTP_SERVER_H
#define QVRP_HTTP_SERVER_H

#include <stddef.h>

#include "base/faults.h"
#include "jobs/jobs.h"

struct text_list {
    const char *const *items;
    int count;
};

/* What it points to must outlive the server. */
struct server_config {
    int listener; /* a listening socket, which the server takes over */
    int threads;  /* that serve connections; at least 2 */
    int max_connections;
    size_t max_body;
    double idle_timeout;
    const char *listen;       /* --listen */
    struct text_list origins; /* --allow-origin */
    struct text_list hosts;   /* --allow-host */
    const struct keys *keys;  /* these five may be NULL */
    const char *tls_certificate;
    const char *tls_key;
    const char *tile_url;
    const char *tile_credit;
};

struct server;

/* Serves `jobs`, which must outlive the server, on threads that inherit the caller's signal mask.
 * NULL on a fault. */
struct server *server_start(const struct server_config *config, struct jobs *jobs,
                            struct faults *faults);

/* Hangs up on clients that are too slow, and notices those that have gone. Call it a few times a
 * second. */
void server_tick(struct server *server);

/* Leaves new connections to the next daemon, and closes each open one after its next answer. */
void server_stop_accepting(struct server *server);

/* Answers the open long polls with their jobs as they stand, gives the open connections a second to
 * finish, and frees the server. Accepts NULL. */
void server_stop(struct server *server);

#endif
