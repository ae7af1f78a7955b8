/* One SQLite connection, for one thread at a time, that keeps its statements prepared. Failure is
 * sticky: after an error every call does nothing, so a caller checks once, with connection_check.
 */
#ifndef QVRP_STORE_SQLITE_CONNECTION_H
#define QVRP_STORE_SQLITE_CONNECTION_H

#include <sqlite3.h>

#include "store/store.h"

#define CONNECTION_MAX_STATEMENTS 32
#define CONNECTION_BUSY_MS 2000

struct connection {
    sqlite3 *db;
    struct connection *next; /* for the owner's list */
    int error;               /* the first since the last check */
    char message[160];
    int statement_count;
    struct {
        const char *sql;
        sqlite3_stmt *prepared;
    } statements[CONNECTION_MAX_STATEMENTS];
};

/* A value for a statement's parameter. Text and bytes are borrowed until the next check. */
struct value {
    enum {
        VALUE_END,
        VALUE_INTEGER,
        VALUE_TEXT,
    } type;
    int64_t integer;
    struct text text;
};

struct value value_integer(int64_t integer);
struct value value_string(const char *string);
struct value value_text(struct text text);

#define VALUES(...) ((const struct value[]){__VA_ARGS__, {.type = VALUE_END}})

/* The file must exist. */
struct connection *connection_open(const char *path, struct faults *faults);
void connection_close(struct connection *connection);

/* Starts a statement, whose rows come from connection_step. `sql` must be static, since its address
 * finds it again. `values` is VALUES(...) or NULL. */
sqlite3_stmt *connection_query(struct connection *connection, const char *sql,
                               const struct value *values);
bool connection_step(struct connection *connection, sqlite3_stmt *statement);

/* A column of the current row, until the next step. */
struct text connection_text(struct connection *connection, sqlite3_stmt *row, int column);

/* The first column of the first row, or 0. */
int64_t connection_integer(struct connection *connection, const char *sql,
                           const struct value *values);

/* Runs a write to its end, and returns how many rows it changed. */
int connection_run(struct connection *connection, const char *sql, const struct value *values);

/* Runs any number of statements, and keeps none. */
void connection_script(struct connection *connection, const char *sql);

/* Ends every statement. After an error it also rolls back, adds a fault and returns false. */
bool connection_check(struct connection *connection, struct faults *faults);

#endif
