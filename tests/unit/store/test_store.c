#include <pthread.h>
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

#include "store/disk.h"
#include "store/store.h"
#include "unit.h"

static const char *path;
static struct store *store;
static _Thread_local struct faults faults;

static void open_store(void)
{
    store = store_open(path, 0.2, &faults);
    ck_assert_msg(store, "%s", faults.list[0].detail);
}

static void begin(void)
{
    path = disk_mount();
    open_store();
}

static void end(void)
{
    store_close(store);
    disk_unmount();
}

static enum store_result offer(const char *id, const char *request, struct admission *admission)
{
    struct job_record job = {.id = id, .created_at = 1, .parameters = "{}", .warnings = "[]"};
    job.name = request;
    job.documents[DOCUMENT_REQUEST] = (struct text){request, strlen(request)};
    return store_insert(store, &job, admission, &faults);
}

static enum store_result add(const char *id)
{
    return offer(id, "{}", &(struct admission){.max_queued = 1000});
}

static struct claim claim_expecting(const char *id)
{
    struct claim claim;
    ck_assert_int_eq(store_claim(store, true, 1, NULL, 0, &claim, &faults), STORE_OK);
    ck_assert_str_eq(claim.id, id);
    return claim;
}

static enum store_result release(const struct claim *claim)
{
    struct job_record job = {.id = claim->id, .attempt = claim->attempt, .status = JOB_QUEUED};
    return store_checkpoint(store, &job, &faults);
}

static enum store_result complete(const struct claim *claim, const char *solution)
{
    struct job_record job = {.id = claim->id, .attempt = claim->attempt, .status = JOB_COMPLETED};
    job.documents[DOCUMENT_SOLUTION] = (struct text){solution, strlen(solution)};
    return store_finish(store, &job, &faults);
}

static void describe(void *context, const struct job_record *job)
{
    char *words = context;
    const char *solution = job->documents[DOCUMENT_SOLUTION].data;
    size_t used = strlen(words);
    snprintf(words + used, 256 - used, "%s %s%s%s;", job->id, job_status_name(job->status),
             job->error ? job->error : "", solution ? solution : "");
}

static void expect_job(const char *id, const char *expected)
{
    char words[256] = "";
    ck_assert_int_eq(store_get(store, id, ~0U, describe, words, &faults),
                     *expected ? STORE_OK : STORE_NONE);
    ck_assert_str_eq(words, expected);
}

static void expect_list(struct job_filter filter, const char *expected)
{
    char words[256] = "";
    ck_assert_int_eq(store_list(store, &filter, describe, words, &faults), STORE_OK);
    ck_assert_str_eq(words, expected);
}

TEST(jobs_are_claimed_oldest_first_and_listed_newest_first)
{
    begin();
    add("c");
    add("a'--");
    add("b");
    struct claim first = claim_expecting("c");
    claim_expecting("a'--");
    complete(&first, " plan");
    expect_job("c", "c completed plan;");
    expect_list((struct job_filter){JOB_STATUS_COUNT, 9, 9, NULL},
                "b queued;a'-- running;c completed;");
    expect_list((struct job_filter){JOB_STATUS_COUNT, 3, 1, NULL}, "a'-- running;");
    expect_list((struct job_filter){JOB_COMPLETED, 9, 9, NULL}, "c completed;");
    end();
}

TEST(only_the_latest_attempt_ends_a_job_and_only_once)
{
    begin();
    add("a");
    add("b");
    struct claim old = claim_expecting("a");
    ck_assert_int_eq(release(&old), STORE_OK);
    struct claim latest = claim_expecting("a");
    ck_assert_int_eq(complete(&old, " old"), STORE_NONE);
    ck_assert_int_eq(release(&old), STORE_NONE);
    ck_assert_int_eq(complete(&latest, " new"), STORE_OK);
    ck_assert_int_eq(complete(&latest, " again"), STORE_NONE);
    expect_job("a", "a completed new;");
    end();
}

TEST(the_third_crash_fails_a_job_whose_last_attempt_ran_alone)
{
    begin();
    add("a");
    add("b");
    for (int crashes = 0; crashes < 3; crashes++) {
        struct claim claim;
        if (crashes == 2)
            ck_assert_int_eq(store_claim(store, false, 1, NULL, 0, &claim, &faults), STORE_NONE);
        ck_assert_int_eq(claim_expecting("a").alone, crashes == 2);
        store_close(store);
        open_store();
        AWAIT(store_recover(store, " thrice", &claim, &faults) == STORE_OK);
        ck_assert_int_eq(complete(&claim, " too late"), STORE_NONE);
    }
    expect_job("a", "a failed thrice;");
    ck_assert(!claim_expecting("b").alone);
    end();
}

TEST(clients_take_turns_and_the_least_served_goes_first)
{
    begin();
    const char *const ids[] = {"a1", "a2", "a3", "a4", "b1", "b2", "b3"};
    for (int i = 0; i < COUNT_OF(ids); i++) {
        struct job_record job = {
            .id = ids[i], .client = i < 4 ? "a" : "b", .parameters = "{}", .warnings = "[]"};
        store_insert(store, &job, &(struct admission){.max_queued = 9}, &faults);
    }
    struct claim claim = claim_expecting("a1");
    complete(&claim, "");
    claim_expecting("b1");
    claim = claim_expecting("a2");
    complete(&claim, "");
    claim_expecting("a3");
    claim_expecting("b2");
    expect_list((struct job_filter){JOB_QUEUED, 9, 9, "b"}, "b3 queued;");
    end();
}

