#include "store/sqlite_connection.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct value value_integer(int64_t integer)
{
    return (struct value){.type = VALUE_INTEGER, .integer = integer};
}

struct value value_text(struct text text)
{
    return (struct value){.type = VALUE_TEXT, .text = text};
}

struct value value_string(const char *string)
{
    return value_text((struct text){string, string ? strlen(string) : 0});
}

static void note(struct connection *connection, int code)
{
    if (connection->error || code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE)
        return;
    connection->error = code;
    snprintf(connection->message, sizeof connection->message, "%s", sqlite3_errmsg(connection->db));
}

struct connection *connection_open(const char *path, struct faults *faults)
{
    struct connection *connection = calloc(1, sizeof *connection);
    if (!connection) {
        faults_no_memory(faults);
        return NULL;
    }
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    note(connection, sqlite3_open_v2(path, &connection->db, flags, NULL));
    if (!connection->error)
        sqlite3_busy_timeout(connection->db, CONNECTION_BUSY_MS);
    if (connection_check(connection, faults))
        return connection;
    connection_close(connection);
    return NULL;
}

void connection_close(struct connection *connection)
{
    if (!connection)
        return;
    for (int i = 0; i < connection->statement_count; i++)
        sqlite3_finalize(connection->statements[i].prepared);
    sqlite3_close(connection->db);
    free(connection);
}

static sqlite3_stmt *prepare(struct connection *connection, const char *sql)
{
    int i = 0;
    for (; i < connection->statement_count; i++)
        if (connection->statements[i].sql == sql)
            return connection->statements[i].prepared;
    assert(i < CONNECTION_MAX_STATEMENTS);
    sqlite3_stmt *prepared = NULL;
    note(connection,
         sqlite3_prepare_v3(connection->db, sql, -1, SQLITE_PREPARE_PERSISTENT, &prepared, NULL));
    if (!prepared)
        return NULL;
    connection->statements[i].sql = sql;
    connection->statements[i].prepared = prepared;
    connection->statement_count++;
    return prepared;
}

static int bind_value(sqlite3_stmt *statement, int index, const struct value *value)
{
    if (value->type == VALUE_INTEGER)
        return sqlite3_bind_int64(statement, index, value->integer);
    return sqlite3_bind_text64(statement, index, value->text.data, value->text.size, SQLITE_STATIC,
                               SQLITE_UTF8);
}

sqlite3_stmt *connection_query(struct connection *connection, const char *sql,
                               const struct value *values)
{
    sqlite3_stmt *statement = connection->error ? NULL : prepare(connection, sql);
    if (!statement)
        return NULL;
    sqlite3_reset(statement);
    for (int i = 0; values && values[i].type != VALUE_END; i++)
        note(connection, bind_value(statement, i + 1, &values[i]));
    return statement;
}

bool connection_step(struct connection *connection, sqlite3_stmt *statement)
{
    if (connection->error)
        return false;
    int code = sqlite3_step(statement);
    note(connection, code);
    return code == SQLITE_ROW;
}

struct text connection_text(struct connection *connection, sqlite3_stmt *row, int column)
{
    if (sqlite3_column_type(row, column) == SQLITE_NULL)
        return (struct text){0};
    const char *data = (const char *)sqlite3_column_text(row, column);
    if (!data)
        note(connection, SQLITE_NOMEM);
    return (struct text){data, (size_t)sqlite3_column_bytes(row, column)};
}

int64_t connection_integer(struct connection *connection, const char *sql,
                           const struct value *values)
{
    sqlite3_stmt *row = connection_query(connection, sql, values);
    int64_t integer = connection_step(connection, row) ? sqlite3_column_int64(row, 0) : 0;
    sqlite3_reset(row);
    return integer;
}

int connection_run(struct connection *connection, const char *sql, const struct value *values)
{
    sqlite3_stmt *statement = connection_query(connection, sql, values);
    while (connection_step(connection, statement))
        continue;
    return connection->error ? 0 : sqlite3_changes(connection->db);
}

void connection_script(struct connection *connection, const char *sql)
{
    if (!connection->error)
        note(connection, sqlite3_exec(connection->db, sql, NULL, NULL, NULL));
}

bool connection_check(struct connection *connection, struct faults *faults)
{
    for (int i = 0; i < connection->statement_count; i++) {
        sqlite3_reset(connection->statements[i].prepared);
        sqlite3_clear_bindings(connection->statements[i].prepared);
    }
    int error = connection->error;
    if (!error)
        return true;
    connection->error = SQLITE_OK;
    if (connection->db && !sqlite3_get_autocommit(connection->db))
        sqlite3_exec(connection->db, "ROLLBACK", NULL, NULL, NULL);
    if (error == SQLITE_NOMEM)
        return faults_no_memory(faults);
    if (error == SQLITE_TOOBIG)
        return faults_add(faults, FAULT_TOO_LARGE, NULL,
                          "the job is larger than the %d bytes that the database can hold",
                          sqlite3_limit(connection->db, SQLITE_LIMIT_LENGTH, -1));
    return faults_add(faults, FAULT_UNAVAILABLE, NULL, "database error: %s", connection->message);
}
