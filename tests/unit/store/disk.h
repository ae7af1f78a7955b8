/* A scratch database on a disk that a test can fill. */
#ifndef QVRP_TESTS_DISK_H
#define QVRP_TESTS_DISK_H

#include <stdbool.h>
#include <unistd.h>

/* For what sends no notification. Check's timeout ends a wait that is in vain. */
#define AWAIT(condition)                                                                           \
    while (!(condition))                                                                           \
    usleep(1000)

/* With QVRP_TEST_DB, the tests use that PostgreSQL database, and empty it. */
bool disk_is_remote(void);
#define ONLY_ON_SQLITE                                                                             \
    if (disk_is_remote())                                                                          \
    return

/* Fails that write from now on, counting from 1, once. Returns what was left of the last count: 0
 * or less if its write came. */
long disk_fail_write(long number);

/* Returns the path of a database that does not exist yet. Call it before any thread starts. */
const char *disk_mount(void);
void disk_unmount(void);

/* While the disk is full, every write by SQLite fails. */
void disk_set_full(bool full);

/* Whether the bytes are anywhere in the database or its log. */
bool disk_holds(const char *bytes);

#endif
