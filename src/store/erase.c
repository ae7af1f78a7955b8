/* Removing jobs, at a client's wish or for their age. */
#include <math.h>

#include "store/documents.h"

/* The pages that this many jobs touch fit in the reserve of a full disk. */
#define EXPIRY_BATCH 50

/* The erased jobs whose parts are still to go. */
struct erased {
    int count;
    char ids[EXPIRY_BATCH][JOB_ID_SIZE];
};

static enum store_result note_erased(struct connection *db, struct statement *rows,
                                     struct erased *erased)
{
    bool any = false;
    for (erased->count = 0; connection_step(db, rows); any = true) {
        column_copy(db, rows, 0, erased->ids[erased->count], JOB_ID_SIZE);
        erased->count += documents_have_parts(db, erased->ids[erased->count]);
    }
    return ok_if(any);
}

static enum store_result erase(struct store *store, struct change change, struct faults *faults)
{
    struct erased erased = {0};
    change.out = &erased;
    change.erases = true;
    enum store_result result = store_commit(store, change, faults);
    for (int i = 0; result == STORE_OK && i < erased.count; i++)
        documents_sweep(store, erased.ids[i]);
    return result;
}

static enum store_result apply_erase(struct connection *db, const struct change *change)
{
    struct statement *rows =
        connection_query(db, "DELETE FROM jobs WHERE id = ?1 AND ?2 IN (0, version) RETURNING id",
                         ARGUMENTS(sql_string(change->job), sql_integer(change->number)));
    return note_erased(db, rows, change->out);
}

enum store_result store_erase_version(struct store *store, const char *id, int64_t version,
                                      struct faults *faults)
{
    struct change change = {apply_erase, .job = id, .number = version};
    return could_be_id(id) ? erase(store, change, faults) : STORE_NONE;
}

enum store_result store_erase(struct store *store, const char *id, struct faults *faults)
{
    return store_erase_version(store, id, 0, faults);
}

static enum store_result apply_expire(struct connection *db, const struct change *change)
{
    struct statement *rows =
        connection_query(db,
                         "DELETE FROM jobs WHERE sequence IN (SELECT sequence FROM jobs"
                         " WHERE finished_at < qvrp_now() - ?1 AND callback_due IS NULL"
                         " LIMIT ?2 /*pg FOR UPDATE SKIP LOCKED*/) RETURNING id",
                         ARGUMENTS(sql_integer(change->number), sql_integer(EXPIRY_BATCH)));
    return note_erased(db, rows, change->out);
}

enum store_result store_expire(struct store *store, double seconds, struct faults *faults)
{
    return erase(store, (struct change){apply_expire, .number = llround(1000 * seconds)}, faults);
}
