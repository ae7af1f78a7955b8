/* Removing jobs, at a client's wish or for their age. */
#include <math.h>

#include "base/clock.h"
#include "store/internal.h"

/* The pages that this many jobs touch fit in the reserve of a full disk. */
#define EXPIRY_BATCH "50"

static enum store_result apply_erase(struct connection *db, const struct change *change)
{
    return ok_if(connection_run(db,
                                "DELETE FROM jobs WHERE id = ?1 AND ?2 IN (0, version) RETURNING 1",
                                ARGUMENTS(sql_string(change->job), sql_integer(change->number))));
}

enum store_result store_erase_version(struct store *store, const char *id, int64_t version,
                                      struct faults *faults)
{
    struct change change = {apply_erase, .job = id, .number = version, .erases = true};
    return could_be_id(id) ? store_commit(store, change, faults) : STORE_NONE;
}

enum store_result store_erase(struct store *store, const char *id, struct faults *faults)
{
    return store_erase_version(store, id, 0, faults);
}

static enum store_result apply_expire(struct connection *db, const struct change *change)
{
    return ok_if(connection_run(db,
                                "DELETE FROM jobs WHERE sequence IN (SELECT sequence FROM jobs"
                                " WHERE finished_at < qvrp_now() - ?1 AND callback_due IS NULL"
                                " LIMIT " EXPIRY_BATCH
                                " /*pg FOR UPDATE SKIP LOCKED*/) RETURNING 1",
                                ARGUMENTS(sql_integer(change->number))));
}

enum store_result store_expire_older_than(struct store *store, double seconds,
                                          struct faults *faults)
{
    struct change change = {apply_expire, .number = llround(1000 * seconds), .erases = true};
    return store_commit(store, change, faults);
}

enum store_result store_expire(struct store *store, int64_t before, struct faults *faults)
{
    return store_expire_older_than(store, (double)(clock_unix_ms() - before) / 1000, faults);
}
