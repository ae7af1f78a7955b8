#include "store/disk_space.h"

#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define MIB ((int64_t)1 << 20)
#define RESERVE_STEP (MIB / 4)

struct disk_space {
    const char *path;
    char log_path[PATH_MAX + sizeof "-wal"];
    char reserve_path[PATH_MAX + sizeof "-reserve"];
    int64_t log_limit;
    int64_t reserve;
    int64_t headroom; /* what new jobs leave free */
    int64_t page_size;
    _Atomic int64_t database_size;
    _Atomic int64_t reserved;
};

static int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static int64_t file_size(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 ? file.st_size : 0;
}

/* Some file systems do not tell their size. */
static bool measure(const char *path, int64_t *total, int64_t *available)
{
    struct statvfs disk;
    if (statvfs(path, &disk) != 0 || disk.f_blocks == 0)
        return false;
    *total = (int64_t)(disk.f_blocks * disk.f_frsize);
    *available = (int64_t)(disk.f_bavail * disk.f_frsize);
    return true;
}

struct disk_space *disk_space_new(const char *path)
{
    struct disk_space *space = calloc(1, sizeof *space);
    if (!space)
        return NULL;
    space->path = path;
    snprintf(space->log_path, sizeof space->log_path, "%s-wal", path);
    snprintf(space->reserve_path, sizeof space->reserve_path, "%s-reserve", path);
    int64_t total = INT64_MAX;
    int64_t available;
    measure(path, &total, &available);
    /* 4 MiB is SQLite's own choice; a small disk gets less of everything. */
    space->log_limit = smaller(4 * MIB, total / 32);
    space->headroom = smaller(32 * MIB, total / 16);
    /* The file may have to grow by all that is in the log, before the log can take a deletion. */
    space->reserve = 2 * space->log_limit + MIB;
    space->reserved = file_size(space->reserve_path);
    space->database_size = file_size(path);
    return space;
}

void disk_space_free(struct disk_space *space)
{
    free(space);
}

int64_t disk_space_log_limit(const struct disk_space *space)
{
    return space->log_limit;
}

void disk_space_set_page_size(struct disk_space *space, int64_t bytes)
{
    space->page_size = bytes;
}

void disk_space_set_pages(struct disk_space *space, int64_t pages)
{
    space->database_size = pages * space->page_size;
}

static bool has_room(const struct disk_space *space, int64_t needed)
{
    int64_t total;
    int64_t available;
    if (!measure(space->path, &total, &available))
        return true;
    needed += space->log_limit + space->reserve - space->reserved;
    /* The log counts as free, and its pages as in the file, so the answer is the same before and
     * after a checkpoint. */
    needed += space->database_size - file_size(space->path);
    return available >= needed || available + file_size(space->log_path) >= needed;
}

bool disk_space_fits(const struct disk_space *space, size_t bytes)
{
    return has_room(space, (int64_t)bytes);
}

bool disk_space_admits(const struct disk_space *space, size_t bytes)
{
    return !space || has_room(space, (int64_t)bytes > space->headroom ? (int64_t)bytes + MIB
                                                                      : space->headroom);
}

void disk_space_release(struct disk_space *space)
{
    if (truncate(space->reserve_path, 0) == 0)
        space->reserved = 0;
}

void disk_space_reserve(struct disk_space *space)
{
    if (space->reserved >= space->reserve)
        return;
    int file = open(space->reserve_path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
    if (file < 0)
        return;
    while (space->reserved < space->reserve &&
           posix_fallocate(file, space->reserved, RESERVE_STEP) == 0)
        space->reserved += RESERVE_STEP;
    close(file);
}
