/* The store in one SQLite file, which one process holds at a time. */
#ifndef QVRP_STORE_SQLITE_H
#define QVRP_STORE_SQLITE_H

#include "store/store.h"

/* As store_open. A file that is in use, foreign or newer is refused, and left as it was. */
struct store *sqlite_store_open(const char *path, struct faults *faults);

#endif
