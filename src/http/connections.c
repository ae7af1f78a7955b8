/* `lock` guards the list, the counts, and each connection's `is_closing` and `share`. Whoever has a
 * connection's exchange may read `share` without it. */
#include "http/connections.h"

#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

#define SLOWEST_BYTES_PER_SECOND 16384.0
/* A client that was answered this recently may well be sending its next request. */
#define IDLE_SECONDS 0.1
/* Room is made this far from the limit, as a part of it, so that a newcomer need not wait. */
#define SPARE_DIVISOR 32

struct connections {
    pthread_mutex_t lock;
    struct shares *shares;
    struct connection *first;
    int limit;
    int open_count;
    int expected_count;
    int closing_count;
    double timeout;
};

struct connections *connections_new(struct shares *shares, int limit, double timeout)
{
    struct connections *all = malloc(sizeof *all);
    if (all) {
        *all = (struct connections){.shares = shares, .limit = limit, .timeout = timeout};
        pthread_mutex_init(&all->lock, NULL);
    }
    return all;
}

void connections_free(struct connections *all)
{
    if (all)
        pthread_mutex_destroy(&all->lock);
    free(all);
}

static void hang_up(struct connection *connection)
{
    shutdown(connection->socket, SHUT_RDWR);
    connection->is_closing = true;
    connection->all->closing_count++;
}

static void evict_one(struct connections *all)
{
    struct connection *chosen = NULL;
    int most = 0;
    for (struct connection *each = all->first; each; each = each->next) {
        if (each->is_closing || isinf(each->deadline))
            continue;
        int count = each->share->connections;
        if (!chosen || count > most || (count == most && each->deadline <= chosen->deadline)) {
            chosen = each;
            most = count;
        }
    }
    if (chosen)
        hang_up(chosen);
}

bool connections_make_room(struct connections *all)
{
    pthread_mutex_lock(&all->lock);
    int count = all->open_count + all->expected_count;
    if (all->open_count - all->closing_count >= all->limit - all->limit / SPARE_DIVISOR)
        evict_one(all);
    pthread_mutex_unlock(&all->lock);
    return count < all->limit;
}

void connections_expect(struct connections *all, int count)
{
    pthread_mutex_lock(&all->lock);
    all->expected_count += count;
    pthread_mutex_unlock(&all->lock);
}

static struct connection *add(struct connections *all, struct MHD_Connection *handle)
{
    const struct sockaddr *address =
        MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    struct connection *connection = calloc(1, sizeof *connection);
    if (!connection || !(connection->share = shares_join_address(all->shares, address))) {
        free(connection);
        return NULL;
    }
    connection->all = all;
    connection->socket =
        MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    connection->idle_since = INFINITY;
    connection_restart_timer(connection, 0);
    connection->next = all->first;
    connection->link = &all->first;
    if (connection->next)
        connection->next->link = &connection->next;
    all->first = connection;
    all->open_count++;
    return connection;
}

static void forget(struct connections *all, struct connection *connection)
{
    *connection->link = connection->next;
    if (connection->next)
        connection->next->link = connection->link;
    all->open_count--;
    all->closing_count -= connection->is_closing;
    shares_leave(all->shares, connection->share);
    free(connection);
}

/* libmicrohttpd calls this before it closes the socket, so no other can have taken its number. */
void connections_on_change(void *context, struct MHD_Connection *handle, void **state,
                           enum MHD_ConnectionNotificationCode code)
{
    struct connections *all = context;
    pthread_mutex_lock(&all->lock);
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        all->expected_count--;
        *state = add(all, handle);
    } else if (*state) {
        forget(all, *state);
        *state = NULL;
    }
    pthread_mutex_unlock(&all->lock);
}

static bool has_event(const struct connection *connection, short event)
{
    struct pollfd socket = {.fd = connection->socket, .events = event};
    return poll(&socket, 1, 0) > 0;
}

void connections_check(struct connections *all, bool stopping)
{
    double now = clock_seconds();
    pthread_mutex_lock(&all->lock);
    for (struct connection *each = all->first; each; each = each->next) {
        if (!each->is_closing && each->deadline < now)
            hang_up(each);
        /* libmicrohttpd does not look at a suspended connection, and with epoll it misses a hang-up
         * that comes along with the last bytes. The shutdown loses nothing, and gives it an event.
         */
        bool has_left = each->is_watched && has_event(each, POLLRDHUP);
        if (has_left)
            shutdown(each->socket, SHUT_RD);
        if (has_left || stopping)
            each->is_abandoned = true;
    }
    pthread_mutex_unlock(&all->lock);
}

bool connections_are_idle(struct connections *all)
{
    double recently = clock_seconds() - IDLE_SECONDS;
    pthread_mutex_lock(&all->lock);
    bool idle = all->expected_count == 0;
    /* The second pass costs a system call for each. */
    for (struct connection *each = all->first; idle && each; each = each->next)
        idle = each->idle_since < recently;
    for (struct connection *each = all->first; idle && each; each = each->next)
        idle = !has_event(each, POLLIN) && each->idle_since < recently;
    pthread_mutex_unlock(&all->lock);
    return idle;
}

bool connection_assign(struct connection *connection, const char *client)
{
    struct connections *all = connection->all;
    if (strcmp(connection->share->name, client) == 0)
        return true;
    struct share *share = shares_join(all->shares, client);
    if (!share)
        return false;
    pthread_mutex_lock(&all->lock);
    shares_leave(all->shares, connection->share);
    connection->share = share;
    pthread_mutex_unlock(&all->lock);
    return true;
}

void connection_restart_timer(struct connection *connection, size_t bytes)
{
    connection->deadline =
        clock_seconds() + connection->all->timeout + (double)bytes / SLOWEST_BYTES_PER_SECOND;
}

void connection_extend_timer(struct connection *connection, size_t bytes)
{
    connection->deadline = fmin(connection->deadline + (double)bytes / SLOWEST_BYTES_PER_SECOND,
                                clock_seconds() + connection->all->timeout);
}
