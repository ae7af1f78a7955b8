/* Giving the room of erased jobs back to the disk.
 *
 * As a rule SQLite does so within the deleting transaction: it zeroes the free pages and moves the
 * file's last pages into them, which takes as much log as the job is large. On a full disk there is
 * only the reserve. So the pages are then merely marked as free, and the scrub moves others over
 * them a few at a time. The file itself remembers that this is under way, as its auto_vacuum mode.
 */
#include "store/disk_space.h"
#include "store/sqlite_driver.h"

#define AUTO_VACUUM_INCREMENTAL 2

void sqlite_use_reserve(struct connection *db)
{
    disk_space_release(db->database->space);
    sqlite_empty_log(db);
    sqlite_script(db, "PRAGMA auto_vacuum = INCREMENTAL");
    /* Without the vacuum, pages that were not zeroed would stay. */
    if (connection_run(db, "PRAGMA auto_vacuum", NULL) == AUTO_VACUUM_INCREMENTAL)
        sqlite_script(db, "PRAGMA secure_delete = FAST");
    connection_reset(db);
}

static bool finish_vacuum(struct connection *db)
{
    if (connection_run(db, "PRAGMA auto_vacuum", NULL) != AUTO_VACUUM_INCREMENTAL)
        return true;
    while (connection_run(db, "PRAGMA freelist_count", NULL) > 0) {
        if (!sqlite_empty_log(db))
            return false;
        sqlite_script(db, "PRAGMA incremental_vacuum(128)");
    }
    sqlite_script(db, "PRAGMA auto_vacuum = FULL");
    return !db->error;
}

static bool vacuum_and_empty_log(struct connection *db)
{
    bool done = finish_vacuum(db) && sqlite_empty_log(db);
    return !connection_reset(db) && done;
}

bool sqlite_scrub(struct connection *db)
{
    struct disk_space *space = db->database->space;
    sqlite_script(db, "PRAGMA secure_delete = ON");
    bool done = vacuum_and_empty_log(db);
    if (!done && !disk_space_admits(space, 0)) {
        disk_space_release(space);
        done = vacuum_and_empty_log(db);
    }
    disk_space_reserve(space);
    int64_t pages = connection_run(db, "PRAGMA page_count", NULL);
    if (!connection_reset(db))
        disk_space_set_pages(space, pages);
    return done;
}
