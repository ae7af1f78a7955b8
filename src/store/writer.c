/* Group commit. Changes that arrive during one fsync share the next transaction, so the rate of
 * durable writes grows with the number of callers. Having a thread of its own, the commit never
 * runs at the low priority of a worker that asked for it.
 *
 * `lock` guards the queue, `stopping` and each entry's `done`. */
#include "store/writer.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/wait.h"

#define RETRY_SECONDS 1.0

/* Lives on the stack of the thread that waits for it. */
struct entry {
    struct change change;
    struct faults *faults;
    enum store_result result;
    bool done;
    struct entry *next;
};

struct writer {
    struct connection *connection;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t arrived;
    pthread_cond_t committed;
    struct entry *head;
    struct entry **tail;
    bool stopping;
    atomic_bool healthy;
    /* The thread's own. */
    bool needs_scrub;
    double retry_at;
};

/* Commits the entries from `first` up to `end`, all or none. */
static bool transact(struct writer *writer, struct entry *first, const struct entry *end,
                     struct faults *faults)
{
    struct connection *connection = writer->connection;
    connection_run(connection, connection->driver->begin, NULL);
    for (struct entry *entry = first; entry != end; entry = entry->next)
        entry->result = entry->change.apply(connection, &entry->change);
    connection_run(connection, "COMMIT", NULL);
    return connection_check(connection, faults);
}

static void commit_alone(struct writer *writer, struct entry *entry)
{
    if (transact(writer, entry, entry->next, entry->faults))
        return;
    entry->result = STORE_FAULT;
    if (entry->faults->kind == FAULT_UNAVAILABLE && atomic_exchange(&writer->healthy, false))
        log_error("cannot write to the database: %s", writer->connection->message);
}

static void scrub(struct writer *writer)
{
    const struct driver *driver = writer->connection->driver;
    writer->needs_scrub = driver->scrub && !driver->scrub(writer->connection);
}

static void commit_group(struct writer *writer, struct entry *group)
{
    struct faults ignored = {0};
    /* One change that fails must not take the others with it, and one that lost a race with another
     * daemon deserves a second try. */
    if (!transact(writer, group, NULL, &ignored))
        for (struct entry *entry = group; entry; entry = entry->next)
            commit_alone(writer, entry);
    bool erased = false;
    for (struct entry *entry = group; entry; entry = entry->next)
        erased |= entry->change.erases && entry->result == STORE_OK;
    if (erased && !writer->needs_scrub)
        scrub(writer);
}

/* A daemon that is not ready may be sent no job, so it tries a write of its own. */
static void probe(struct writer *writer)
{
    struct connection *connection = writer->connection;
    struct faults ignored = {0};
    connection_run(connection, "UPDATE probe SET written_at = qvrp_now()", NULL);
    if (!connection_check(connection, &ignored))
        return;
    atomic_store(&writer->healthy, true);
    log_info("the database takes writes again");
}

static bool needs_repair(struct writer *writer)
{
    return writer->needs_scrub || !atomic_load(&writer->healthy);
}

static void repair(struct writer *writer)
{
    /* On a full disk, emptying the log is also what makes room. */
    scrub(writer);
    if (!atomic_load(&writer->healthy))
        probe(writer);
    writer->retry_at = clock_seconds() + RETRY_SECONDS;
}

/* Takes the whole queue; NULL when it is time to repair or to stop. */
static struct entry *take_group(struct writer *writer, bool *stopping)
{
    pthread_mutex_lock(&writer->lock);
    double until = needs_repair(writer) ? writer->retry_at : WAIT_FOR_EVER;
    while (!writer->head && !writer->stopping && wait_until(&writer->arrived, &writer->lock, until))
        continue;
    struct entry *group = writer->head;
    writer->head = NULL;
    writer->tail = &writer->head;
    *stopping = writer->stopping;
    pthread_mutex_unlock(&writer->lock);
    return group;
}

static void release_group(struct writer *writer, struct entry *group)
{
    pthread_mutex_lock(&writer->lock);
    for (struct entry *entry = group; entry; entry = entry->next)
        entry->done = true;
    pthread_mutex_unlock(&writer->lock);
    pthread_cond_broadcast(&writer->committed);
}

static void *write_groups(void *argument)
{
    struct writer *writer = argument;
    pthread_setname_np(pthread_self(), "qvrp-store");
    for (bool stopping = false; !stopping;) {
        struct entry *group = take_group(writer, &stopping);
        if (group) {
            commit_group(writer, group);
            release_group(writer, group);
        }
        if (needs_repair(writer) && clock_seconds() >= writer->retry_at)
            repair(writer);
    }
    return NULL;
}

static void writer_free(struct writer *writer)
{
    pthread_cond_destroy(&writer->committed);
    pthread_cond_destroy(&writer->arrived);
    pthread_mutex_destroy(&writer->lock);
    free(writer);
}

struct writer *writer_start(struct connection *connection, struct faults *faults)
{
    struct writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        faults_no_memory(faults);
        return NULL;
    }
    writer->connection = connection;
    writer->tail = &writer->head;
    atomic_init(&writer->healthy, true);
    pthread_mutex_init(&writer->lock, NULL);
    wait_init(&writer->arrived);
    wait_init(&writer->committed);
    if (pthread_create(&writer->thread, NULL, write_groups, writer) == 0)
        return writer;
    faults_add(faults, FAULT_NO_MEMORY, NULL, "cannot start the database's thread");
    writer_free(writer);
    return NULL;
}

void writer_stop(struct writer *writer)
{
    if (!writer)
        return;
    pthread_mutex_lock(&writer->lock);
    writer->stopping = true;
    pthread_cond_signal(&writer->arrived);
    pthread_mutex_unlock(&writer->lock);
    pthread_join(writer->thread, NULL);
    writer_free(writer);
}

enum store_result writer_commit(struct writer *writer, struct change change, struct faults *faults)
{
    struct entry entry = {.change = change, .faults = faults};
    pthread_mutex_lock(&writer->lock);
    *writer->tail = &entry;
    writer->tail = &entry.next;
    pthread_cond_signal(&writer->arrived);
    while (!entry.done)
        pthread_cond_wait(&writer->committed, &writer->lock);
    pthread_mutex_unlock(&writer->lock);
    return entry.result;
}

bool writer_healthy(struct writer *writer)
{
    return atomic_load(&writer->healthy);
}
