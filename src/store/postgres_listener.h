/* A thread that listens for every daemon's changes. */
#ifndef QVRP_STORE_POSTGRES_LISTENER_H
#define QVRP_STORE_POSTGRES_LISTENER_H

#include "store/database.h"

struct postgres_listener;

/* It connects once the database is up, and again whenever it has to. */
struct postgres_listener *postgres_listener_start(struct database *database, store_watcher *watcher,
                                                  void *context, struct faults *faults);

/* Accepts NULL. */
void postgres_listener_stop(struct postgres_listener *listener);

#endif
