/* The format of the SQLite file. */
#ifndef QVRP_STORE_SQLITE_SCHEMA_H
#define QVRP_STORE_SQLITE_SCHEMA_H

#include "store/sqlite_connection.h"

/* Sets up the writing connection and migrates the file, unless it is foreign or newer. `path` is
 * for messages. */
bool schema_prepare(struct connection *connection, const char *path, struct faults *faults);

#endif