TEST(a_full_queue_still_answers_a_known_key)
{
    begin();
    struct admission keyed = {.max_queued = 1, .key = "k", .fingerprint = "x"};
    struct admission plain = {.max_queued = 1};
    ck_assert_int_eq(offer("a", "{}", &keyed), STORE_OK);
    ck_assert_int_eq(offer("b", "{}", &plain), STORE_FULL);
    ck_assert_int_eq(offer("b", "{}", &keyed), STORE_REPEATED);
    ck_assert_str_eq(keyed.earlier_id, "a");
    keyed.fingerprint = "y";
    ck_assert_int_eq(offer("b", "{}", &keyed), STORE_CONFLICT);
    ck_assert_int_eq(store_erase(store, "a", &faults), STORE_OK);
    ck_assert_int_eq(offer("b", "{}", &keyed), STORE_OK);
    claim_expecting("b");
    ck_assert_int_eq(offer("c", "{}", &plain), STORE_OK);
    end();
}

TEST(an_erased_job_leaves_no_bytes_behind)
{
    ONLY_ON_SQLITE;
    static char request[40000];
    for (size_t i = 0; i + 1 < sizeof request; i++)
        request[i] = "private "[i % 8];
    begin();
    offer("a", request, &(struct admission){.max_queued = 9, .key = "private", .fingerprint = ""});
    add("b");
    struct claim claim = claim_expecting("a");
    complete(&claim, "private");
    ck_assert(disk_holds("private"));
    ck_assert_int_eq(store_erase(store, "a", &faults), STORE_OK);
    ck_assert(!disk_holds("private"));
    ck_assert_int_eq(store_erase(store, "a", &faults), STORE_NONE);
    expect_job("a", "");
    expect_job("b", "b queued;");
    end();
}

TEST(a_full_disk_refuses_writes_serves_reads_and_heals)
{
    ONLY_ON_SQLITE;
    begin();
    add("a");
    disk_set_full(true);
    ck_assert_int_eq(add("b"), STORE_FAULT);
    ck_assert_int_eq(faults.kind, FAULT_UNAVAILABLE);
    ck_assert(!store_writable(store, &faults));
    expect_job("a", "a queued;");
    expect_job("b", "");
    disk_set_full(false);
    AWAIT(store_writable(store, &faults));
    ck_assert_int_eq(add("b"), STORE_OK);
    end();
}

#define THREADS 8
#define JOBS_EACH 10

/* Every second write repeats an id, and fails amid the other threads' writes. */
static void *add_and_read(void *argument)
{
    for (int i = 0; i < JOBS_EACH; i++) {
        char id[JOB_ID_SIZE];
        char expected[64];
        snprintf(id, sizeof id, "%p-%d", argument, i);
        snprintf(expected, sizeof expected, "%s queued;", id);
        ck_assert_int_eq(add(id), STORE_OK);
        ck_assert_int_eq(add(id), STORE_FAULT);
        expect_job(id, expected);
    }
    return NULL;
}

TEST(a_failed_write_spares_the_rest_of_its_group)
{
    pthread_t threads[THREADS];
    char tags[THREADS];
    begin();
    for (int i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, add_and_read, &tags[i]), 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    struct admission admission = {.max_queued = THREADS * JOBS_EACH + 1};
    ck_assert_int_eq(offer("last", "{}", &admission), STORE_OK);
    ck_assert_int_eq(offer("extra", "{}", &admission), STORE_FULL);
    end();
}

static void expect_refusal(const char *location, const char *words)
{
    faults = (struct faults){0};
    ck_assert_ptr_null(store_open(location, 1, &faults));
    ck_assert_msg(strstr(faults.list[0].detail, words), "%s", faults.list[0].detail);
}

static void run_sql(const char *sql)
{
    sqlite3 *db;
    ck_assert_int_eq(sqlite3_open(path, &db), SQLITE_OK);
    ck_assert_int_eq(sqlite3_exec(db, sql, NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(db);
}

TEST(a_file_in_use_or_from_a_newer_version_is_refused)
{
    ONLY_ON_SQLITE;
    begin();
    expect_refusal(path, "in use by another qvrpd");
    store_close(store);
    run_sql("PRAGMA user_version = 999");
    expect_refusal(path, "from a newer qvrp");
    disk_unmount();
}

TEST(a_foreign_file_is_refused_and_left_alone)
{
    ONLY_ON_SQLITE;
    path = disk_mount();
    run_sql("CREATE TABLE recipes (name)");
    expect_refusal(path, "is not a qvrp database");
    ck_assert(!disk_holds("idempotency_key"));
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    fputs("a shopping list, not a database", file);
    fclose(file);
    expect_refusal(path, "is not a qvrp database");
    ck_assert(disk_holds("a shopping list, not a database"));
    disk_unmount();
    expect_refusal(path, "No such file or directory");
    expect_refusal("scheme://name", "or a postgresql:// URL");
}
