/* Chooses the database. */
#include "store/store.h"

#include <string.h>

#include "store/sqlite.h"

struct store *store_open(const char *location, struct faults *faults)
{
    /* A URL may hold a password, so the message does not repeat it. */
    if (strstr(location, "://")) {
        faults_add(faults, FAULT_INVALID, NULL, "the database must be a file's path, not a URL");
        return NULL;
    }
    return sqlite_store_open(location, faults);
}
