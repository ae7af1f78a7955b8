/* The webhooks that are due: a queue within the table of jobs. */
#include <math.h>

#include "store/internal.h"

/* `find` is the database's name for the function that gives the position of a text in another. */
#define ORIGIN(find) "substr(callback_url, 1, 7 + " find "(substr(callback_url, 9) || '/', '/'))"
#define NEXT_DUE(find)                                                                             \
    "SELECT id, callback_tries, callback_url, client FROM jobs WHERE callback_due <= qvrp_now()"   \
    " AND " NOT_LISTED("?1", "client") " AND " NOT_LISTED(                                         \
        "?1", "client || ' ' || " ORIGIN(                                                          \
                  find)) " ORDER BY callback_due LIMIT 1 /*pg FOR UPDATE SKIP LOCKED*/"

static enum store_result apply_take_delivery(struct connection *db, const struct change *change)
{
    struct delivery *delivery = change->out;
    struct statement *row =
        connection_query(db, db->driver->shared ? NEXT_DUE("strpos") : NEXT_DUE("instr"),
                         ARGUMENTS(sql_string(change->in)));
    if (!connection_step(db, row))
        return STORE_NONE;
    column_copy(db, row, 0, delivery->id, JOB_ID_SIZE);
    delivery->tries = (int)column_integer(db, row, 1);
    column_copy(db, row, 2, delivery->url, sizeof delivery->url);
    column_copy(db, row, 3, delivery->client, sizeof delivery->client);
    connection_end(db, row);
    connection_run(db,
                   "UPDATE jobs SET callback_tries = callback_tries + 1, callback_due = qvrp_now() "
                   "+ ?2 WHERE id = ?1",
                   ARGUMENTS(sql_string(delivery->id), sql_integer(change->number)));
    return STORE_OK;
}

enum store_result store_take_delivery(struct store *store, double seconds,
                                      const char *const *busy_clients, int busy_count,
                                      struct delivery *delivery, struct faults *faults)
{
    struct buffer busy = {0};
    enum store_result result = STORE_FAULT;
    if (list_names(busy_clients, busy_count, &busy, faults))
        result = store_commit(store,
                              (struct change){apply_take_delivery, .in = busy.data, .out = delivery,
                                              .number = llround(1000 * seconds)},
                              faults);
    buffer_free(&busy);
    return result;
}

static enum store_result apply_defer_delivery(struct connection *db, const struct change *change)
{
    return ok_if(connection_run(
        db, "UPDATE jobs SET callback_due = qvrp_now() + nullif(?2, -1) WHERE id = ?1 RETURNING 1",
        ARGUMENTS(sql_string(change->job), sql_integer(change->number))));
}

enum store_result store_defer_delivery(struct store *store, const char *id, double seconds,
                                       struct faults *faults)
{
    int64_t milliseconds = isinf(seconds) ? -1 : llround(1000 * seconds);
    return store_commit(
        store, (struct change){apply_defer_delivery, .job = id, .number = milliseconds}, faults);
}
