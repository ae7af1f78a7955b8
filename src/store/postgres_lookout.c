/* LISTEN, on a connection of its own. What happened while it was down is announced as NEWS_MISSED.
 */
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "store/postgres.h"

#define PAUSE_MS 100

struct lookout {
    pthread_t thread;
    atomic_bool stopping;
    const char *url;
    double lease;
    store_watcher *watcher;
    void *context;
};

static void pass_on(const struct lookout *lookout, const char *payload)
{
    static const char letters[] = "qrced"; /* in the order of enum store_news */
    const char *letter = *payload ? strchr(letters, *payload) : NULL;
    if (letter)
        lookout->watcher(lookout->context, payload + 1, (enum store_news)(letter - letters));
}

static void listen_while_connected(struct lookout *lookout, struct connection *db)
{
    char payload[1 + JOB_ID_SIZE];
    postgres_script(db, "LISTEN qvrp");
    lookout->watcher(lookout->context, NULL, NEWS_MISSED);
    while (!db->error && !lookout->stopping)
        if (postgres_next_notice(db, PAUSE_MS, payload, sizeof payload))
            pass_on(lookout, payload);
}

static void *look_out(void *argument)
{
    struct lookout *lookout = argument;
    pthread_setname_np(pthread_self(), "qvrp-lookout");
    while (!lookout->stopping) {
        struct faults ignored = {0};
        struct connection *db = postgres_driver.open(lookout->url, lookout->lease, &ignored);
        if (db) {
            listen_while_connected(lookout, db);
            postgres_driver.close(db);
        }
        if (!lookout->stopping)
            usleep(2000 * PAUSE_MS);
    }
    return NULL;
}

struct lookout *lookout_start(const char *url, double lease, store_watcher *watcher, void *context,
                              struct faults *faults)
{
    struct lookout *lookout = malloc(sizeof *lookout);
    if (lookout) {
        *lookout =
            (struct lookout){.url = url, .lease = lease, .watcher = watcher, .context = context};
        if (pthread_create(&lookout->thread, NULL, look_out, lookout) == 0)
            return lookout;
    }
    free(lookout);
    faults_no_memory(faults);
    return NULL;
}

void lookout_stop(struct lookout *lookout)
{
    if (!lookout)
        return;
    lookout->stopping = true;
    pthread_join(lookout->thread, NULL);
    free(lookout);
}
