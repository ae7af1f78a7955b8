/* Reading jobs. The store has the last word on a job's status; a running job's progress and plan
 * are laid over its record from the worker's memory. The worker is asked first: it lets go of a job
 * only after committing it, so a poll never sees a plan vanish. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "jobs/render.h"
#include "jobs/service.h"

#define SHOWN_DOCUMENTS (DOCUMENT_BIT(DOCUMENT_METADATA) | DOCUMENT_BIT(DOCUMENT_SOLUTION))

/* One job on its way from the store to a caller. */
struct reading {
    struct snapshot snapshot;
    struct buffer progress;
    struct buffer trace;
    int64_t revision; /* of the snapshot, if it was used */
    bool failed;      /* memory ran out */
    void (*use)(struct reading *reading, const struct job_record *job);
    void *out;
};

static void overlay(struct reading *reading, struct job_record *job)
{
    const struct snapshot *snapshot = &reading->snapshot;
    if (job->status != JOB_RUNNING || job->attempt != snapshot->attempt)
        return;
    reading->failed =
        snapshot->failed ||
        !render_progress(&snapshot->progress, snapshot->fetching, &reading->progress) ||
        (snapshot->trace && !render_trace(snapshot->trace, &reading->trace));
    reading->revision = snapshot->revision;
    job->started_at = snapshot->started_at;
    /* A job that resumes shows its checkpoint until it has something newer. */
    if (!snapshot->solution_shown && !snapshot->is_fetching && job->progress)
        return;
    job->progress = reading->progress.data;
    if (snapshot->parameters.data)
        job->parameters = snapshot->parameters.data;
    job->documents[DOCUMENT_SOLUTION] = text_of(&snapshot->solution);
    job->documents[DOCUMENT_TRACE] = text_of(&reading->trace);
}

static void visit_job(void *context, const struct job_record *stored)
{
    struct reading *reading = context;
    struct job_record job = *stored;
    overlay(reading, &job);
    if (!reading->failed)
        reading->use(reading, &job);
}

static void reading_free(struct reading *reading)
{
    snapshot_free(&reading->snapshot);
    buffer_free(&reading->progress);
    buffer_free(&reading->trace);
}

static enum jobs_result result_of(enum store_result result, bool failed, struct faults *faults)
{
    if (result != STORE_OK || !failed)
        return service_result(result);
    faults_no_memory(faults);
    return JOBS_FAULT;
}

static enum jobs_result read_job(struct jobs *jobs, const char *id, unsigned documents,
                                 void (*use)(struct reading *, const struct job_record *),
                                 void *out, struct faults *faults)
{
    struct reading reading = {.use = use, .out = out};
    slots_snapshot(&jobs->slots, id, documents, &reading.snapshot);
    enum store_result result = reading.snapshot.too_large ? STORE_LARGE
                                                          : store_get(jobs->store, id, documents,
                                                                      visit_job, &reading, faults);
    reading_free(&reading);
    return result == STORE_LARGE ? JOBS_LARGE : result_of(result, reading.failed, faults);
}

static void identify(struct reading *reading, const struct job_record *job)
{
    struct job_view *view = reading->out;
    snprintf(view->id, sizeof view->id, "%s", job->id);
    snprintf(view->etag, sizeof view->etag, "\"%" PRId64 ".%" PRId64 "\"", job->version,
             reading->revision);
    view->status = job->status;
    view->version = job->version;
}

static void use_for_peek(struct reading *reading, const struct job_record *job)
{
    struct job_view *view = reading->out;
    identify(reading, job);
    snprintf(view->progress, sizeof view->progress, "%s", job->progress ? job->progress : "");
}

enum jobs_result jobs_peek(struct jobs *jobs, const char *id, struct job_view *out,
                           struct faults *faults)
{
    return read_job(jobs, id, 0, use_for_peek, out, faults);
}

