#include "http/patience.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/clock.h"

#define SLOWEST_BYTES_PER_SECOND 16384

struct peer {
    int socket;
    _Atomic double deadline;
    struct peer *next;
    struct peer **link;
};

/* libmicrohttpd calls this before it closes the socket, so no other can have taken its number. */
void patience_on_connection(void *context, struct MHD_Connection *connection, void **state,
                            enum MHD_ConnectionNotificationCode code)
{
    struct patience *patience = context;
    struct peer *peer = *state;
    if (code == MHD_CONNECTION_NOTIFY_STARTED && (*state = peer = malloc(sizeof *peer))) {
        peer->socket =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
        peer->deadline = clock_seconds() + patience->seconds;
        pthread_mutex_lock(&patience->lock);
        peer->next = patience->peers;
        peer->link = &patience->peers;
        if (peer->next)
            peer->next->link = &peer->next;
        patience->peers = peer;
        pthread_mutex_unlock(&patience->lock);
    } else if (peer) {
        pthread_mutex_lock(&patience->lock);
        *peer->link = peer->next;
        if (peer->next)
            peer->next->link = peer->link;
        pthread_mutex_unlock(&patience->lock);
        free(peer);
        *state = NULL;
    }
}

void patience_allow(const struct patience *patience, struct MHD_Connection *connection,
                    double since, double bytes)
{
    struct peer *peer =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (peer)
        peer->deadline = since + patience->seconds + bytes / SLOWEST_BYTES_PER_SECOND;
}

void patience_enforce(struct patience *patience)
{
    double now = clock_seconds();
    pthread_mutex_lock(&patience->lock);
    for (struct peer *peer = patience->peers; peer; peer = peer->next)
        if (peer->deadline < now)
            shutdown(peer->socket, SHUT_RDWR);
    pthread_mutex_unlock(&patience->lock);
}
