#ifndef QVRP_STORE_SQLITE_DRIVER_H
#define QVRP_STORE_SQLITE_DRIVER_H

#include "store/connection.h"

/* Runs any number of statements, and keeps none. */
void sqlite_script(struct connection *db, const char *sql);

/* Moves the write-ahead log into the file, and truncates it. Another program's long read, such as
 * a backup, can prevent that, and is not waited for. */
bool sqlite_empty_log(struct connection *db);

/* As in struct driver. */
void sqlite_prepare_schema(struct connection *db);
bool sqlite_scrub(struct connection *db);
void sqlite_use_reserve(struct connection *db);

#endif
