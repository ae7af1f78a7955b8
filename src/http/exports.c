/* The documents of a job: its request, its trace and its solution in each format. */
#include "http/handlers.h"
#include "http/query.h"
#include "http/reply.h"

/* The plan of about 200 stops. Even with matrices, the request of such a job is about a megabyte.
 */
#define SMALL_PLAN_MAX (16 << 10)

/* Only the plan tells the size of a job without the cost of reading its request. */
static void then_by_job_size(struct exchange *exchange, exchange_step *step)
{
    struct faults faults = {0};
    struct buffer plan = {0};
    enum jobs_result result =
        jobs_solution_if_small(exchange->service->jobs, exchange->id, &plan, &faults);
    if (result == JOBS_LARGE)
        exchange_then(exchange, LANE_LARGE, step);
    else if (result == JOBS_OK || result == JOBS_NO_SOLUTION)
        exchange_then(exchange, plan.size > SMALL_PLAN_MAX ? LANE_LARGE : LANE_MEDIUM, step);
    else
        reply_failure(exchange, result, &faults);
    buffer_free(&plan);
}

static void show_part(struct exchange *exchange,
                      enum jobs_result (*read)(struct jobs *, const char *, struct buffer *,
                                               struct faults *))
{
    struct faults faults = {0};
    struct buffer json = {0};
    enum jobs_result result = read(exchange->service->jobs, exchange->id, &json, &faults);
    reply_document(exchange, result, MEDIA_JSON, &json, &faults);
}

static void show_request(struct exchange *exchange)
{
    show_part(exchange, jobs_request);
}

void handle_request(struct exchange *exchange)
{
    then_by_job_size(exchange, show_request);
}

void handle_trace(struct exchange *exchange)
{
    show_part(exchange, jobs_trace);
}

static void show_solution(struct exchange *exchange)
{
    struct faults faults = {0};
    struct buffer document = {0};
    enum jobs_result result =
        jobs_solution(exchange->service->jobs, exchange->id, exchange->format, &document, &faults);
    reply_document(exchange, result, exchange->format->media_type, &document, &faults);
}

static void show_json_solution(struct exchange *exchange)
{
    struct faults faults = {0};
    struct buffer plan = {0};
    enum jobs_result result =
        jobs_solution_if_small(exchange->service->jobs, exchange->id, &plan, &faults);
    if (result == JOBS_LARGE)
        exchange_then(exchange, LANE_LARGE_READ, show_solution);
    else
        reply_document(exchange, result, exchange->format->media_type, &plan, &faults);
}

static void convert_solution(struct exchange *exchange)
{
    then_by_job_size(exchange, show_solution);
}

static void refuse_format(struct exchange *exchange, const char *name)
{
    struct faults faults = {0};
    struct buffer known = {0};
    for (const struct solution_format *format = solution_formats; format->name; format++)
        buffer_print(&known, "%s%s", known.size ? ", " : "", format->name);
    if (known.failed)
        faults_no_memory(&faults);
    else
        faults_add(&faults, FAULT_INVALID, NULL, "format must be one of %s, not \"%.80s\"",
                   known.data, name);
    buffer_free(&known);
    reply_faults(exchange, &faults);
}

void handle_solution(struct exchange *exchange)
{
    const struct solution_format *json = &solution_formats[0];
    const char *name = query_take(exchange, "format");
    exchange->format = name ? solution_format_named(name) : json;
    if (exchange->format == json)
        exchange_then(exchange, LANE_READING, show_json_solution);
    else if (exchange->format)
        exchange_then(exchange, LANE_STORE, convert_solution);
    else
        refuse_format(exchange, name);
}
