/* Opening and closing, and which writer takes a change. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/wait.h"
#include "store/disk_space.h"
#include "store/documents.h"
#include "store/postgres_listener.h"

#define FIRST_LOCK_PAUSE_SECONDS 0.002
#define LONGEST_LOCK_PAUSE_SECONDS 0.1

bool could_be_id(const char *id)
{
    while (*id >= ' ' && *id <= '~')
        id++;
    return !*id;
}

bool list_names(const char *const *names, int count, struct buffer *list, struct faults *faults)
{
    buffer_print(list, "\n");
    for (int i = 0; i < count; i++)
        buffer_print(list, "%s\n", names[i]);
    return !list->failed || faults_no_memory(faults);
}

/* Whether any word begins as in "host=db user=qvrp". A path can avoid that with "./". */
static bool is_connection_string(const char *text)
{
    static const char *const keywords[] = {"host",     "hostaddr", "port",    "dbname", "user",
                                           "password", "passfile", "service", "sslmode"};
    for (const char *word = text; *word; word += strcspn(word, " \t\n;")) {
        word += strspn(word, " \t\n;");
        size_t size = strcspn(word, " \t\n;=");
        if (word[size + strspn(word + size, " \t\n")] != '=')
            continue;
        for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
            if (size == strlen(keywords[i]) && strncasecmp(word, keywords[i], size) == 0)
                return true;
    }
    return false;
}

/* A location may hold a password, so no message repeats it. */
static const struct driver *driver_for(const char *location, struct faults *faults)
{
    if (strstr(location, "postgresql://") == location ||
        strstr(location, "postgres://") == location || is_connection_string(location))
        return &postgres_driver;
    if (!strstr(location, "://"))
        return &sqlite_driver;
    faults_add(faults, FAULT_INVALID, NULL,
               "the database must be a file's path, a connection string or a postgresql:// URL");
    return NULL;
}

/* A server that is down is waited for. One that is up and says no will not change its mind. */
static bool set_up(struct session *session, struct faults *faults)
{
    struct connection *db = session->db;
    db->driver->prepare_schema(db);
    enum db_error error = db->error;
    if (error == DB_FOREIGN)
        return faults_add(faults, FAULT_INVALID, NULL, "%s", db->message);
    if (error && error != DB_UNREACHABLE && error != DB_SILENT && error != DB_LOCKED)
        return faults_add(faults, FAULT_UNAVAILABLE, NULL, "cannot open the database: %s",
                          db->message);
    connection_check(db);
    if (error)
        log_warn("waiting for the database, and not ready until it is up");
    session->has_schema = !error;
    /* A crash may have cut one short. */
    session->needs_scrub = db->driver->scrub && !db->driver->scrub(db);
    db->database->offline = !session->has_schema;
    return true;
}

static bool start_writer(struct store *store, enum lane lane, struct faults *faults)
{
    struct session session = {.db = store->database.driver->open(&store->database)};
    if (!session.db)
        return faults_no_memory(faults);
    if (lane == LANE_SMALL && !set_up(&session, faults)) {
        session.db->driver->close(session.db);
        return false;
    }
    store->writers[lane] = writer_start(session, lane == LANE_SMALL, faults);
    return store->writers[lane] != NULL;
}

struct store *store_open(const char *location, double lease, struct faults *faults)
{
    const struct driver *driver = driver_for(location, faults);
    if (!driver)
        return NULL;
    struct store *store = calloc(1, sizeof *store);
    if (!store) {
        faults_no_memory(faults);
        return NULL;
    }
    store->database = (struct database){.driver = driver, .lease = lease, .locked_file = -1};
    pthread_mutex_init(&store->database.log_lock, NULL);
    pthread_mutex_init(&store->lock, NULL);
    pthread_mutex_init(&store->parts_lock, NULL);
    wait_init(&store->reader_returned);
    bool ok = driver->attach(&store->database, location, faults);
    for (int lane = 0; ok && lane < (driver->shared ? LANE_COUNT : 1); lane++)
        ok = start_writer(store, lane, faults);
    if (ok && !driver->shared)
        documents_sweep(store, NULL);
    if (ok)
        return store;
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    postgres_listener_stop(store->listener);
    while (store->idle_readers) {
        struct connection *db = store->idle_readers;
        store->idle_readers = db->next;
        db->driver->close(db);
    }
    for (int lane = 0; lane < LANE_COUNT; lane++)
        writer_stop(store->writers[lane]);
    /* Last, because closing any descriptor of a file drops the locks that SQLite holds on it. */
    if (store->database.locked_file >= 0)
        close(store->database.locked_file);
    disk_space_free(store->database.space);
    pthread_cond_destroy(&store->reader_returned);
    pthread_mutex_destroy(&store->lock);
    pthread_mutex_destroy(&store->parts_lock);
    pthread_mutex_destroy(&store->database.log_lock);
    free(store->database.location);
    free(store);
}

bool store_is_shared(const struct store *store)
{
    return store->database.driver->shared;
}

bool store_watch(struct store *store, store_watcher *watcher, void *context, struct faults *faults)
{
    postgres_listener_stop(store->listener);
    bool wanted = watcher && store_is_shared(store);
    store->listener =
        wanted ? postgres_listener_start(&store->database, watcher, context, faults) : NULL;
    return !wanted || store->listener;
}

bool store_writable(struct store *store, struct faults *faults)
{
    const struct database *database = &store->database;
    enum db_error error = database->offline                        ? DB_SILENT
                          : !disk_space_admits(database->space, 0) ? DB_NO_ROOM
                                                                   : database->write_error;
    if (error)
        database_fault(error, faults);
    return !error;
}

static enum lane lane_for(const struct store *store, const struct change *change)
{
    if (!store_is_shared(store))
        return LANE_SMALL;
    return change->erases ? LANE_ERASING : change->size > LARGE_BYTES ? LANE_LARGE : LANE_SMALL;
}

/* A change that meets a lock waits here, in its caller's thread, and queues again. A large one may
 * queue for as long as those before it make progress. */
enum store_result store_commit(struct store *store, struct change change, struct faults *faults)
{
    if (store->database.offline)
        return database_fault(DB_SILENT, faults);
    enum lane lane = lane_for(store, &change);
    double deadline = clock_seconds() + DB_QUEUE_SECONDS;
    bool bounded = store_is_shared(store) && lane != LANE_LARGE;
    double pause = FIRST_LOCK_PAUSE_SECONDS;
    for (;;) {
        writer_commit(store->writers[lane], &change, bounded ? deadline : WAIT_FOR_EVER);
        if (change.error != DB_LOCKED || clock_seconds() + 2 * pause > deadline)
            return change.error ? database_fault(change.error, faults) : change.result;
        usleep((useconds_t)(1e6 * pause));
        pause = fmin(2 * pause, LONGEST_LOCK_PAUSE_SECONDS);
    }
}
