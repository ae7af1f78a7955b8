/* One request and its answer, as the handlers see them.
 *
 * A request is answered in steps. Each step either replies or names the next step and where it
 * runs; flow.c suspends the connection while a step runs, or waits, away from the event loop.
 * Only one thread has an exchange at a time, so it needs no lock. */
#ifndef QVRP_HTTP_EXCHANGE_H
#define QVRP_HTTP_EXCHANGE_H

#include <microhttpd.h>
#include <stdatomic.h>

#include "http/helpers.h"
#include "http/waits.h"
#include "jobs/jobs.h"

#define QUERY_MAX 32
#define REQUEST_ID_SIZE 65
#define HEADER_REQUEST_ID "X-Request-Id"

/* What all exchanges share. */
struct service {
    struct jobs *jobs;
    struct waits *waits;
    struct records *records;
    const struct keys *keys; /* NULL lets everyone in */
    const char *tile_url;    /* these two may be NULL */
    const char *tile_credit;
    MHD_ContentReaderCallback read_stream;
    atomic_bool stopping;
};

enum lane {
    LANE_QUICK,    /* on the event loop: it must not block */
    LANE_READING,  /* quick if the store is a local file, else blocking */
    LANE_BLOCKING, /* on one of many helpers, so that those who wait for the disk share a commit */
    LANE_HEAVY,    /* on one of a few, so that big documents neither pile up nor delay a cancel */
    LANE_WAITING,  /* as for reading, once `waiter` is woken */
};

struct exchange;
typedef void exchange_step(struct exchange *exchange);

/* An answer that is written as it goes. */
struct stream {
    exchange_step *step; /* the first after the headers */
    struct buffer pending;
    size_t sent;
    double written_at;
    struct job_view shown;
};

struct exchange {
    struct service *service;
    struct MHD_Connection *connection;
    const struct route *route; /* NULL if there is none for this path and method */
    char id[JOB_ID_SIZE + 1]; /* the path's {id}; the spare byte keeps a longer one from matching */
    struct setting query[QUERY_MAX]; /* the strings are the connection's */
    int query_count;
    const char *method;
    const char *path;
    const char *client; /* NULL without keys */
    char request_id[REQUEST_ID_SIZE];
    double began;
    struct buffer body;
    size_t charged;  /* to the memory for uploads */
    size_t received; /* counts what was not kept, too */

    exchange_step *step; /* NULL once there is a reply */
    enum lane lane;
    struct task task;
    struct waiter waiter;
    struct job_view submitted;            /* while POST /jobs waits */
    const struct solution_format *format; /* while a solution waits for a helper */

    struct stream stream;

    unsigned status;
    size_t reply_size;
    struct MHD_Response *response; /* NULL after the last step only if memory ran out */
};

static inline void exchange_then(struct exchange *exchange, enum lane lane, exchange_step *step)
{
    exchange->lane = lane;
    exchange->step = step;
}

/* The value of a request header, or NULL. */
static inline const char *exchange_header(const struct exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

#endif
