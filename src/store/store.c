/* Opening and closing. An flock on an SQLite file keeps other daemons out, so every job that is
 * `running` at start-up has lost its runner. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "store/internal.h"
#include "store/postgres.h"

const char *const document_kinds[DOCUMENT_COUNT] = {
    [DOCUMENT_REQUEST] = "request",   [DOCUMENT_METADATA] = "metadata",
    [DOCUMENT_SOLUTION] = "solution", [DOCUMENT_TRACE] = "trace",
    [DOCUMENT_ROADS] = "roads",
};

bool could_be_id(const char *id)
{
    while (*id >= ' ' && *id <= '~')
        id++;
    return !*id;
}

static bool lock_file(struct store *store, const char *path, struct faults *faults)
{
    store->locked_file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->locked_file >= 0 && flock(store->locked_file, LOCK_EX | LOCK_NB) == 0)
        store->location = realpath(path, NULL);
    if (store->location)
        return true;
    if (errno == EWOULDBLOCK)
        return faults_add(faults, FAULT_UNAVAILABLE, NULL, "%s is in use by another qvrpd", path);
    return faults_add(faults, FAULT_UNAVAILABLE, NULL, "cannot open %s: %s", path, strerror(errno));
}

/* A URL may hold a password, so no message repeats it. */
static bool locate(struct store *store, const char *location, struct faults *faults)
{
    if (!strstr(location, "://")) {
        store->driver = &sqlite_driver;
        return lock_file(store, location, faults);
    }
    if (strstr(location, "postgresql://") != location &&
        strstr(location, "postgres://") != location)
        return faults_add(faults, FAULT_INVALID, NULL,
                          "the database must be a file's path or a postgresql:// URL");
    store->driver = &postgres_driver;
    store->location = strdup(location);
    return store->location || faults_no_memory(faults);
}

struct store *store_open(const char *location, double lease, struct faults *faults)
{
    struct store *store = calloc(1, sizeof *store);
    if (!store) {
        faults_no_memory(faults);
        return NULL;
    }
    store->lease = lease;
    store->locked_file = -1;
    pthread_mutex_init(&store->lock, NULL);
    pthread_cond_init(&store->reader_returned, NULL);
    if (locate(store, location, faults) && store->driver &&
        (store->writing = store->driver->open(store->location, lease, faults)) &&
        store->driver->prepare_schema(store->writing,
                                      store->driver->shared ? "the database" : location, faults))
        store->writer = writer_start(store->writing, faults);
    if (store->writer)
        return store;
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    lookout_stop(store->lookout);
    writer_stop(store->writer);
    while (store->idle_readers) {
        struct connection *db = store->idle_readers;
        store->idle_readers = db->next;
        db->driver->close(db);
    }
    if (store->writing)
        store->writing->driver->close(store->writing);
    /* Last, because closing any descriptor of a file drops the locks that SQLite holds on it. */
    if (store->locked_file >= 0)
        close(store->locked_file);
    pthread_cond_destroy(&store->reader_returned);
    pthread_mutex_destroy(&store->lock);
    free(store->location);
    free(store);
}

bool store_is_shared(const struct store *store)
{
    return store->driver->shared;
}

bool store_watch(struct store *store, store_watcher *watcher, void *context, struct faults *faults)
{
    lookout_stop(store->lookout);
    bool wanted = watcher && store_is_shared(store);
    store->lookout =
        wanted ? lookout_start(store->location, store->lease, watcher, context, faults) : NULL;
    return !wanted || store->lookout;
}

bool store_writable(struct store *store)
{
    return writer_healthy(store->writer);
}
