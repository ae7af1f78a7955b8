#ifndef QVRP_STORE_SQLITE_DRIVER_H
#define QVRP_STORE_SQLITE_DRIVER_H

#include "store/connection.h"

/* Runs any number of statements, and keeps none. */
void sqlite_script(struct connection *db, const char *sql);

bool sqlite_prepare_schema(struct connection *db, const char *path, struct faults *faults);

#endif
