/* What store.c, reads.c and writes.c share. */
#ifndef QVRP_STORE_INTERNAL_H
#define QVRP_STORE_INTERNAL_H

#include <pthread.h>

#include "store/writer.h"

/* `lock` guards the readers; the rest is constant while the store is open. */
struct store {
    const struct driver *driver;
    char *location; /* a path is absolute, so that SQLite cannot take it for ":memory:" or a URI */
    double lease;
    int locked_file;
    struct connection *writing;
    struct writer *writer;
    struct lookout *lookout;
    pthread_mutex_t lock;
    pthread_cond_t reader_returned;
    struct connection *idle_readers;
    int busy_readers;
};

extern const char *const document_kinds[DOCUMENT_COUNT];

/* An id comes from a URL, and PostgreSQL would call bytes that are not UTF-8 an error. */
bool could_be_id(const char *id);

#endif
