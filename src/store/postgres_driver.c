/* A connection that has broken is made again by the next statement outside a transaction. */
#include <assert.h>
#include <inttypes.h>
#include <libpq-fe.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "store/postgres.h"

#define MAX_ARGUMENTS 12
#define SQL_MAX 1024
#define OID_BIGINT 20
#define OID_TEXT 25

struct postgres_connection {
    struct connection base;
    PGconn *handle;
    const char *url;
    double lease;
};

static struct postgres_connection *self(struct connection *db)
{
    return (struct postgres_connection *)db;
}

static bool succeeded(const PGresult *result)
{
    return PQresultStatus(result) == PGRES_COMMAND_OK || PQresultStatus(result) == PGRES_TUPLES_OK;
}

static void fail(struct connection *db)
{
    connection_fail(db, FAULT_UNAVAILABLE, PQerrorMessage(self(db)->handle));
}

void postgres_script(struct connection *db, const char *sql)
{
    if (db->error)
        return;
    PGresult *result = PQexec(self(db)->handle, sql);
    if (!succeeded(result))
        fail(db);
    PQclear(result);
}

static void ignore_notice(void *context, const char *message)
{
    (void)context;
    (void)message;
}

/* The URL's own settings override those before it. A daemon that stalls within a transaction must
 * not hold its locks for longer than its leases. */
static void connect_anew(struct connection *db)
{
    struct postgres_connection *connection = self(db);
    const char *const keywords[] = {
        "connect_timeout",  "keepalives_idle", "keepalives_interval", "tcp_user_timeout",
        "application_name", "dbname",          "client_encoding",     NULL};
    const char *const values[] = {"3", "5", "2", "10000", "qvrpd", connection->url, "UTF8", NULL};
    PQfinish(connection->handle);
    connection->handle = PQconnectdbParams(keywords, values, 1);
    for (int i = 0; i < db->statement_count; i++)
        db->statements[i].prepared = NULL;
    if (PQstatus(connection->handle) != CONNECTION_OK) {
        fail(db);
        return;
    }
    PQsetNoticeProcessor(connection->handle, ignore_notice, NULL);
    char settings[256];
    snprintf(settings, sizeof settings,
             "SET idle_in_transaction_session_timeout = %.0f; SET default_transaction_isolation = "
             "'read committed';"
             "SELECT set_config('synchronous_commit', 'on', false) WHERE "
             "current_setting('synchronous_commit') = 'off'",
             1000 * fmax(connection->lease, 2));
    postgres_script(db, settings);
}

static void close_connection(struct connection *db)
{
    for (int i = 0; i < db->statement_count; i++)
        connection_end(db, &db->statements[i]);
    PQfinish(self(db)->handle);
    free(db);
}

static struct connection *open_connection(const char *url, double lease, struct faults *faults)
{
    /* libpq's own message could quote the password. */
    PQconninfoOption *options = PQconninfoParse(url, NULL);
    if (!options) {
        faults_add(faults, FAULT_INVALID, NULL, "--db is not a well-formed postgresql:// URL");
        return NULL;
    }
    PQconninfoFree(options);
    struct postgres_connection *connection = calloc(1, sizeof *connection);
    if (!connection) {
        faults_no_memory(faults);
        return NULL;
    }
    connection->base.driver = &postgres_driver;
    connection->url = url;
    connection->lease = lease;
    connect_anew(&connection->base);
    if (connection_check(&connection->base, faults))
        return &connection->base;
    close_connection(&connection->base);
    return NULL;
}

static void translate(const char *sql, char translated[SQL_MAX])
{
    assert(strlen(sql) < SQL_MAX);
    while (*sql) {
        if (strncmp(sql, "/*pg", 4) == 0 || strncmp(sql, "*/", 2) == 0) {
            sql += *sql == '/' ? 4 : 2;
            continue;
        }
        *translated++ = (char)(*sql == '?' ? '$' : *sql);
        sql++;
    }
    *translated = '\0';
}

