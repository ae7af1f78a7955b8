/* One request and its answer, as the handlers see them.
 *
 * A request is answered in steps. Each step either replies or names the next step and where it
 * runs; steps.c suspends the connection while a step runs, or waits, away from the event loop.
 * Only one thread has an exchange at a time, so it needs no lock. */
#ifndef QVRP_HTTP_EXCHANGE_H
#define QVRP_HTTP_EXCHANGE_H

#include <microhttpd.h>
#include <stdatomic.h>

#include "http/connections.h"
#include "http/server.h"
#include "http/waits.h"
#include "jobs/jobs.h"

#define QUERY_MAX 32
#define REQUEST_ID_SIZE 65
#define HEADER_REQUEST_ID "X-Request-Id"

/* What all exchanges share. */
struct service {
    struct server_config config;
    struct jobs *jobs;
    struct waits *waits;
    struct telemetry *telemetry;
    struct shares *shares;
    struct thread_pool *pools[LANE_COUNT];
    MHD_ContentReaderCallback read_stream;
    atomic_bool stopping;
    atomic_bool grace_is_over; /* in which open requests could still finish */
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
    struct MHD_Connection *handle;
    struct connection *connection;
    const struct route *route; /* NULL if there is none for this path and method */
    char id[JOB_ID_SIZE + 1]; /* the path's {id}; the spare byte keeps a longer one from matching */
    struct setting query[QUERY_MAX]; /* the strings are the handle's */
    int query_count;
    const char *method;
    const char *path;
    struct span host;        /* with its port; empty if the request names none */
    const char *cors_origin; /* the Origin, if --allow-origin lists it */
    const char *client;      /* NULL without keys */
    char request_id[REQUEST_ID_SIZE];
    bool is_read; /* no more of the request will come */
    double began;
    struct buffer body;
    size_t received; /* counts what was not kept, too */
    size_t held[RESOURCE_COUNT];

    exchange_step *step; /* NULL once there is a reply */
    enum lane lane;
    enum lane body_lane; /* for the work on the body, by its size */
    struct task task;
    struct waiter waiter;
    struct job_view submitted;            /* once POST /jobs has stored its job */
    const struct solution_format *format; /* while a solution waits for a thread */
    struct pending_job *pending;          /* between the steps of POST /jobs */
    struct evaluation *evaluation;        /* between those of POST /evaluate */
    double osrm_queued_at;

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
const char *exchange_header(const struct exchange *exchange, const char *name);

bool exchange_method_is(const struct exchange *exchange, const char *method);

/* Makes the exchange hold this much of its client's share, until it ends or holds another amount.
 * False, with nothing changed, if the share does not allow it. */
bool exchange_hold(struct exchange *exchange, enum resource resource, size_t amount);

/* The same for an answer, which stays in memory until its client has read it. A small one is never
 * refused, nor is a client's only large one. */
bool exchange_hold_answer(struct exchange *exchange, size_t size);

/* As exchange_then, for a step that waits for OSRM and heeds the connection's `is_abandoned`. False
 * if the client has too many such. */
bool exchange_then_ask_osrm(struct exchange *exchange, enum lane lane, exchange_step *step);

/* Gives back all that it holds, and frees it. */
void exchange_end(struct exchange *exchange);

#endif
