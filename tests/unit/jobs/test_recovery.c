#include <signal.h>
#include <string.h>
#include <sys/wait.h>

#include "jobs/client.h"

/* Starts the service in another process, which is killed once the job runs and the other has the
 * given status. */
static void crash_during(const char *id, const char *other, enum job_status others_status)
{
    int status = 0;
    pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        client_open();
        AWAIT(client_has_plan(id) && client_status(other) == others_status);
        raise(SIGKILL);
    }
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

TEST(three_crashes_fail_a_job_but_not_its_neighbour)
{
    ONLY_ON_SQLITE;
    client_configure(0);
    client_open();
    struct job_view guilty = client_submit(ENDLESS);
    struct job_view innocent = client_submit(ENDLESS);
    struct job_view later = client_submit(BRIEF);
    jobs_close(jobs);
    config.workers = 2;
    crash_during(guilty.id, innocent.id, JOB_RUNNING);
    crash_during(guilty.id, innocent.id, JOB_RUNNING);
    crash_during(guilty.id, innocent.id, JOB_QUEUED);

    client_open();
    const json_t *job = client_await_end(guilty.id, JOB_FAILED);
    ck_assert_ptr_nonnull(strstr(json_string_value(json_object_get(job, "error")), "three"));
    AWAIT(client_has_plan(innocent.id));
    ck_assert_int_eq(client_status(later.id), JOB_QUEUED);
    ck_assert_int_eq(jobs_delete(jobs, innocent.id, &faults), JOBS_OK);
    client_await_end(later.id, JOB_COMPLETED);
    client_end();
}

static json_int_t seed_of(const char *id)
{
    const json_t *seed = member(client_get(id), "parameters", "seed");
    ck_assert(json_is_integer(seed));
    return json_integer_value(seed);
}

TEST(a_clean_shutdown_costs_no_attempt_and_keeps_the_seed)
{
    client_configure(1);
    client_open();
    struct job_view job = client_submit(ENDLESS);
    struct job_view refused;
    json_int_t seed = seed_of(job.id);
    for (int i = 0; i < 4; i++) {
        AWAIT(client_has_plan(job.id));
        ck_assert_int_eq(seed_of(job.id), seed);
        ck_assert(jobs_ready(jobs, &faults));
        jobs_drain(jobs);
        ck_assert(!jobs_ready(jobs, &faults));
        ck_assert_int_eq(client_offer(1, "", NULL, &refused), JOBS_FAULT);
        ck_assert_int_eq(faults.kind, FAULT_UNAVAILABLE);
        AWAIT(client_status(job.id) == JOB_QUEUED);
        jobs_close(jobs);
        client_open();
    }
    client_end();
}

static void fill_disk_at_start(void *context, const char *id, enum job_event event)
{
    (void)context;
    (void)id;
    if (event == JOB_EVENT_STARTED)
        disk_set_full(true);
}

TEST(a_result_outwaits_a_full_disk)
{
    ONLY_ON_SQLITE;
    client_configure(1);
    client_open();
    jobs_listen(jobs, fill_disk_at_start, NULL);
    struct job_view job = client_submit(BRIEF);
    AWAIT(!jobs_ready(jobs, &faults));
    ck_assert_int_eq(client_status(job.id), JOB_RUNNING);
    ck_assert(client_has_plan(job.id));
    disk_set_full(false);
    client_await_end(job.id, JOB_COMPLETED);
    ck_assert(client_has_plan(job.id));
    client_end();
}
