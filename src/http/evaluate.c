/* POST /evaluate: read, wait for OSRM if the travel needs it, and write. */
#include "http/handlers.h"
#include "http/reply.h"

static void write_evaluation(struct exchange *exchange)
{
    struct faults faults = {0};
    struct buffer json = {0};
    enum jobs_result result = jobs_evaluation_write(exchange->evaluation, &json, &faults);
    jobs_evaluation_free(exchange->evaluation);
    exchange->evaluation = NULL;
    reply_document(exchange, result, MEDIA_JSON, &json, &faults);
}

static void fetch_roads(struct exchange *exchange)
{
    struct faults faults = {0};
    const atomic_bool *abandoned = &exchange->connection->is_abandoned;
    bool stopping = exchange->service->stopping;
    if (!stopping && !*abandoned && jobs_evaluation_fetch(exchange->evaluation, abandoned, &faults))
        exchange_then(exchange, exchange->body_lane, write_evaluation);
    else if (stopping || *abandoned)
        reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "the wait for OSRM was given up: %s",
                      exchange->service->stopping ? "the daemon is stopping"
                                                  : "the client closed its connection");
    else
        reply_faults(exchange, &faults);
}

static void read_evaluation(struct exchange *exchange)
{
    struct faults faults = {0};
    const struct submission submission = submission_of(exchange);
    exchange->evaluation = jobs_evaluation_read(exchange->service->jobs, &submission, &faults);
    if (!exchange->evaluation)
        reply_faults(exchange, &faults);
    else if (!jobs_evaluation_needs_roads(exchange->evaluation))
        write_evaluation(exchange);
    else if (!exchange_then_ask_osrm(exchange, LANE_OSRM, fetch_roads))
        reply_problem(exchange, MHD_HTTP_TOO_MANY_REQUESTS,
                      "this client has too many requests waiting for OSRM; try again later");
}

void handle_evaluate(struct exchange *exchange)
{
    exchange->body_lane = lane_for_body(exchange->body.size);
    exchange_then(exchange, exchange->body_lane, read_evaluation);
}
