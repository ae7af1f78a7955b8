/* What the parts of the PostgreSQL driver share. */
#ifndef QVRP_STORE_POSTGRES_H
#define QVRP_STORE_POSTGRES_H

#include "store/connection.h"

/* Runs any number of statements, and keeps none. */
void postgres_script(struct connection *db, const char *sql);

bool postgres_prepare_schema(struct connection *db, const char *name, struct faults *faults);

/* Waits up to this long for the next notification, and gives its payload. */
bool postgres_next_notice(struct connection *db, int milliseconds, char *payload, size_t size);

struct lookout;

/* A thread that listens for every daemon's changes. lookout_stop accepts NULL. */
struct lookout *lookout_start(const char *url, double lease, store_watcher *watcher, void *context,
                              struct faults *faults);
void lookout_stop(struct lookout *lookout);

#endif
