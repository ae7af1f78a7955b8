/* Connecting within a time limit. libpq has none for looking up a name, its limit is for each
 * address, and its non-blocking form never moves on from a silent host to the next. So the blocking
 * form runs on a thread, which is left to finish by itself if it takes too long.
 *
 * An attempt's `lock` guards `done` and `abandoned`. Whoever leaves last frees it. */
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "base/wait.h"
#include "store/postgres.h"

/* A little more than libpq's limit, so that a second host gets its turn. */
#define CONNECT_SECONDS 3.3

struct attempt {
    pthread_mutex_t lock;
    pthread_cond_t ended;
    bool done;
    bool abandoned;
    bool turned_away; /* by a server that is up */
    PGconn *handle;
    char location[];
};

static void attempt_free(struct attempt *attempt)
{
    PQfinish(attempt->handle);
    pthread_cond_destroy(&attempt->ended);
    pthread_mutex_destroy(&attempt->lock);
    free(attempt);
}

/* The location's own settings override those before it. */
static void call_server(struct attempt *attempt)
{
    const char *const keywords[] = {
        "connect_timeout",  "keepalives_idle", "keepalives_interval", "tcp_user_timeout",
        "application_name", "dbname",          "client_encoding",     NULL};
    const char *const values[] = {"3", "5", "2", "10000", "qvrpd", attempt->location, "UTF8", NULL};
    double started = clock_seconds();
    attempt->handle = PQconnectdbParams(keywords, values, 1);
    if (PQstatus(attempt->handle) == CONNECTION_OK || clock_seconds() > started + 1 ||
        PQpingParams(keywords, values, 1) != PQPING_OK)
        return;
    /* It may have come up just now. */
    PQfinish(attempt->handle);
    attempt->handle = PQconnectdbParams(keywords, values, 1);
    attempt->turned_away = true;
}

static void *run_attempt(void *argument)
{
    struct attempt *attempt = argument;
    pthread_setname_np(pthread_self(), "qvrp-connect");
    call_server(attempt);
    pthread_mutex_lock(&attempt->lock);
    attempt->done = true;
    bool abandoned = attempt->abandoned;
    pthread_cond_signal(&attempt->ended);
    pthread_mutex_unlock(&attempt->lock);
    if (abandoned)
        attempt_free(attempt);
    return NULL;
}

static struct attempt *attempt_start(const char *location, pthread_t *thread)
{
    size_t size = strlen(location) + 1;
    struct attempt *attempt = calloc(1, sizeof *attempt + size);
    if (!attempt)
        return NULL;
    memcpy(attempt->location, location, size);
    pthread_mutex_init(&attempt->lock, NULL);
    wait_init(&attempt->ended);
    if (pthread_create(thread, NULL, run_attempt, attempt) == 0)
        return attempt;
    attempt_free(attempt);
    return NULL;
}

/* If it is not done by the deadline, the attempt is no longer the caller's. */
static bool attempt_await(struct attempt *attempt, pthread_t thread, double deadline)
{
    pthread_mutex_lock(&attempt->lock);
    while (!attempt->done && wait_until(&attempt->ended, &attempt->lock, deadline))
        continue;
    bool done = attempt->done;
    attempt->abandoned = !done;
    pthread_mutex_unlock(&attempt->lock);
    if (done)
        pthread_join(thread, NULL);
    else
        pthread_detach(thread);
    return done;
}

static PGconn *connect_in_time(struct connection *db)
{
    pthread_t thread;
    double started = clock_seconds();
    struct attempt *attempt = attempt_start(db->database->location, &thread);
    if (!attempt) {
        connection_fail(db, DB_NO_MEMORY, "cannot start a thread to connect");
        return NULL;
    }
    if (!attempt_await(attempt, thread,
                       fmin(started + CONNECT_SECONDS, postgres_of(db)->deadline))) {
        connection_fail(db, DB_SILENT, "connecting to the server timed out");
        return NULL;
    }
    PGconn *handle = NULL;
    if (PQstatus(attempt->handle) == CONNECTION_OK) {
        handle = attempt->handle;
        attempt->handle = NULL;
    } else {
        bool slow = clock_seconds() > started + 1;
        connection_fail(db,
                        attempt->turned_away ? DB_FAILED
                        : slow               ? DB_SILENT
                                             : DB_UNREACHABLE,
                        "%s", PQerrorMessage(attempt->handle));
    }
    attempt_free(attempt);
    return handle;
}

static void ignore_notice(void *context, const char *message)
{
    (void)context;
    (void)message;
}

/* A daemon that stalls within a transaction must not hold its locks for longer than its leases.
 * The server's statistics start anew after a crash, which dates its present run. */
static void set_up_session(struct connection *db)
{
    char sql[512];
    snprintf(sql, sizeof sql,
             "SET idle_in_transaction_session_timeout = %.0f; SET lock_timeout = 2000;"
             "SET default_transaction_isolation = 'read committed';"
             "SELECT set_config('synchronous_commit', 'on', false)"
             " WHERE current_setting('synchronous_commit') = 'off';"
             "SELECT pg_backend_pid(), (extract(epoch FROM stats_reset) * 1e6)::bigint"
             " FROM pg_stat_bgwriter",
             1000 * fmax(db->database->lease, 2));
    PGresult *result = postgres_run(db, sql);
    if (PQntuples(result) == 1) {
        postgres_of(db)->backend = strtoll(PQgetvalue(result, 0, 0), NULL, 10);
        postgres_of(db)->server_run = strtoll(PQgetvalue(result, 0, 1), NULL, 10);
    }
    PQclear(result);
}

void postgres_connect(struct connection *db)
{
    struct postgres_connection *connection = postgres_of(db);
    postgres_disconnect(db);
    connection->outages = db->database->outages;
    if (!(connection->handle = connect_in_time(db)))
        return;
    PQsetNoticeProcessor(connection->handle, ignore_notice, NULL);
    PQsetnonblocking(connection->handle, 1);
    set_up_session(db);
    postgres_learn_encoding(db);
    if (db->error)
        postgres_disconnect(db);
}

void postgres_disconnect(struct connection *db)
{
    PGconn *handle = postgres_of(db)->handle;
    /* PQfinish says goodbye, and would wait for a silent server to take what is still unsent. */
    if (PQtransactionStatus(handle) == PQTRANS_ACTIVE)
        shutdown(PQsocket(handle), SHUT_RDWR);
    PQfinish(handle);
    postgres_of(db)->handle = NULL;
    for (int i = 0; i < db->statement_count; i++)
        db->statements[i].prepared = NULL;
}

struct connection *postgres_open_inquiry(struct connection *db, double deadline)
{
    struct connection *inquiry = postgres_driver.open(db->database);
    if (inquiry)
        postgres_of(inquiry)->deadline = deadline;
    return inquiry;
}
