/* Statements. A connection is made by its first statement, and if it has broken, made again by the
 * next one outside a transaction. */
#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "store/postgres.h"

#define MAX_ARGUMENTS 12
#define SQL_MAX 1024
#define OID_BIGINT 20
#define OID_TEXT 25

/* A password with a bare @ or / in a URL ends up in the host or the port, which errors quote. */
static bool is_well_formed(const PQconninfoOption *option)
{
    for (; option->keyword; option++) {
        const char *value = option->val;
        if (!value || !*value)
            continue;
        if (strcmp(option->keyword, "port") == 0 && value[strspn(value, "0123456789, ")])
            return false;
        if (strcmp(option->keyword, "host") == 0 && *value != '/' && strpbrk(value + 1, "@=;"))
            return false;
    }
    return true;
}

/* No message repeats the location, nor what libpq says of it, which could quote the password. */
static bool attach(struct database *database, const char *location, struct faults *faults)
{
    PQconninfoOption *options = PQconninfoParse(location, NULL);
    bool ok = options && is_well_formed(options);
    PQconninfoFree(options);
    if (!ok)
        return faults_add(faults, FAULT_INVALID, NULL,
                          "--db is not a well-formed postgresql:// URL or connection string");
    database->location = strdup(location);
    return database->location || faults_no_memory(faults);
}

static struct connection *open_connection(struct database *database)
{
    struct postgres_connection *connection = calloc(1, sizeof *connection);
    if (!connection)
        return NULL;
    connection->base.driver = &postgres_driver;
    connection->base.database = database;
    connection->deadline = INFINITY;
    return &connection->base;
}

static void close_connection(struct connection *db)
{
    for (int i = 0; i < db->statement_count; i++)
        connection_end(db, &db->statements[i]);
    postgres_disconnect(db);
    free(db);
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

/* Arguments as libpq takes them. */
struct parameters {
    int count;
    const char *values[MAX_ARGUMENTS];
    int lengths[MAX_ARGUMENTS];
    int is_binary[MAX_ARGUMENTS];
    Oid types[MAX_ARGUMENTS];
    char digits[MAX_ARGUMENTS][24];
    struct buffer escaped[MAX_ARGUMENTS];
};

static void add_parameter(struct connection *db, struct parameters *list,
                          const struct argument *argument)
{
    int i = list->count++;
    assert(i < MAX_ARGUMENTS);
    if (argument->type == ARGUMENT_INTEGER) {
        snprintf(list->digits[i], sizeof list->digits[i], "%" PRId64, argument->integer);
        list->types[i] = OID_BIGINT;
        list->values[i] = list->digits[i];
        return;
    }
    struct text text = postgres_encode(db, argument->text, &list->escaped[i]);
    list->types[i] = OID_TEXT;
    list->is_binary[i] = true;
    list->values[i] = text.data;
    list->lengths[i] = (int)text.size;
}

static PGresult *execute(struct connection *db, struct statement *statement,
                         const struct argument *arguments)
{
    PGconn *handle = postgres_of(db)->handle;
    PGresult *result = NULL;
    struct parameters list = {0};
    for (; arguments->type != ARGUMENT_END; arguments++)
        add_parameter(db, &list, arguments);
    char name[24];
    snprintf(name, sizeof name, "s%d", (int)(statement - db->statements));
    if (!db->error && !statement->prepared) {
        char sql[SQL_MAX];
        translate(statement->sql, sql);
        PQclear(postgres_await(db, PQsendPrepare(handle, name, sql, list.count, list.types)));
        statement->prepared = db->error ? NULL : statement;
    }
    if (!db->error)
        result = postgres_await(db, PQsendQueryPrepared(handle, name, list.count, list.values,
                                                        list.lengths, list.is_binary, 0));
    for (int i = 0; i < list.count; i++)
        buffer_free(&list.escaped[i]);
    return result;
}

/* Returns whether what comes next may be tried again, should the connection turn out to be dead. */
static bool ensure_connection(struct connection *db)
{
    struct postgres_connection *connection = postgres_of(db);
    PGTransactionStatusType status = PQtransactionStatus(connection->handle);
    if (status == PQTRANS_INTRANS)
        return false;
    if (status == PQTRANS_IDLE && connection->outages == db->database->outages)
        return true;
    postgres_connect(db);
    return false;
}

static bool reconnect_if_lost(struct connection *db)
{
    if (db->error != DB_UNREACHABLE)
        return false;
    db->error = DB_OK;
    postgres_connect(db);
    return !db->error;
}

static void start(struct connection *db, struct statement *statement,
                  const struct argument *arguments)
{
    bool may_retry = ensure_connection(db);
    statement->result = execute(db, statement, arguments);
    if (may_retry && reconnect_if_lost(db))
        statement->result = execute(db, statement, arguments);
    statement->row = -1;
}

void postgres_script(struct connection *db, const char *sql)
{
    bool may_retry = !db->error && ensure_connection(db);
    PQclear(postgres_run(db, sql));
    if (may_retry && reconnect_if_lost(db))
        PQclear(postgres_run(db, sql));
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
    if (PQgetisnull(row->result, row->row, column))
        return (struct text){0};
    return postgres_decode(db, PQgetvalue(row->result, row->row, column),
                           (size_t)PQgetlength(row->result, row->row, column));
}

static void end(struct statement *statement)
{
    PQclear(statement->result);
}

/* A transaction holds many callers' changes, so it soon gives up on a lock. */
static void begin(struct connection *db)
{
    postgres_script(db, "BEGIN; SET LOCAL lock_timeout = 250");
}

static void roll_back(struct connection *db)
{
    PGTransactionStatusType status = PQtransactionStatus(postgres_of(db)->handle);
    if (status == PQTRANS_INTRANS || status == PQTRANS_INERROR)
        PQclear(postgres_run(db, "ROLLBACK"));
}

const struct driver postgres_driver = {
    .shared = true,
    .attach = attach,
    .open = open_connection,
    .close = close_connection,
    .prepare_schema = postgres_prepare_schema,
    .start = start,
    .step = step,
    .integer = get_integer,
    .text = get_text,
    .end = end,
    .begin = begin,
    .commit = postgres_commit,
    .roll_back = roll_back,
    .put_large = postgres_put_large,
};