static PGresult *execute(struct connection *db, struct statement *statement,
                         const struct argument *arguments)
{
    char digits[MAX_ARGUMENTS][24];
    const char *values[MAX_ARGUMENTS];
    int lengths[MAX_ARGUMENTS];
    int is_binary[MAX_ARGUMENTS];
    Oid types[MAX_ARGUMENTS];
    int count = 0;
    for (; arguments[count].type != ARGUMENT_END; count++) {
        const struct argument *argument = &arguments[count];
        assert(count < MAX_ARGUMENTS);
        snprintf(digits[count], sizeof digits[count], "%" PRId64, argument->integer);
        is_binary[count] = argument->type == ARGUMENT_TEXT;
        types[count] = is_binary[count] ? OID_TEXT : OID_BIGINT;
        values[count] = is_binary[count] ? argument->text.data : digits[count];
        lengths[count] = (int)argument->text.size;
        if (argument->text.size >= 1000000000) {
            connection_fail(db, FAULT_TOO_LARGE, "over 1 GB");
            return NULL;
        }
    }
    char name[24];
    snprintf(name, sizeof name, "s%d", (int)(statement - db->statements));
    if (!statement->prepared) {
        char sql[SQL_MAX];
        translate(statement->sql, sql);
        PGresult *result = PQprepare(self(db)->handle, name, sql, count, types);
        if (!succeeded(result))
            return result;
        PQclear(result);
        statement->prepared = statement;
    }
    return PQexecPrepared(self(db)->handle, name, count, values, lengths, is_binary, 0);
}

static void start(struct connection *db, struct statement *statement,
                  const struct argument *arguments)
{
    bool may_reconnect = PQtransactionStatus(self(db)->handle) != PQTRANS_INTRANS;
    PGresult *result = execute(db, statement, arguments);
    if (!succeeded(result) && may_reconnect && PQstatus(self(db)->handle) == CONNECTION_BAD) {
        PQclear(result);
        connect_anew(db);
        result = db->error ? NULL : execute(db, statement, arguments);
    }
    if (!succeeded(result))
        fail(db);
    statement->result = result;
    statement->row = -1;
}

static bool step(struct connection *db, struct statement *statement)
{
    (void)db;
    return ++statement->row < PQntuples(statement->result);
}

static int64_t get_integer(struct statement *row, int column)
{
    return strtoll(PQgetvalue(row->result, row->row, column), NULL, 10);
}

static struct text get_text(struct connection *db, struct statement *row, int column)
{
    (void)db;
    if (PQgetisnull(row->result, row->row, column))
        return (struct text){0};
    return (struct text){PQgetvalue(row->result, row->row, column),
                         (size_t)PQgetlength(row->result, row->row, column)};
}

static void end(struct statement *statement)
{
    PQclear(statement->result);
}

static void roll_back(struct connection *db)
{
    PGTransactionStatusType status = PQtransactionStatus(self(db)->handle);
    if (status == PQTRANS_INTRANS || status == PQTRANS_INERROR)
        PQclear(PQexec(self(db)->handle, "ROLLBACK"));
}

bool postgres_next_notice(struct connection *db, int milliseconds, char *payload, size_t size)
{
    PGconn *handle = self(db)->handle;
    PGnotify *notice = PQnotifies(handle);
    if (!notice) {
        poll(&(struct pollfd){.fd = PQsocket(handle), .events = POLLIN}, 1, milliseconds);
        if (!PQconsumeInput(handle))
            fail(db);
        notice = PQnotifies(handle);
    }
    if (!notice)
        return false;
    snprintf(payload, size, "%s", notice->extra);
    PQfreemem(notice);
    return true;
}

const struct driver postgres_driver = {
    .shared = true,
    .open = open_connection,
    .close = close_connection,
    .prepare_schema = postgres_prepare_schema,
    .start = start,
    .step = step,
    .integer = get_integer,
    .text = get_text,
    .end = end,
    .roll_back = roll_back,
    .begin = "BEGIN",
};
