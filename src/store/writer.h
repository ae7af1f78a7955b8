/* A thread that writes to the database, on a connection of its own. */
#ifndef QVRP_STORE_WRITER_H
#define QVRP_STORE_WRITER_H

#include "store/transaction.h"

struct writer;

/* Takes over the session's connection, even if it fails. One writer of a database `checks_health`.
 */
struct writer *writer_start(struct session session, bool checks_health, struct faults *faults);

/* Accepts NULL. */
void writer_stop(struct writer *writer);

/* Blocks until the change is on disk or has failed, as it does if it has not begun by the deadline.
 * Thread-safe. */
void writer_commit(struct writer *writer, struct change *change, double deadline);

#endif
