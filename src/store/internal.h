/* What the files behind store.h share. */
#ifndef QVRP_STORE_INTERNAL_H
#define QVRP_STORE_INTERNAL_H

#include <pthread.h>

#include "base/buffer.h"
#include "store/writer.h"

/* SQLite has one writer at a time. With PostgreSQL, what may be slow has a connection of its own.
 */
enum lane {
    LANE_SMALL,
    LANE_LARGE,
    LANE_ERASING,
    LANE_COUNT,
};

/* Each lock guards what follows it; the rest is constant while the store is open. */
struct store {
    struct database database;
    struct writer *writers[LANE_COUNT];
    struct postgres_listener *listener;
    pthread_mutex_t lock;
    pthread_cond_t reader_returned;
    struct connection *idle_readers;
    int busy_readers;
    pthread_mutex_t parts_lock;
    bool parts_left_over;
};

/* The text, or its start in `copy`, which ends between two UTF-8 characters. Accepts NULL. */
const char *shorten(const char *text, char copy[STORE_LISTED_TEXT_MAX + 1]);

/* An id comes from a URL, and PostgreSQL would call bytes that are not UTF-8 an error. */
bool could_be_id(const char *id);

static inline enum store_result ok_if(int64_t changed)
{
    return changed ? STORE_OK : STORE_NONE;
}

/* The databases share no type for a list, so each name stands between two line breaks. */
#define NOT_LISTED(list, name) "replace(" list ", '\n' || " name " || '\n', '') = " list

/* False, with a fault, without memory. */
bool list_names(const char *const *names, int count, struct buffer *list, struct faults *faults);

/* Hands the change to the right writer, and waits. */
enum store_result store_commit(struct store *store, struct change change, struct faults *faults);

#endif