static void use_for_view(struct reading *reading, const struct job_record *job)
{
    struct job_view *view = reading->out;
    identify(reading, job);
    reading->failed = !render_job(job, &view->json);
}

enum jobs_result jobs_get(struct jobs *jobs, const char *id, struct job_view *out,
                          struct faults *faults)
{
    return read_job(jobs, id, SHOWN_DOCUMENTS, use_for_view, out, faults);
}

enum jobs_result jobs_get_if_small(struct jobs *jobs, const char *id, struct job_view *out,
                                   struct faults *faults)
{
    return read_job(jobs, id, SHOWN_DOCUMENTS | ONLY_IF_SMALL, use_for_view, out, faults);
}

struct ownership {
    const char *client;
    bool holds;
};

static void compare_owner(void *context, const struct job_record *job)
{
    struct ownership *ownership = context;
    ownership->holds = strcmp(job->client, ownership->client) == 0;
}

enum jobs_result jobs_check_owner(struct jobs *jobs, const char *id, const char *client,
                                  struct faults *faults)
{
    if (!client)
        return JOBS_OK;
    struct ownership ownership = {.client = client};
    enum store_result result = store_get(jobs->store, id, 0, compare_owner, &ownership, faults);
    return service_result(result == STORE_OK && !ownership.holds ? STORE_NONE : result);
}

struct extract {
    enum document which;
    struct buffer *out;
};

static void use_for_document(struct reading *reading, const struct job_record *job)
{
    const struct extract *extract = reading->out;
    struct text text = job->documents[extract->which];
    reading->failed = text.data && !buffer_append(extract->out, text.data, text.size);
}

/* Leaves `out` empty if the job has no such document. */
static enum jobs_result read_document(struct jobs *jobs, const char *id, enum document which,
                                      struct buffer *out, struct faults *faults)
{
    struct extract extract = {which, out};
    return read_job(jobs, id, DOCUMENT_BIT(which), use_for_document, &extract, faults);
}

enum jobs_result jobs_request(struct jobs *jobs, const char *id, struct buffer *out,
                              struct faults *faults)
{
    return read_document(jobs, id, DOCUMENT_REQUEST, out, faults);
}

enum jobs_result jobs_trace(struct jobs *jobs, const char *id, struct buffer *out,
                            struct faults *faults)
{
    enum jobs_result result = read_document(jobs, id, DOCUMENT_TRACE, out, faults);
    if (result != JOBS_OK || out->size > 0)
        return result;
    return result_of(STORE_OK, !render_trace(NULL, out), faults);
}

/* The plan passes the checker again on its way out. */
static bool convert(const struct buffer *body, const struct buffer *json,
                    const struct solution_format *format, struct buffer *out, struct faults *faults)
{
    struct request request;
    if (!request_read(body->data, body->size, NULL, &request, faults))
        return false;
    struct plan *plan = plan_from_solution_json(request.problem, json->data, json->size, faults);
    struct solution *solution = plan ? solution_check(request.problem, plan, faults) : NULL;
    bool ok = solution != NULL;
    if (ok && solution->violation_count > 0)
        ok = faults_add(faults, FAULT_INTERNAL, NULL, "the stored plan is not sound: %s",
                        solution->violations[0].detail);
    ok = ok &&
         (solution_take_geometry(solution, json->data, json->size) || faults_no_memory(faults));
    ok = ok && format->write(request.problem, solution, out, faults);
    solution_free(solution);
    plan_free(plan);
    request_free(&request);
    return ok;
}

enum jobs_result jobs_solution(struct jobs *jobs, const char *id,
                               const struct solution_format *format, struct buffer *out,
                               struct faults *faults)
{
    struct buffer body = {0};
    struct buffer stored = {0};
    struct buffer *json = format == &solution_formats[0] ? out : &stored;
    enum jobs_result result = read_document(jobs, id, DOCUMENT_SOLUTION, json, faults);
    if (result == JOBS_OK && json->size == 0)
        result = JOBS_NO_SOLUTION;
    if (result == JOBS_OK && json != out) {
        result = read_document(jobs, id, DOCUMENT_ROADS, &body, faults);
        if (result == JOBS_OK && body.size == 0)
            result = jobs_request(jobs, id, &body, faults);
        if (result == JOBS_OK && !convert(&body, json, format, out, faults))
            result = JOBS_FAULT;
    }
    buffer_free(&stored);
    buffer_free(&body);
    return result;
}

