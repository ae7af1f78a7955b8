/* Server-sent events. The stream's steps go on after its headers have left: each looks at the job,
 * writes what is new, and waits for a change of status or the next look. */
#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "http/handlers.h"
#include "http/long_poll.h"
#include "http/reply.h"

#define LOOK_SECONDS 0.25
/* A client with very many streams gets their progress less often, lest they fill the event loops.
 */
#define LOOKS_PER_SECOND_EACH 1000.0
#define LAST_EVENT_ID "done"
/* A suspended connection only learns that its client has gone by writing to it. */
#define HEARTBEAT_SECONDS 5.0

static void write_done(struct exchange *exchange)
{
    struct faults faults = {0};
    struct job_view job = {0};
    if (poll_now(exchange, write_done, &job, &faults) == JOBS_OK && !exchange->step &&
        exchange_hold_answer(exchange, job.json.size))
        buffer_print(&exchange->stream.pending, "event: done\ndata: %s\nid: " LAST_EVENT_ID "\n\n",
                     job.json.data);
    buffer_free(&job.json);
}

static void write_news(struct exchange *exchange, const struct job_view *job)
{
    struct stream *stream = &exchange->stream;
    if (!stream->shown.id[0] || job->status != stream->shown.status)
        buffer_print(&stream->pending, "event: status\ndata: {\"id\":\"%s\",\"status\":\"%s\"}\n\n",
                     job->id, job_status_name(job->status));
    if (job->progress[0] && strcmp(job->progress, stream->shown.progress) != 0)
        buffer_print(&stream->pending, "event: progress\ndata: %s\n\n", job->progress);
    if (stream->pending.size == 0 && clock_seconds() > stream->written_at + HEARTBEAT_SECONDS)
        buffer_print(&stream->pending, ":\n\n");
    if (stream->pending.size > 0)
        stream->written_at = clock_seconds();
    stream->shown = *job;
}

static double time_to_next_look(const struct exchange *exchange)
{
    size_t waits =
        shares_held(exchange->service->shares, exchange->connection->share, RESOURCE_WAITS);
    return fmin(fmax(LOOK_SECONDS, (double)waits / LOOKS_PER_SECOND_EACH), HEARTBEAT_SECONDS);
}

/* Without a next step the stream ends, and a client that has not had `done` connects again. */
static enum jobs_result look(struct exchange *exchange, struct faults *faults);

static void look_again(struct exchange *exchange)
{
    struct faults ignored = {0};
    look(exchange, &ignored);
}

static enum jobs_result look(struct exchange *exchange, struct faults *faults)
{
    struct job_view job = {0};
    exchange->waiter.id = exchange->id;
    exchange->waiter.ticket = waits_ticket(exchange->service->waits, exchange->id);
    exchange->waiter.deadline = clock_seconds() + time_to_next_look(exchange);
    enum jobs_result result = jobs_peek(exchange->service->jobs, exchange->id, &job, faults);
    if (result != JOBS_OK)
        return result;
    write_news(exchange, &job);
    if (job_has_ended(job.status)) {
        exchange->waiter.deadline = 0; /* a large job takes another step, and at once */
        write_done(exchange);
    } else if (!exchange->service->stopping) {
        exchange_then(exchange, LANE_WAITING, look_again);
    }
    return JOBS_OK;
}

/* EventSource connects again whenever a stream ends, with the last id, until it gets a 204. */
static bool has_had_done(const struct exchange *exchange)
{
    const char *last = exchange_header(exchange, "Last-Event-ID");
    return last && strcmp(last, LAST_EVENT_ID) == 0 && job_has_ended(exchange->stream.shown.status);
}

void handle_events(struct exchange *exchange)
{
    struct faults faults = {0};
    enum jobs_result result = look(exchange, &faults);
    exchange->stream.step = exchange->step;
    exchange->step = NULL;
    if (result != JOBS_OK)
        reply_failure(exchange, result, &faults);
    else if (has_had_done(exchange))
        reply_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
    else if (exchange->stream.step && !exchange_hold(exchange, RESOURCE_WAITS, 1))
        reply_too_many_waits(exchange);
    else
        reply_stream(exchange, "text/event-stream");
}
