/* Server-sent events. The stream's steps go on after its headers have left: each looks at the job,
 * writes what is new, and waits for a change of status or the next look. */
#include <string.h>

#include "base/clock.h"
#include "http/handlers.h"
#include "http/reply.h"

#define LOOK_SECONDS 0.25
/* A suspended connection only learns that its client has gone by writing to it. */
#define HEARTBEAT_SECONDS 5.0

static void write_done(struct exchange *exchange)
{
    struct faults faults = {0};
    struct job_view job = {0};
    if (jobs_get(exchange->service->jobs, exchange->id, &job, &faults) == JOBS_OK)
        buffer_print(&exchange->stream.pending, "event: done\ndata: %s\n\n", job.json.data);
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
    exchange->waiter.deadline = clock_seconds() + LOOK_SECONDS;
    enum jobs_result result = jobs_peek(exchange->service->jobs, exchange->id, &job, faults);
    if (result != JOBS_OK)
        return result;
    write_news(exchange, &job);
    if (job_has_ended(job.status))
        write_done(exchange);
    else if (!exchange->service->stopping)
        exchange_then(exchange, LANE_WAITING, look_again);
    return JOBS_OK;
}

void handle_events(struct exchange *exchange)
{
    struct faults faults = {0};
    enum jobs_result result = look(exchange, &faults);
    if (result != JOBS_OK) {
        reply_failure(exchange, result, &faults);
        return;
    }
    exchange->stream.step = exchange->step;
    exchange->step = NULL;
    reply_stream(exchange, "text/event-stream");
}
