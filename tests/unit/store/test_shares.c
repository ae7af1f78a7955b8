/* What one client may have of the store, and how a busy one is passed over. */
#include "base/clock.h"
#include "store/disk.h"
#include "store/store.h"
#include "unit.h"

static struct store *store;
static struct faults faults;

static void open_empty(void)
{
    store = store_open(disk_mount(), 60, &faults);
    ck_assert_msg(store, "%s", faults.list[0].detail);
}

static void close_and_remove(void)
{
    store_close(store);
    disk_unmount();
}

static enum store_result queue(const char *id, const char *client, const char *callback_url)
{
    struct job_record job = {.id = id,
                             .client = client,
                             .callback_url = callback_url,
                             .parameters = "{}",
                             .warnings = "[]"};
    return store_insert(store, &job, &(struct admission){.max_queued = 2}, &faults);
}

static void add_ended(const char *id, const char *client, const char *callback_url, int64_t age_ms)
{
    struct job_record job = {
        .id = id, .status = JOB_CANCELLED, .finished_at = clock_unix_ms() - age_ms};
    ck_assert_int_eq(queue(id, client, callback_url), STORE_OK);
    ck_assert_int_eq(store_finish(store, &job, &faults), STORE_OK);
}

TEST(each_client_has_a_queue_of_its_own)
{
    open_empty();
    ck_assert_int_eq(queue("a1", "ann", NULL), STORE_OK);
    ck_assert_int_eq(queue("a2", "ann", NULL), STORE_OK);
    ck_assert_int_eq(queue("a3", "ann", NULL), STORE_FULL);
    ck_assert_int_eq(queue("b1", "anna", NULL), STORE_OK);
    ck_assert_int_eq(queue("b2", "anna", NULL), STORE_OK);
    ck_assert_int_eq(queue("b3", "anna", NULL), STORE_FULL);

    struct claim claim;
    const char *const busy[] = {"ann", "anna"};
    ck_assert_int_eq(store_claim(store, true, 1, busy, 2, &claim, &faults), STORE_NONE);
    ck_assert_int_eq(store_claim(store, true, 1, busy, 1, &claim, &faults), STORE_OK);
    ck_assert_str_eq(claim.id, "b1");
    close_and_remove();
}

TEST(the_webhooks_of_a_busy_client_or_receiver_are_passed_over)
{
    open_empty();
    add_ended("a", "ann", "http://one.invalid/in", 0);
    add_ended("b", "", "https://two.invalid:8443/in", 0);
    add_ended("c", "", "https://two.invalid", 0);
    add_ended("d", "bob", "https://two.invalid", 0);
    const char *const busy[] = {"ann", " https://two.invalid:8443", " https://two.invalid"};
    const char *const expected[][2] = {{"a", "ann"}, {"b", ""}, {"c", ""}, {"d", "bob"}};
    for (int count = COUNT_OF(busy); count >= 0; count--) {
        struct delivery due;
        ck_assert_int_eq(store_take_delivery(store, 600, busy, count, &due, &faults), STORE_OK);
        ck_assert_str_eq(due.id, expected[count][0]);
        ck_assert_str_eq(due.client, expected[count][1]);
        ck_assert_int_eq(store_take_delivery(store, 600, busy, count, &due, &faults), STORE_NONE);
    }
    close_and_remove();
}

TEST(only_the_old_expire_and_only_the_given_version_is_erased)
{
    open_empty();
    add_ended("old", "", NULL, 7200000);
    add_ended("new", "", NULL, 0);
    ck_assert_int_eq(store_expire(store, 3600, &faults), STORE_OK);
    ck_assert_int_eq(store_expire(store, 3600, &faults), STORE_NONE);
    ck_assert_int_eq(store_erase(store, "old", &faults), STORE_NONE);
    ck_assert_int_eq(store_erase_version(store, "new", 1, &faults), STORE_NONE);
    ck_assert_int_eq(store_erase_version(store, "new", 2, &faults), STORE_OK);
    close_and_remove();
}
