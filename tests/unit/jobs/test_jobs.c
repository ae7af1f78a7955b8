#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#include "jobs/client.h"
#include "jobs/service.h"

static double number(const json_t *object, const char *outer, const char *inner)
{
    ck_assert(json_is_number(member(object, outer, inner)));
    return json_number_value(member(object, outer, inner));
}

static const json_t *cancel(const char *id)
{
    struct job_view job = {0};
    ck_assert_int_eq(jobs_cancel(jobs, id, &job, &faults), JOBS_OK);
    return client_parse(&job.json);
}

static size_t trace_length(const char *id)
{
    struct buffer out = {0};
    ck_assert_int_eq(jobs_trace(jobs, id, &out, &faults), JOBS_OK);
    return json_array_size(json_object_get(client_parse(&out), "samples"));
}

TEST(a_job_completes_and_its_request_gives_the_same_plan_again)
{
    client_configure(1);
    client_open();
    struct job_view first = client_submit(BRIEF);
    const json_t *job = client_await_end(first.id, JOB_COMPLETED);
    json_t *solution = json_deep_copy(json_object_get(job, "solution"));
    ck_assert_str_eq(json_string_value(json_object_get(job, "name")), "a \"day\"");
    ck_assert_double_eq(number(job, "metadata", "shift"), 7);
    ck_assert_double_eq(number(job, "progress", "fraction"), 1);
    ck_assert_double_eq(number(job, "progress", "best_cost"), number(job, "solution", "cost"));
    ck_assert_double_ge(number(job, "parameters", "replicas"), 1);
    ck_assert_uint_gt(trace_length(first.id), 0);

    struct buffer text = {0};
    const struct solution_format *vrplib = solution_format_named("vrplib");
    ck_assert_int_eq(jobs_solution(jobs, first.id, vrplib, &text, &faults), JOBS_OK);
    ck_assert_ptr_nonnull(strstr(text.data, "Route #5:"));
    buffer_free(&text);

    struct job_view second = {0};
    ck_assert_int_eq(jobs_request(jobs, first.id, &text, &faults), JOBS_OK);
    struct submission again = {.body = &text};
    ck_assert_int_eq(jobs_submit(jobs, &again, &second, &faults), JOBS_OK);
    job = client_await_end(second.id, JOB_COMPLETED);
    ck_assert(json_equal(json_object_get(job, "solution"), solution));
    json_decref(solution);
    buffer_free(&second.json);
    buffer_free(&text);
    client_end();
}

TEST(a_cancel_keeps_the_best_plan_and_is_final)
{
    client_configure(1);
    client_open();
    struct job_view running = client_submit(ENDLESS);
    struct job_view queued = client_submit(ENDLESS);
    AWAIT(client_has_plan(running.id) && trace_length(running.id) > 0);
    double seen = number(client_get(running.id), "solution", "cost");

    ck_assert(json_is_null(json_object_get(cancel(queued.id), "solution")));
    ck_assert_int_eq(client_status(queued.id), JOB_CANCELLED);
    ck_assert_uint_eq(trace_length(queued.id), 0);
    json_t *cancelled = json_deep_copy(cancel(running.id));
    ck_assert_int_eq(client_status(running.id), JOB_CANCELLED);
    ck_assert_double_le(number(cancelled, "solution", "cost"), seen);
    ck_assert(json_equal(cancel(running.id), cancelled));
    json_decref(cancelled);
    client_end();
}

TEST(the_etag_changes_with_the_job)
{
    client_configure(1);
    client_open();
    struct job_view before = client_submit(ENDLESS);
    struct job_view now = {0};
    AWAIT(client_has_plan(before.id));
    jobs_peek(jobs, before.id, &now, &faults);
    before = now;
    AWAIT(jobs_peek(jobs, before.id, &now, &faults) == JOBS_OK &&
          strcmp(now.etag, before.etag) != 0);
    ck_assert_int_eq(now.status, JOB_RUNNING);
    cancel(now.id);
    jobs_peek(jobs, now.id, &before, &faults);
    ck_assert_str_ne(before.etag, now.etag);
    jobs_peek(jobs, before.id, &now, &faults);
    ck_assert_str_eq(before.etag, now.etag);
    client_end();
}

TEST(deleting_a_running_job_frees_its_worker)
{
    client_configure(1);
    client_open();
    struct job_view doomed = client_submit(ENDLESS);
    struct job_view next = client_submit(BRIEF);
    AWAIT(client_has_plan(doomed.id));
    ck_assert_int_eq(jobs_delete(jobs, doomed.id, &faults), JOBS_OK);
    client_await_end(next.id, JOB_COMPLETED);
    ck_assert_int_eq(jobs_get(jobs, doomed.id, &next, &faults), JOBS_NOT_FOUND);
    ck_assert_int_eq(jobs_cancel(jobs, "", &next, &faults), JOBS_NOT_FOUND);
    ck_assert_int_eq(jobs_delete(jobs, doomed.id, &faults), JOBS_NOT_FOUND);
    client_end();
}

