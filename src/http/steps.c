/* A few event loops read requests, take their quick steps and write the replies. For any other step
 * the connection is suspended and handed to a pool or to waits.c, which resumes it. libmicrohttpd's
 * lock around suspending and resuming orders the threads' turns with an exchange, and this file has
 * no lock of its own. */
#include "http/steps.h"

#include <math.h>
#include <string.h>

#include "http/browsers.h"
#include "http/reply.h"

static void take_step(struct exchange *exchange)
{
    exchange_step *step = exchange->step;
    exchange->step = NULL;
    step(exchange);
}

static void give_up(struct exchange *exchange)
{
    exchange->step = NULL;
    if (!exchange->response)
        reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "the daemon is stopping");
}

/* A long queue of large work must not hold up a shutdown. */
static void take_queued_step(void *context)
{
    struct exchange *exchange = context;
    if (exchange->service->grace_is_over && exchange->lane >= LANE_MEDIUM)
        give_up(exchange);
    else
        take_step(exchange);
}

static void resume(void *context)
{
    MHD_resume_connection(((struct exchange *)context)->handle);
}

static bool is_quick(const struct exchange *exchange)
{
    return exchange->lane == LANE_QUICK ||
           (exchange->lane == LANE_READING && !jobs_are_remote(exchange->service->jobs));
}

/* From here until it is resumed, the exchange belongs to another thread. */
static void hand_over(struct exchange *exchange)
{
    struct service *service = exchange->service;
    exchange->connection->deadline = INFINITY;
    MHD_suspend_connection(exchange->handle);
    if (exchange->lane == LANE_WAITING) {
        exchange->lane = LANE_READING;
        exchange->waiter.wake = resume;
        exchange->waiter.context = exchange;
        waits_park(service->waits, &exchange->waiter);
        return;
    }
    enum lane lane = exchange->lane == LANE_READING ? LANE_STORE : exchange->lane;
    exchange->task = (struct task){.run = take_queued_step, .done = resume, .context = exchange};
    if (!thread_pool_add(service->pools[lane], &exchange->connection->share->queues[lane],
                         &exchange->task)) {
        give_up(exchange);
        resume(exchange);
    }
}

/* A job that was stored must get its answer, so submit.c sees to those. */
static void hold_answer(struct exchange *exchange)
{
    if (!exchange->submitted.id[0] &&
        !exchange_hold_answer(exchange, exchange->reply_size + exchange->stream.pending.size))
        reply_too_many_answers(exchange);
}

static enum MHD_Result send_reply(struct exchange *exchange)
{
    hold_answer(exchange);
    if (!exchange->response)
        reply_no_memory(exchange);
    browsers_add_headers(exchange);
    if (exchange->service->stopping)
        reply_header(exchange, MHD_HTTP_HEADER_CONNECTION, "close");
    if (!exchange->response)
        return MHD_NO;
    connection_restart_timer(exchange->connection, exchange->reply_size);
    return MHD_queue_response(exchange->handle, exchange->status, exchange->response);
}

enum MHD_Result steps_advance(struct exchange *exchange)
{
    while (exchange->step && is_quick(exchange))
        take_step(exchange);
    /* A connection in the queue of a slow lane is as long in use as a long poll's. */
    if (exchange->step && exchange->lane >= LANE_LARGE &&
        !exchange_hold(exchange, RESOURCE_WAITS, 1)) {
        exchange->step = NULL;
        reply_too_many_waits(exchange);
    }
    if (!exchange->step)
        buffer_free(&exchange->body);
    /* A request that has been read is its body in another form. */
    if (!exchange->body.data && !exchange->pending && !exchange->evaluation)
        exchange_hold(exchange, RESOURCE_UPLOAD_BYTES, 0);
    if (!exchange->step)
        return send_reply(exchange);
    hand_over(exchange);
    return MHD_YES;
}

ssize_t steps_read_stream(void *context, uint64_t position, char *bytes, size_t room)
{
    struct exchange *exchange = context;
    struct stream *stream = &exchange->stream;
    if (position == 0 && stream->step) {
        exchange_then(exchange, LANE_WAITING, stream->step);
        stream->step = NULL;
    }
    while (stream->pending.size == 0 && exchange->step && is_quick(exchange))
        take_step(exchange);
    if (stream->pending.failed)
        return MHD_CONTENT_READER_END_WITH_ERROR;
    if (stream->pending.size == 0) {
        if (!exchange->step)
            return MHD_CONTENT_READER_END_OF_STREAM;
        hand_over(exchange);
        return 0;
    }
    size_t size =
        stream->pending.size - stream->sent < room ? stream->pending.size - stream->sent : room;
    memcpy(bytes, stream->pending.data + stream->sent, size);
    stream->sent += size;
    if (stream->sent == stream->pending.size)
        stream->sent = stream->pending.size = 0;
    connection_restart_timer(exchange->connection, size);
    return (ssize_t)size;
}
