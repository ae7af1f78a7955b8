#include "store/disk.h"

#include <errno.h>
#include <sqlite3.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "store/connection.h"
#include "unit.h"

static const char *const endings[] = {"", "-wal", "-shm", "-reserve"};
static char folder[256];
static char database[300];
static atomic_bool is_full;
static atomic_long writes_until_failure;

static ssize_t write_unless_full(int file, const void *bytes, size_t size, off64_t offset)
{
    if (!atomic_load(&is_full) && atomic_fetch_sub(&writes_until_failure, 1) != 1)
        return pwrite64(file, bytes, size, offset);
    errno = ENOSPC;
    return -1;
}

bool disk_is_remote(void)
{
    return getenv("QVRP_TEST_DB") != NULL;
}

static const char *empty_remote_database(const char *url)
{
    struct faults faults = {0};
    struct database remote = {.lease = 10};
    ck_assert_msg(postgres_driver.attach(&remote, url, &faults), "%s", faults.list[0].detail);
    struct connection *db = postgres_driver.open(&remote);
    ck_assert_ptr_nonnull(db);
    db->may_take_long = true;
    connection_run(db, "DROP SCHEMA public CASCADE", NULL);
    connection_run(db, "CREATE SCHEMA public", NULL);
    ck_assert_msg(!db->error, "%s", db->message);
    postgres_driver.close(db);
    free(remote.location);
    return url;
}

long disk_fail_write(long number)
{
    return atomic_exchange(&writes_until_failure, number);
}

const char *disk_mount(void)
{
    if (disk_is_remote())
        return empty_remote_database(getenv("QVRP_TEST_DB"));
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/qvrp-test-XXXXXX", parent ? parent : "/tmp");
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(database, sizeof database, "%s/jobs.db", folder);
    /* Which of the two SQLite calls depends on how it was built. */
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
    vfs->xSetSystemCall(vfs, "pwrite", (sqlite3_syscall_ptr)write_unless_full);
    vfs->xSetSystemCall(vfs, "pwrite64", (sqlite3_syscall_ptr)write_unless_full);
    return database;
}

static const char *file_path(int which)
{
    static char path[320];
    snprintf(path, sizeof path, "%s%s", database, endings[which]);
    return path;
}

void disk_unmount(void)
{
    if (disk_is_remote())
        return;
    for (int i = 0; i < COUNT_OF(endings); i++)
        unlink(file_path(i));
    ck_assert_int_eq(rmdir(folder), 0);
}

void disk_set_full(bool full)
{
    atomic_store(&is_full, full);
}

bool disk_holds(const char *bytes)
{
    static char content[4 << 20];
    bool found = false;
    for (int i = 0; i < 2; i++) {
        FILE *file = fopen(file_path(i), "rb");
        if (!file)
            continue;
        size_t size = fread(content, 1, sizeof content, file);
        fclose(file);
        ck_assert_uint_lt(size, sizeof content);
        found |= memmem(content, size, bytes, strlen(bytes)) != NULL;
    }
    return found;
}
