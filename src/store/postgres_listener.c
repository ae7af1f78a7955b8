/* LISTEN, on a connection of its own. What happened while it was down is announced as NEWS_MISSED.
 */
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "store/postgres.h"
#include "store/postgres_listener.h"

#define PAUSE_MS 100

struct postgres_listener {
    pthread_t thread;
    atomic_bool stopping;
    struct database *database;
    store_watcher *watcher;
    void *context;
};

static void pass_on(const struct postgres_listener *listener, const char *payload)
{
    static const char letters[] = "qrced"; /* in the order of enum store_news */
    const char *letter = *payload ? strchr(letters, *payload) : NULL;
    if (letter)
        listener->watcher(listener->context, payload + 1, (enum store_news)(letter - letters));
}

/* After an outage, the connection may be dead without a sign. */
static void listen_while_connected(struct postgres_listener *listener, struct connection *db)
{
    char payload[1 + JOB_ID_SIZE];
    int outages = listener->database->outages;
    postgres_script(db, "LISTEN qvrp");
    if (!db->error)
        listener->watcher(listener->context, NULL, NEWS_MISSED);
    while (!db->error && !listener->stopping && outages == listener->database->outages)
        if (postgres_next_notice(db, PAUSE_MS, payload, sizeof payload))
            pass_on(listener, payload);
}

static void *keep_listening(void *argument)
{
    struct postgres_listener *listener = argument;
    pthread_setname_np(pthread_self(), "qvrp-listener");
    while (!listener->stopping) {
        struct database *database = listener->database;
        struct connection *db = database->offline ? NULL : postgres_driver.open(database);
        if (db) {
            listen_while_connected(listener, db);
            postgres_driver.close(db);
        }
        if (!listener->stopping)
            usleep(2000 * PAUSE_MS);
    }
    return NULL;
}

struct postgres_listener *postgres_listener_start(struct database *database, store_watcher *watcher,
                                                  void *context, struct faults *faults)
{
    struct postgres_listener *listener = malloc(sizeof *listener);
    if (listener) {
        *listener = (struct postgres_listener){
            .database = database, .watcher = watcher, .context = context};
        if (pthread_create(&listener->thread, NULL, keep_listening, listener) == 0)
            return listener;
    }
    free(listener);
    faults_no_memory(faults);
    return NULL;
}

void postgres_listener_stop(struct postgres_listener *listener)
{
    if (!listener)
        return;
    listener->stopping = true;
    pthread_join(listener->thread, NULL);
    free(listener);
}
