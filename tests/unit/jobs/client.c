#include "jobs/client.h"

struct jobs *jobs;
struct jobs_config config;
_Thread_local struct faults faults;
static _Thread_local json_t *latest;

void client_configure(int workers)
{
    config = (struct jobs_config){.db = disk_mount(),
                                  .workers = workers,
                                  .max_stops = 1000,
                                  .max_time_limit = 600,
                                  .max_queued = 100,
                                  .lease = 10};
}

void client_open(void)
{
    jobs = jobs_open(&config, &faults);
    ck_assert_msg(jobs, "%s", faults.list[0].detail);
}

void client_end(void)
{
    jobs_close(jobs);
    json_decref(latest);
    latest = NULL;
    disk_unmount();
}

enum jobs_result client_offer(int stops, const char *parameters, const char *key,
                              struct job_view *job)
{
    struct buffer body = {0};
    buffer_print(&body,
                 "{\"name\": \"a \\\"day\\\"\", \"metadata\": {\"shift\": 7}, \"parameters\": {%s},"
                 "\"depots\": [{\"id\": \"hub\", \"location\": {\"x\": 50, \"y\": 50}}],"
                 "\"vehicles\": [{\"id\": \"van\", \"count\": \"unlimited\", \"capacity\": 7}],"
                 "\"stops\": [",
                 parameters);
    for (int i = 0; i < stops; i++)
        buffer_print(&body, "%s{\"id\": %d, \"demand\": 1, \"location\": {\"x\": %d, \"y\": %d}}",
                     i ? "," : "", i, i * 37 % 101, i * i % 103);
    ck_assert(buffer_print(&body, "]}"));
    struct submission submission = {.body = &body, .idempotency_key = key};
    *job = (struct job_view){0};
    faults = (struct faults){0};
    enum jobs_result result = jobs_submit(jobs, &submission, job, &faults);
    buffer_free(&job->json);
    buffer_free(&body);
    return result;
}

struct job_view client_submit(const char *parameters)
{
    struct job_view job;
    ck_assert_msg(client_offer(30, parameters, NULL, &job) == JOBS_OK, "%s", faults.list[0].detail);
    return job;
}

enum job_status client_status(const char *id)
{
    struct job_view job = {0};
    ck_assert_int_eq(jobs_peek(jobs, id, &job, &faults), JOBS_OK);
    return job.status;
}

bool client_has_plan(const char *id)
{
    struct buffer plan = {0};
    enum jobs_result result = jobs_solution(jobs, id, &solution_formats[0], &plan, &faults);
    buffer_free(&plan);
    ck_assert(result == JOBS_OK || result == JOBS_NO_SOLUTION);
    return result == JOBS_OK;
}

const json_t *client_parse(struct buffer *json)
{
    json_decref(latest);
    latest = json_loadb(json->data, json->size, JSON_REJECT_DUPLICATES, NULL);
    ck_assert_msg(latest, "not JSON: %.500s", json->data);
    buffer_free(json);
    return latest;
}

const json_t *client_get(const char *id)
{
    struct job_view job = {0};
    ck_assert_int_eq(jobs_get(jobs, id, &job, &faults), JOBS_OK);
    return client_parse(&job.json);
}

const json_t *client_await_end(const char *id, enum job_status expected)
{
    AWAIT(job_has_ended(client_status(id)));
    ck_assert_int_eq(client_status(id), expected);
    return client_get(id);
}

const json_t *member(const json_t *object, const char *outer, const char *inner)
{
    return json_object_get(json_object_get(object, outer), inner);
}
