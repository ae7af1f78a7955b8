/* Fails the Nth allocation or write, for every N, from a submission to the job's end. Under
 * AddressSanitizer a leak fails these tests too. */
#include <stdio.h>
#include <string.h>

#include "faults/memory.h"
#include "jobs/jobs.h"
#include "jobs/submit.h"
#include "store/disk.h"
#include "unit.h"

#define TWO_NODES                                                                                  \
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 "               \
    "8\nDEPOT_SECTION\n1\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"

static const struct {
    const char *algorithm;
    const char *body; /* with ' for " */
} samples[] = {
    {"pimc",
     "{'name': 'day', 'metadata': 1, 'depots': [{'id': 0}], 'vehicles': [{'id': 1, 'capacity': 5, "
     "'skills': ['s']}],"
     "'stops': [{'id': 1, 'skills': ['s'], 'time_windows': [['0:00', '1:00']]}, {'id': 2, "
     "'pickup': 1}, {'id': 3}],"
     "'routes': [{'vehicle': 1, 'stops': [1, 9], 'locked': 1}], 'travel': {'type': 'matrix',"
     "'distances': [[0, 5, 10, null], [5, 0, 5, null], [10, 5, 0, null], [1, 1, 1, 0]]}}"},
    {"pimc",
     "{'depots': [{'id': 0}], 'vehicles': [{'id': 1, 'capacity': 5, 'type': 't', 'profile': 'p',"
     "'skills': ['s'], 'reloads': {'depots': [0]}, 'breaks': [{'duration': 1, 'time_windows': "
     "[[0, 9]]}]}], 'stops': [{'id': 1, 'service_by_type': {'t': 1}, 'group': 'g'}],"
     "'shipments': [{'id': 2, 'amount': 1, 'skills': ['s'], 'pickup': {}, 'delivery': {}}],"
     "'relations': [{'type': 'in_order', 'stops': [1, 2]}], 'objective': {'change': 1}, 'now': 7,"
     "'routes': [{'vehicle': 1, 'locked': 1, 'departure': 0, 'stops': [{'id': 1, 'arrival': 6}],"
     "'breaks': [{'id': 1, 'after': 0, 'start': 0, 'end': 1}]}], 'profiles': {'p': {'type': "
     "'matrix', 'distances': [[0, 5, 5, 5], [5, 0, 5, 5], [5, 5, 0, 5], [5, 5, 5, 0]]}}}"},
    {"pimc", "NAME: n\nVEHICLES: 2\nCAPACITY_SECTION\n1 2\n2 1\n" TWO_NODES},
    {"pimc", "n\nVEHICLE\n1 5\nCUSTOMER\n0 0 0 0 0 99 0\n1 6 8 1 0 50 1\n"},
    {"pimc", "CAPACITY: 2\n" TWO_NODES},
    {"pimc", "id,x,y,latest,note\ndepot,0,0,,a\nb,6,8,1:00,c\n"},
    {"pimc", "id,x,y\ndepot,0,0\na,6,8\nb,6,8\nc,6,8\nd,6,8\ne,6,8\nf,6,8\ng,6,8\nh,6,8\ni,6,8\nj,"
             "6,8\nk,6,8\nl,6,8\nm,6,8\n"}, /* enough for patches */
    {"qacvrp", "CAPACITY: 2\n" TWO_NODES},
};

static atomic_int ended;

static void count_ends(void *context, const char *id, enum job_event event)
{
    (void)context;
    (void)id;
    ended += event == JOB_EVENT_ENDED;
}

static enum jobs_result submit(struct jobs *jobs, int sample, const char *key, long (*spoil)(long),
                               long number, struct job_view *job)
{
    struct buffer body = {0};
    struct faults faults = {0};
    buffer_print(&body, "%s", samples[sample].body);
    for (char *quote; (quote = strchr(body.data, '\''));)
        *quote = '"';
    const struct setting settings[] = {{"algorithm", samples[sample].algorithm},
                                       {"max_steps", "8"},
                                       {"replicas", "2"},
                                       {"seed", "1"}};
    struct submission submission = {.body = &body,
                                    .settings = settings,
                                    .setting_count = COUNT_OF(settings),
                                    .idempotency_key = key};
    if (spoil)
        spoil(number);
    enum jobs_result result = jobs_submit(jobs, &submission, job, &faults);
    if (result != JOBS_OK)
        ck_assert_msg(spoil && (faults.kind == FAULT_NO_MEMORY || faults.kind == FAULT_UNAVAILABLE),
                      "failure %ld: %s", number, faults.list[0].detail);
    buffer_free(&job->json);
    buffer_free(&body);
    return result;
}

/* Returns whether the failure came. A refused job is sent again, as a client would. */
static bool survives(struct jobs *jobs, int sample, long (*spoil)(long), long number)
{
    char key[24];
    struct job_view job = {0};
    struct faults faults = {0};
    snprintf(key, sizeof key, "%ld", number);
    if (submit(jobs, sample, key, spoil, number, &job) != JOBS_OK)
        submit(jobs, sample, key, NULL, 0, &job);
    AWAIT(ended == number);
    bool came = spoil(0) <= 0;
    ck_assert_int_eq(jobs_get(jobs, job.id, &job, &faults), JOBS_OK);
    bool may_fail = came && spoil == memory_fail_allocation;
    ck_assert_msg(job.status == JOB_COMPLETED ? strstr(job.json.data, "\"distance\":20,") != NULL
                                              : may_fail && strstr(job.json.data, "out of memory"),
                  "failure %ld: %.900s", number, job.json.data);
    buffer_free(&job.json);
    return came;
}

static void fail_each(int sample, long (*spoil)(long))
{
    struct faults faults = {0};
    struct jobs_config config = {.db = disk_mount(),
                                 .workers = 1,
                                 .max_stops = 99,
                                 .max_time_limit = 600,
                                 .max_queued = 9,
                                 .lease = 99};
    struct jobs *jobs = jobs_open(&config, &faults);
    ck_assert_ptr_nonnull(jobs);
    jobs_listen(jobs, count_ends, NULL);
    long number = 1;
    while (survives(jobs, sample, spoil, number))
        number++;
    ck_assert_int_gt(number, 20);
    jobs_close(jobs);
    disk_unmount();
}

TEST_LOOP(any_allocation_may_fail, COUNT_OF(samples))
{
    fail_each(_i, memory_fail_allocation);
}

TEST(any_write_may_fail)
{
    fail_each(0, disk_fail_write);
}
