/* What each client holds of the things that all clients need. A client is the name of a key, or
 * else an address. Every function but the first two is thread-safe. */
#ifndef QVRP_HTTP_SHARES_H
#define QVRP_HTTP_SHARES_H

#include <stdatomic.h>
#include <sys/socket.h>

#include "http/keys.h"
#include "http/lane.h"
#include "http/thread_pool.h"

enum resource {
    RESOURCE_UPLOAD_BYTES,
    RESOURCE_ANSWER_BYTES,
    RESOURCE_WAITS, /* requests that keep their connection for long */
    RESOURCE_OSRM_CALLS,
    RESOURCE_COUNT,
};

struct quota {
    size_t each;
    size_t all;
    size_t assured; /* a client may hold this much even when the others have used up `all` */
};

struct share {
    char name[KEYS_NAME_MAX + 1];
    atomic_int connections; /* the share lasts as long as it has any */
    size_t held[RESOURCE_COUNT];
    struct task_queue queues[LANE_COUNT];
    struct share *next;
};

struct shares;

/* NULL without memory. */
struct shares *shares_new(const struct quota quotas[RESOURCE_COUNT]);
void shares_free(struct shares *shares);

/* Counts a connection to a client's share, and gives the share; NULL without memory. */
struct share *shares_join(struct shares *shares, const char *name);
struct share *shares_join_address(struct shares *shares, const struct sockaddr *address);
void shares_leave(struct shares *shares, struct share *share);

/* False, with nothing taken, if the quota does not allow it. */
bool shares_take(struct shares *shares, struct share *share, enum resource resource, size_t amount);
void shares_return(struct shares *shares, struct share *share, enum resource resource,
                   size_t amount);

size_t shares_held(struct shares *shares, const struct share *share, enum resource resource);

#endif
