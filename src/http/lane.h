/* Where a step of a request runs. Work of different sizes has different threads, so that a small
 * request never queues behind a large one, whoever sent it. */
#ifndef QVRP_HTTP_LANE_H
#define QVRP_HTTP_LANE_H

#include <stddef.h>

#define TINY_BODY_MAX ((size_t)4 << 10)
#define SMALL_BODY_MAX ((size_t)64 << 10)
#define MEDIUM_BODY_MAX ((size_t)1 << 20)

enum lane {
    LANE_QUICK,   /* on the event loop: it must not block */
    LANE_READING, /* quick if the store is a local file, else as for the store */
    LANE_WAITING, /* as for reading, once the exchange's `waiter` is woken */

    /* Each of these has a pool of threads. */
    LANE_STORE, /* mostly waits for the store */
    LANE_SMALL, /* these three compute */
    LANE_MEDIUM,
    LANE_LARGE,
    LANE_LARGE_READ, /* copies a large job out of the store */
    LANE_OSRM,       /* waits for OSRM, as long as that takes */
    LANE_OSRM_BRIEF, /* waits for it a few seconds at most */
    LANE_COUNT,
};

/* A tiny body is read so quickly that it needs no thread of its own. */
static inline enum lane lane_for_body(size_t size)
{
    if (size <= TINY_BODY_MAX)
        return LANE_STORE;
    return size <= SMALL_BODY_MAX ? LANE_SMALL : size <= MEDIUM_BODY_MAX ? LANE_MEDIUM : LANE_LARGE;
}

#endif
