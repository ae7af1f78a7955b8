#include "http/acceptor.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* Before trying again, when there is no room or no descriptor. */
#define PAUSE_MICROSECONDS 2000

struct acceptor {
    int listener;
    int stop; /* an eventfd */
    struct MHD_Daemon *daemon;
    struct connections *connections;
    pthread_t thread;
};

/* False if it is no use trying again at once. */
static bool accept_one(struct acceptor *acceptor)
{
    struct sockaddr_storage address;
    socklen_t size = sizeof address;
    if (!connections_make_room(acceptor->connections))
        return false;
    int socket = accept4(acceptor->listener, (struct sockaddr *)&address, &size,
                         SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (socket < 0)
        return errno == EAGAIN || errno == ECONNABORTED;
    connections_expect(acceptor->connections, 1);
    /* It closes the socket if it fails. */
    if (MHD_add_connection(acceptor->daemon, socket, (struct sockaddr *)&address, size) == MHD_NO)
        connections_expect(acceptor->connections, -1);
    return true;
}

static void *accept_until_stopped(void *context)
{
    struct acceptor *acceptor = context;
    struct pollfd events[] = {{.fd = acceptor->stop, .events = POLLIN},
                              {.fd = acceptor->listener, .events = POLLIN}};
    for (;;) {
        bool woken = poll(events, 2, -1) > 0;
        if (woken && events[0].revents)
            return NULL;
        if (!woken || !accept_one(acceptor))
            usleep(PAUSE_MICROSECONDS);
    }
}

struct acceptor *acceptor_start(int listener, struct MHD_Daemon *daemon,
                                struct connections *connections)
{
    struct acceptor *acceptor = malloc(sizeof *acceptor);
    if (!acceptor)
        return NULL;
    *acceptor = (struct acceptor){.listener = listener,
                                  .stop = eventfd(0, EFD_CLOEXEC),
                                  .daemon = daemon,
                                  .connections = connections};
    if (acceptor->stop >= 0) {
        if (pthread_create(&acceptor->thread, NULL, accept_until_stopped, acceptor) == 0)
            return acceptor;
        close(acceptor->stop);
    }
    free(acceptor);
    return NULL;
}

void acceptor_stop(struct acceptor *acceptor)
{
    if (!acceptor)
        return;
    eventfd_write(acceptor->stop, 1);
    pthread_join(acceptor->thread, NULL);
    close(acceptor->stop);
    close(acceptor->listener);
    free(acceptor);
}
