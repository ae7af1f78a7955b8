/* What a writing connection does: applying changes, and finding out whether the database is well.
 * For one thread at a time. */
#ifndef QVRP_STORE_TRANSACTION_H
#define QVRP_STORE_TRANSACTION_H

#include "store/connection.h"

struct change {
    /* Runs within a transaction, and again if that was rolled back. It leaves SQL errors in the
     * connection, and no statement between two rows. */
    enum store_result (*apply)(struct connection *connection, const struct change *change);
    const void *in;
    void *out;
    int64_t number;  /* for a change that needs one */
    const char *job; /* the id of the row that it changes, if that is known beforehand */
    const struct documents *documents;
    size_t size; /* of its documents. One without any may use the reserve of a full disk */
    bool erases; /* the old pages must leave the write-ahead log too */

    /* What came of it; the result counts only without an error. */
    enum store_result result;
    enum db_error error;
    struct change *next; /* in its group */
};

struct session {
    struct connection *db;
    bool has_schema;
    bool needs_scrub;
};

/* Commits a list of changes in one transaction. False if each should now be tried alone. */
bool transaction_commit_group(struct session *session, struct change *group);

/* Commits one change, with the reserve if it needs that and may have it. */
void transaction_commit_alone(struct session *session, struct change *change);

/* Catches up on what had to be put off, and updates the database's health. */
void transaction_check_health(struct session *session);

#endif
