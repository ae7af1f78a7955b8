/* POST /jobs: read, ask OSRM about locked stops if need be, commit, and wait if asked to. */
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "http/handlers.h"
#include "http/long_poll.h"
#include "http/query.h"
#include "http/reply.h"

/* A job that has queued for OSRM this long is taken with its locked stops unchecked. */
#define OSRM_QUEUE_SECONDS 2.0

/* A small job can end before its answer is written. Unless the client asked to wait, the status
 * must not depend on that. */
static void reply_submitted(struct exchange *exchange, struct job_view *job)
{
    bool asked_to_wait = exchange->waiter.deadline > 0;
    char location[sizeof "/jobs/" + JOB_ID_SIZE];
    snprintf(location, sizeof location, "/jobs/%s", job->id);
    reply_buffer(exchange,
                 asked_to_wait && job_has_ended(job->status) ? MHD_HTTP_OK : MHD_HTTP_ACCEPTED,
                 MEDIA_JSON, &job->json);
    reply_header(exchange, MHD_HTTP_HEADER_LOCATION, location);
}

static void await_submitted(struct exchange *exchange)
{
    struct faults faults = {0};
    struct job_view job = {0};
    enum jobs_result result = long_poll(exchange, await_submitted, &job, &faults);
    /* With no share left for waiting, the next step would be refused. */
    if (exchange->step && exchange_hold(exchange, RESOURCE_WAITS, 1))
        return;
    exchange->step = NULL;
    if (result == JOBS_OK && job.json.data && exchange_hold_answer(exchange, job.json.size))
        reply_submitted(exchange, &job);
    buffer_free(&job.json);
}

static const char *idempotency_key(const struct exchange *exchange)
{
    return exchange_header(exchange, "Idempotency-Key");
}

struct submission submission_of(struct exchange *exchange)
{
    return (struct submission){
        .body = &exchange->body,
        .client = exchange->client,
        .request_id = exchange->request_id,
        .settings = exchange->query,
        .setting_count = exchange->query_count,
        .idempotency_key = idempotency_key(exchange),
    };
}

static void commit(struct exchange *exchange)
{
    struct faults faults = {0};
    struct job_view *job = &exchange->submitted;
    /* The answer may repeat most of the body, and a new job's cannot be refused afterwards. */
    bool has_room = exchange_hold_answer(exchange, exchange->held[RESOURCE_UPLOAD_BYTES]);
    enum jobs_result result =
        has_room ? jobs_pending_commit(exchange->pending, job, &faults) : JOBS_OK;
    jobs_pending_free(exchange->pending);
    exchange->pending = NULL;
    /* A job that has left the queue came in earlier, with the same Idempotency-Key. */
    if (has_room && result == JOBS_OK)
        has_room = exchange_hold_answer(exchange, job->json.size) || job->status == JOB_QUEUED;
    if (!has_room) {
        buffer_free(&job->json);
        reply_too_many_answers(exchange);
    } else if (result != JOBS_OK) {
        reply_failure(exchange, result, &faults);
    } else if (long_poll_has_time(exchange)) {
        /* The client must learn the job's id, so this answer stands if no later one can be had. */
        reply_submitted(exchange, job);
        memcpy(exchange->id, job->id, sizeof job->id);
        exchange_then(exchange, LANE_READING, await_submitted);
    } else {
        reply_submitted(exchange, job);
    }
}

/* Small jobs wait for the disk side by side. Larger ones stay in their lane, which keeps a client
 * from filling a commit that others wait for. */
static void go_to_commit(struct exchange *exchange)
{
    enum lane lane = exchange->body_lane == LANE_SMALL ? LANE_STORE : exchange->body_lane;
    if (lane == exchange->lane)
        commit(exchange);
    else
        exchange_then(exchange, lane, commit);
}

static void fetch_roads(struct exchange *exchange)
{
    if (clock_seconds() < exchange->osrm_queued_at + OSRM_QUEUE_SECONDS)
        jobs_pending_fetch(exchange->pending, &exchange->connection->is_abandoned);
    go_to_commit(exchange);
}

static void read_job(struct exchange *exchange)
{
    struct faults faults = {0};
    struct jobs *jobs = exchange->service->jobs;
    const struct submission submission = submission_of(exchange);
    /* In an outage, a queue of large bodies would otherwise each be read only to be refused. */
    if (exchange->body_lane <= LANE_SMALL || !jobs_are_remote(jobs) || jobs_ready(jobs, &faults))
        exchange->pending = jobs_pending_read(jobs, &submission, &faults);
    if (!exchange->pending)
        reply_faults(exchange, &faults);
    else if (!jobs_pending_needs_roads(exchange->pending) ||
             !exchange_then_ask_osrm(exchange, LANE_OSRM_BRIEF, fetch_roads))
        go_to_commit(exchange);
}

static void check_key(const char *key, struct faults *faults)
{
    size_t length = 0;
    while (key[length] >= ' ' && key[length] <= '~')
        length++;
    if (key[length] || length == 0 || length > JOBS_KEY_MAX)
        faults_add(faults, FAULT_INVALID, NULL,
                   "Idempotency-Key must be 1 to %d printable ASCII characters", JOBS_KEY_MAX);
}

void handle_submit(struct exchange *exchange)
{
    struct faults faults = {0};
    const char *key = idempotency_key(exchange);
    exchange->body_lane = lane_for_body(exchange->body.size);
    query_take_wait(exchange, &faults);
    if (key)
        check_key(key, &faults);
    if (faults.kind != FAULT_NONE)
        reply_faults(exchange, &faults);
    else
        exchange_then(exchange, exchange->body_lane, read_job);
}