enum jobs_result jobs_solution_if_small(struct jobs *jobs, const char *id, struct buffer *out,
                                        struct faults *faults)
{
    struct extract extract = {DOCUMENT_SOLUTION, out};
    enum jobs_result result = read_job(jobs, id, DOCUMENT_BIT(DOCUMENT_SOLUTION) | ONLY_IF_SMALL,
                                       use_for_document, &extract, faults);
    return result == JOBS_OK && out->size == 0 ? JOBS_NO_SOLUTION : result;
}

struct page {
    struct jobs *jobs;
    struct buffer *out;
    int room;
    int64_t last; /* the sequence of the last job shown, or 0 */
    bool more;
};

static void add_to_page(void *context, const struct job_record *stored)
{
    struct page *page = context;
    page->more = page->room == 0;
    if (page->more)
        return;
    struct reading reading = {0};
    struct job_record job = *stored;
    if (job.status == JOB_RUNNING)
        slots_snapshot(&page->jobs->slots, job.id, 0, &reading.snapshot);
    overlay(&reading, &job);
    page->out->failed |= reading.failed;
    if (page->last)
        buffer_append(page->out, ",", 1);
    render_summary(&job, page->out);
    reading_free(&reading);
    page->last = job.sequence;
    page->room--;
}

/* Leaves `value` alone if `text` is NULL. */
static bool parse_positive(const char *text, int64_t most, int64_t *value)
{
    if (!text)
        return true;
    errno = 0;
    *value = strtoll(text, NULL, 10);
    return text[strspn(text, "0123456789")] == '\0' && errno == 0 && *value >= 1 && *value <= most;
}

static bool parse_filter(const char *status, const char *limit, const char *cursor,
                         struct job_filter *filter, struct faults *faults)
{
    int64_t count = JOBS_LIST_DEFAULT;
    bool ok = true;
    filter->before = INT64_MAX;
    filter->status = status ? job_status_named(status) : JOB_STATUS_COUNT;
    if (status && filter->status == JOB_STATUS_COUNT)
        ok = faults_add(faults, FAULT_INVALID, NULL,
                        "status must be queued, running, completed, failed or cancelled");
    if (!parse_positive(limit, JOBS_LIST_MAX, &count))
        ok = faults_add(faults, FAULT_INVALID, NULL, "limit must be a whole number from 1 to %d",
                        JOBS_LIST_MAX);
    if (!parse_positive(cursor, INT64_MAX, &filter->before))
        ok =
            faults_add(faults, FAULT_INVALID, NULL, "cursor must be the `next` of an earlier page");
    filter->limit = (int)count;
    return ok;
}

enum jobs_result jobs_list(struct jobs *jobs, const char *client, const char *status,
                           const char *limit, const char *cursor, struct buffer *out,
                           struct faults *faults)
{
    struct job_filter filter = {.client = client};
    if (!parse_filter(status, limit, cursor, &filter, faults))
        return JOBS_FAULT;
    struct page page = {.jobs = jobs, .out = out, .room = filter.limit};
    /* One more than fits tells whether there is a next page. */
    filter.limit++;
    buffer_print(out, "{\"jobs\":[");
    enum store_result result = store_list(jobs->store, &filter, add_to_page, &page, faults);
    if (page.more)
        buffer_print(out, "],\"next\":\"%" PRId64 "\"}", page.last);
    else
        buffer_print(out, "],\"next\":null}");
    return result_of(result, out->failed, faults);
}
