/* Waiting for the server. The limit is on silence, not on the whole, so a large document may take
 * as long as its bytes keep moving. A statement that may take long is waited for as long as the
 * server, asked on a second connection, says that it is at work on it. */
#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>

#include "base/clock.h"
#include "store/postgres.h"

/* A process that was stopped in mid-statement looks busy for ever. */
#define LONGEST_SILENCE_SECONDS 300.0

static bool becomes_ready(PGconn *handle, short events, double deadline)
{
    struct pollfd socket = {.fd = PQsocket(handle), .events = events};
    int ready;
    do
        ready = poll(&socket, 1, (int)ceil(1000 * fmax(deadline - clock_seconds(), 0)));
    while (ready < 0 && errno == EINTR);
    return ready > 0;
}

/* A process that waits for its client is at work only if more of a COPY has reached it. */
static bool server_is_at_work(struct connection *db, int64_t *copied)
{
    struct connection *inquiry =
        postgres_open_inquiry(db, clock_seconds() + POSTGRES_INQUIRY_SECONDS);
    if (!inquiry)
        return false;
    const struct argument *backend = ARGUMENTS(sql_integer(postgres_of(db)->backend));
    bool at_work =
        connection_run(inquiry,
                       "SELECT 1 FROM pg_stat_activity WHERE pid = ?1 AND state = 'active'"
                       " AND coalesce(wait_event_type, '') NOT IN ('Client', 'IPC', 'Timeout')",
                       backend);
    if (!at_work) {
        int64_t before = *copied;
        *copied = connection_run(
            inquiry, "SELECT bytes_processed FROM pg_stat_progress_copy WHERE pid = ?1", backend);
        at_work = *copied > before;
    }
    postgres_driver.close(inquiry);
    return at_work;
}

static bool wait_for_socket(struct connection *db, short events)
{
    struct postgres_connection *connection = postgres_of(db);
    double give_up = clock_seconds() + LONGEST_SILENCE_SECONDS;
    int64_t copied = 0;
    do {
        if (becomes_ready(connection->handle, events,
                          fmin(clock_seconds() + POSTGRES_SILENCE_SECONDS, connection->deadline)))
            return true;
    } while (db->may_take_long && clock_seconds() < give_up && server_is_at_work(db, &copied));
    /* It may have finished while it was being asked. */
    if (becomes_ready(connection->handle, events, 0))
        return true;
    connection_fail(db, DB_SILENT, "the server has stopped answering");
    postgres_disconnect(db);
    return false;
}

static bool fail_connection(struct connection *db)
{
    connection_fail(db, DB_UNREACHABLE, "%s", PQerrorMessage(postgres_of(db)->handle));
    postgres_disconnect(db);
    return false;
}

static bool receive(struct connection *db, short events)
{
    return wait_for_socket(db, events) &&
           (PQconsumeInput(postgres_of(db)->handle) || fail_connection(db));
}

bool postgres_flush(struct connection *db, int sent)
{
    int unsent = sent == 1 ? PQflush(postgres_of(db)->handle) : -1;
    for (; unsent == 1; unsent = PQflush(postgres_of(db)->handle))
        if (!receive(db, POLLIN | POLLOUT))
            return false;
    return unsent == 0 || fail_connection(db);
}

static enum db_error error_of(const PGresult *result)
{
    static const struct {
        const char *prefix;
        enum db_error error;
    } states[] = {
        {"08", DB_UNREACHABLE}, {"57P", DB_UNREACHABLE}, {"25P03", DB_UNREACHABLE},
        {"55P03", DB_LOCKED},   {"40P01", DB_LOCKED},    {"23", DB_CONFLICT},
        {"53100", DB_FULL},     {"22021", DB_BAD_TEXT},  {"54000", DB_TOO_LARGE},
    };
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (!state) /* libpq's own */
        return DB_UNREACHABLE;
    for (size_t i = 0; i < sizeof states / sizeof *states; i++)
        if (strncmp(state, states[i].prefix, strlen(states[i].prefix)) == 0)
            return states[i].error;
    return DB_FAILED;
}

PGresult *postgres_await(struct connection *db, int sent)
{
    PGconn *handle = postgres_of(db)->handle;
    PGresult *last = NULL;
    bool connected = postgres_flush(db, sent);
    while (connected && PQresultStatus(last) != PGRES_COPY_IN) {
        if (PQisBusy(handle)) {
            connected = receive(db, POLLIN);
            continue;
        }
        PGresult *result = PQgetResult(handle);
        if (!result)
            break;
        if (PQresultStatus(result) == PGRES_FATAL_ERROR)
            connection_fail(db, error_of(result), "%s", PQresultErrorMessage(result));
        PQclear(last);
        last = result;
    }
    if (db->error == DB_UNREACHABLE)
        postgres_disconnect(db);
    if (!db->error)
        return last;
    PQclear(last);
    return NULL;
}

PGresult *postgres_run(struct connection *db, const char *sql)
{
    return db->error ? NULL : postgres_await(db, PQsendQuery(postgres_of(db)->handle, sql));
}

bool postgres_next_notice(struct connection *db, int milliseconds, char *payload, size_t size)
{
    PGconn *handle = postgres_of(db)->handle;
    PGnotify *notice = PQnotifies(handle);
    if (!notice) {
        becomes_ready(handle, POLLIN, clock_seconds() + milliseconds / 1000.0);
        if (!PQconsumeInput(handle))
            return fail_connection(db);
        notice = PQnotifies(handle);
    }
    if (!notice)
        return false;
    snprintf(payload, size, "%s", notice->extra);
    PQfreemem(notice);
    return true;
}
