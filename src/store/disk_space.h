/* The room on the disk of an SQLite file. Deleting needs some too, since the write-ahead log must
 * grow first, so a file beside the database holds a reserve that nothing else can take. New jobs
 * are refused a little before the disk is full, which leaves room for the results of the others. */
#ifndef QVRP_STORE_DISK_SPACE_H
#define QVRP_STORE_DISK_SPACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct disk_space;

/* For the database at this path, which must outlast it. NULL without memory. */
struct disk_space *disk_space_new(const char *path);

/* The reserve stays, for a start on a full disk. Accepts NULL. */
void disk_space_free(struct disk_space *space);

/* The size at which the write-ahead log is to be moved into the file. */
int64_t disk_space_log_limit(const struct disk_space *space);

/* The size of the database, of which a part may still be in the log. */
void disk_space_set_page_size(struct disk_space *space, int64_t bytes);
void disk_space_set_pages(struct disk_space *space, int64_t pages);

/* Whether this much could be written at all. Thread-safe. */
bool disk_space_fits(const struct disk_space *space, size_t bytes);

/* Whether there is room for a new job of this size. True for NULL. Thread-safe. */
bool disk_space_admits(const struct disk_space *space, size_t bytes);

/* Gives the reserve to the file system. */
void disk_space_release(struct disk_space *space);

/* Takes as much of the reserve as there is room for. */
void disk_space_reserve(struct disk_space *space);

#endif
