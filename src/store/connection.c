#include "store/connection.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct argument sql_integer(int64_t integer)
{
    return (struct argument){.type = ARGUMENT_INTEGER, .integer = integer};
}

struct argument sql_text(struct text text)
{
    return (struct argument){.type = ARGUMENT_TEXT, .text = text};
}

struct argument sql_string(const char *string)
{
    return sql_text((struct text){string, string ? strlen(string) : 0});
}

void connection_fail(struct connection *db, enum db_error error, const char *format, ...)
{
    if (db->error)
        return;
    db->error = error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(db->message, sizeof db->message, format, arguments);
    va_end(arguments);
    db->message[strcspn(db->message, "\n")] = '\0';
}

struct statement *connection_query(struct connection *db, const char *sql,
                                   const struct argument *arguments)
{
    static const struct argument none = {.type = ARGUMENT_END};
    struct statement *statement = db->statements;
    while (statement < db->statements + db->statement_count && statement->sql != sql)
        statement++;
    assert(statement < db->statements + CONNECTION_MAX_STATEMENTS);
    if (!statement->sql)
        db->statements[db->statement_count++].sql = sql;
    connection_end(db, statement);
    if (!db->error)
        db->driver->start(db, statement, arguments ? arguments : &none);
    return statement;
}

bool connection_step(struct connection *db, struct statement *statement)
{
    return !db->error && db->driver->step(db, statement);
}

int64_t column_integer(struct connection *db, struct statement *row, int column)
{
    return db->driver->integer(row, column);
}

struct text column_text(struct connection *db, struct statement *row, int column)
{
    return db->driver->text(db, row, column);
}

void column_copy(struct connection *db, struct statement *row, int column, char *text, size_t size)
{
    const char *found = column_text(db, row, column).data;
    snprintf(text, size, "%s", found ? found : "");
}

void connection_end(struct connection *db, struct statement *statement)
{
    if (statement->result)
        db->driver->end(statement);
    statement->result = NULL;
}

int64_t connection_run(struct connection *db, const char *sql, const struct argument *arguments)
{
    struct statement *statement = connection_query(db, sql, arguments);
    bool found = connection_step(db, statement);
    int64_t first = found ? column_integer(db, statement, 0) : 0;
    while (found)
        found = connection_step(db, statement);
    connection_end(db, statement);
    return db->error ? 0 : first;
}

enum db_error connection_reset(struct connection *db)
{
    for (int i = 0; i < db->statement_count; i++)
        connection_end(db, &db->statements[i]);
    enum db_error error = db->error;
    db->may_take_long = false;
    db->error = DB_OK;
    if (error)
        db->driver->roll_back(db);
    db->error = DB_OK;
    return error;
}

enum db_error connection_check(struct connection *db)
{
    if (db->error)
        database_report(db->database, db->error, db->message);
    return connection_reset(db);
}
