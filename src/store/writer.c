/* Group commit. Changes that arrive during one fsync share the next transaction, so the rate of
 * durable writes grows with the number of callers. Having a thread of its own, the commit never
 * runs at the low priority of a worker that asked for it.
 *
 * `lock` guards the queue, `stopping` and each entry's `done`. */
#include "store/writer.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/wait.h"

/* With the limit on a server's silence, this is how soon an idle daemon knows of an outage. */
#define HEALTH_CHECK_SECONDS 0.5

/* Lives on the stack of the thread that waits for it. */
struct entry {
    struct change change; /* first, so that a list of changes is one of entries */
    double deadline;
    bool done;
};

struct writer {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t arrived;
    pthread_cond_t committed;
    struct change *head;
    struct change **tail;
    bool stopping;
    /* The thread's own. */
    struct session session;
    double check_at;
};

static struct entry *entry_of(struct change *change)
{
    return (struct entry *)change;
}

/* Takes the whole queue; NULL when it is time for a check or to stop. */
static struct change *take_group(struct writer *writer, bool *stopping)
{
    pthread_mutex_lock(&writer->lock);
    while (!writer->head && !writer->stopping &&
           wait_until(&writer->arrived, &writer->lock, writer->check_at))
        continue;
    struct change *group = writer->head;
    writer->head = NULL;
    writer->tail = &writer->head;
    *stopping = writer->stopping;
    pthread_mutex_unlock(&writer->lock);
    return group;
}

/* Lets the callers from `first` up to `end` go. */
static void release(struct writer *writer, struct change *first, const struct change *end)
{
    pthread_mutex_lock(&writer->lock);
    for (struct change *change = first; change != end; change = change->next)
        entry_of(change)->done = true;
    pthread_mutex_unlock(&writer->lock);
    pthread_cond_broadcast(&writer->committed);
}

static void commit(struct writer *writer, struct change *group)
{
    if (transaction_commit_group(&writer->session, group)) {
        release(writer, group, NULL);
        return;
    }
    while (group) {
        struct change *change = group;
        group = change->next;
        if (clock_seconds() < entry_of(change)->deadline)
            transaction_commit_alone(&writer->session, change);
        else
            change->error = DB_SILENT;
        release(writer, change, group);
    }
}

static void *write_groups(void *argument)
{
    struct writer *writer = argument;
    pthread_setname_np(pthread_self(), "qvrp-store");
    for (bool stopping = false; !stopping;) {
        struct change *group = take_group(writer, &stopping);
        if (group)
            commit(writer, group);
        if (!stopping && clock_seconds() >= writer->check_at) {
            transaction_check_health(&writer->session);
            writer->check_at = clock_seconds() + HEALTH_CHECK_SECONDS;
        }
    }
    return NULL;
}

static void writer_free(struct writer *writer)
{
    pthread_cond_destroy(&writer->committed);
    pthread_cond_destroy(&writer->arrived);
    pthread_mutex_destroy(&writer->lock);
    writer->session.db->driver->close(writer->session.db);
    free(writer);
}

struct writer *writer_start(struct session session, bool checks_health, struct faults *faults)
{
    struct writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        session.db->driver->close(session.db);
        faults_no_memory(faults);
        return NULL;
    }
    writer->session = session;
    writer->check_at = checks_health ? clock_seconds() + HEALTH_CHECK_SECONDS : WAIT_FOR_EVER;
    writer->tail = &writer->head;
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

/* Takes the change out of the queue, unless the thread has it already. */
static bool withdraw(struct writer *writer, const struct change *change)
{
    struct change **link = &writer->head;
    while (*link && *link != change)
        link = &(*link)->next;
    if (!*link)
        return false;
    if (!(*link = change->next))
        writer->tail = link;
    return true;
}

void writer_commit(struct writer *writer, struct change *change, double deadline)
{
    struct entry entry = {.change = *change, .deadline = deadline};
    pthread_mutex_lock(&writer->lock);
    *writer->tail = &entry.change;
    writer->tail = &entry.change.next;
    pthread_cond_signal(&writer->arrived);
    while (!entry.done && wait_until(&writer->committed, &writer->lock, deadline))
        continue;
    bool withdrawn = !entry.done && withdraw(writer, &entry.change);
    while (!entry.done && !withdrawn)
        pthread_cond_wait(&writer->committed, &writer->lock);
    pthread_mutex_unlock(&writer->lock);
    change->result = entry.change.result;
    change->error = withdrawn ? DB_SILENT : entry.change.error;
}