TEST(limits_and_keys_decide_what_is_let_in)
{
    struct job_view first;
    struct job_view job;
    client_configure(0);
    config.max_queued = 1;
    config.max_stops = 5;
    client_open();
    ck_assert_int_eq(client_offer(6, "", NULL, &job), JOBS_FAULT);
    ck_assert_int_eq(faults.kind, FAULT_TOO_LARGE);
    ck_assert_int_eq(client_offer(5, "\"time_limit\": 601", NULL, &job), JOBS_FAULT);
    ck_assert_str_eq(faults.list[0].pointer, "/parameters/time_limit");
    ck_assert_int_eq(client_offer(5, "", "", &job), JOBS_FAULT);
    ck_assert_int_eq(client_offer(5, "", "key", &first), JOBS_OK);
    ck_assert_int_eq(client_offer(5, "", NULL, &job), JOBS_QUEUE_FULL);
    ck_assert_int_eq(client_offer(5, "", "key", &job), JOBS_OK);
    ck_assert_str_eq(job.id, first.id);
    ck_assert_int_eq(client_offer(4, "", "key", &job), JOBS_FAULT);
    ck_assert_int_eq(faults.kind, FAULT_INVALID);
    client_end();
}

/* The shorter limit is over before the solver starts. */
TEST_LOOP(max_time_limit_bounds_a_job_that_gives_no_time_limit, 2)
{
    client_configure(1);
    config.max_time_limit = _i ? 0.0001 : 0.05;
    client_open();
    const json_t *job = client_await_end(client_submit(ENDLESS).id, JOB_COMPLETED);
    const json_t *warning = json_array_get(json_object_get(job, "warnings"), 0);
    ck_assert_ptr_nonnull(strstr(json_string_value(warning), "--max-time-limit"));
    ck_assert_double_gt(number(job, "solution", "cost"), 0);
    client_await_end(client_submit("\"target_cost\": 1").id, JOB_COMPLETED);

    struct job_view large;
    ck_assert_int_eq(client_offer(300, "", NULL, &large), JOBS_OK);
    job = client_await_end(large.id, JOB_COMPLETED);
    ck_assert_double_eq(number(job, "parameters", "time_limit"), config.max_time_limit);
    client_end();
}

TEST(a_list_is_paged_newest_first)
{
    struct job_view made[4];
    struct buffer out = {0};
    char cursor[32] = "";
    client_configure(0);
    client_open();
    for (int i = 0; i < 4; i++)
        made[i] = client_submit("");
    for (int newest = 3; newest > 0; newest -= 2) {
        ck_assert_int_eq(
            jobs_list(jobs, NULL, "queued", "2", *cursor ? cursor : NULL, &out, &faults), JOBS_OK);
        const json_t *page = client_parse(&out);
        const json_t *list = json_object_get(page, "jobs");
        const char *next = json_string_value(json_object_get(page, "next"));
        ck_assert_uint_eq(json_array_size(list), 2);
        ck_assert_str_eq(json_string_value(json_object_get(json_array_get(list, 0), "id")),
                         made[newest].id);
        ck_assert_int_eq(next != NULL, newest == 3);
        snprintf(cursor, sizeof cursor, "%s", next ? next : "");
    }
    ck_assert_int_eq(jobs_list(jobs, NULL, "done", "1001", "-1", &out, &faults), JOBS_FAULT);
    ck_assert_int_eq(faults.count, 3);
    client_end();
}

#define THREADS 4
#define JOBS_EACH 8

static long count_ends(void)
{
    return jobs->changes[JOB_COMPLETED] + jobs->changes[JOB_CANCELLED] + jobs->changes[JOB_FAILED];
}

/* Cancels jobs in every state: queued, being claimed, loading, running and ending. */
static void *submit_and_cancel(void *argument)
{
    for (int i = 0; i < JOBS_EACH; i++) {
        struct job_view job = client_submit(i % 2 ? BRIEF : ENDLESS);
        struct job_view ended = {0};
        if (i % 4 >= 2)
            AWAIT(client_status(job.id) != JOB_QUEUED);
        ck_assert_int_eq(jobs_cancel(jobs, job.id, &ended, &faults), JOBS_OK);
        ck_assert(ended.status == JOB_CANCELLED || (i % 2 && ended.status == JOB_COMPLETED));
        ck_assert_int_eq(client_status(job.id), ended.status);
        buffer_free(&ended.json);
    }
    return argument;
}

TEST(each_job_ends_once_when_cancels_race_the_workers)
{
    pthread_t threads[THREADS];
    client_configure(3);
    client_open();
    for (int i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, submit_and_cancel, NULL), 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    AWAIT(count_ends() >= THREADS * JOBS_EACH);
    ck_assert_int_eq(count_ends(), THREADS * JOBS_EACH);
    client_end();
}
