/* The one thread that writes to the database. */
#ifndef QVRP_STORE_WRITER_H
#define QVRP_STORE_WRITER_H

#include "store/connection.h"

struct writer;

struct change {
    /* Runs within a transaction, and again if that was rolled back. It leaves SQL errors in the
     * connection, and no statement between two rows. */
    enum store_result (*apply)(struct connection *connection, const struct change *change);
    const void *in;
    void *out;
    int64_t number; /* for a change that needs one */
    bool erases;    /* the old pages must leave the write-ahead log too */
};

/* The connection is the writer's until writer_stop. */
struct writer *writer_start(struct connection *connection, struct faults *faults);
void writer_stop(struct writer *writer);

/* Blocks until the change is on disk or has failed. Thread-safe. */
enum store_result writer_commit(struct writer *writer, struct change change, struct faults *faults);

/* Whether the database took the last write. Thread-safe. */
bool writer_healthy(struct writer *writer);

#endif
