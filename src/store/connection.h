/* One connection to either database, for one thread at a time, that keeps its statements prepared.
 * Failure is sticky: after an error every call does nothing, so a caller checks once, with
 * connection_check.
 *
 * Statements are written once for both. Parameters are ?1, ?2 and so on; what stands in a comment
 * that opens with "pg" is for PostgreSQL alone; and qvrp_now() is the database's own clock, in
 * milliseconds since 1970. */
#ifndef QVRP_STORE_CONNECTION_H
#define QVRP_STORE_CONNECTION_H

#include "store/database.h"

#define CONNECTION_MAX_STATEMENTS 48
/* Writing this much takes a few milliseconds. More is kept out of the way of small writes. */
#define LARGE_BYTES (256 << 10)

/* A value for a statement's parameter. Text is borrowed until the next check. */
struct argument {
    enum {
        ARGUMENT_END,
        ARGUMENT_INTEGER,
        ARGUMENT_TEXT,
    } type;
    int64_t integer;
    struct text text;
};

struct argument sql_integer(int64_t integer);
struct argument sql_string(const char *string);
struct argument sql_text(struct text text);

#define ARGUMENTS(...) ((const struct argument[]){__VA_ARGS__, {.type = ARGUMENT_END}})

struct statement {
    const char *sql;
    void *prepared; /* the driver's */
    void *result;
    int row;
};

/* Each driver's own struct begins with this one. */
struct connection {
    const struct driver *driver;
    struct database *database;
    struct connection *next; /* for the owner's list */
    bool may_take_long;      /* until the next check, wait for as long as the server is at work */
    enum db_error error;     /* the first since the last check */
    char message[DB_MESSAGE_SIZE]; /* for the operator: it may hold an address or a path */
    int statement_count;
    struct statement statements[CONNECTION_MAX_STATEMENTS];
};

struct driver {
    bool shared;
    /* Before any connection: checks the location, and sets it in `database`. */
    bool (*attach)(struct database *database, const char *location, struct faults *faults);
    /* NULL without memory. Any other failure is left in the connection. */
    struct connection *(*open)(struct database *database);
    void (*close)(struct connection *db);
    /* On a writing connection, first of all: checks whose database it is, and migrates it. */
    void (*prepare_schema)(struct connection *db);

    void (*start)(struct connection *db, struct statement *statement,
                  const struct argument *arguments);
    bool (*step)(struct connection *db, struct statement *statement);
    int64_t (*integer)(struct statement *statement, int column);
    struct text (*text)(struct connection *db, struct statement *statement, int column);
    void (*end)(struct statement *statement);

    void (*begin)(struct connection *db);
    /* Unless the error is DB_IN_DOUBT, the transaction is stored if and only if there is none. */
    void (*commit)(struct connection *db);
    void (*roll_back)(struct connection *db);

    /* The rest may be NULL. */

    /* Adds or replaces a document of more than LARGE_BYTES. */
    void (*put_large)(struct connection *db, int64_t job, const char *kind, struct text body);
    /* Removes what erased rows left behind; false to be called again later. */
    bool (*scrub)(struct connection *db);
    /* Lets the next transaction use the reserve of a full disk. A scrub takes it back. */
    void (*use_reserve)(struct connection *db);
};

extern const struct driver sqlite_driver;
extern const struct driver postgres_driver;

/* Keeps the first error. */
void connection_fail(struct connection *db, enum db_error error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Starts a statement, whose rows come from connection_step. `sql` must be static, since its address
 * finds it again. `arguments` is ARGUMENTS(...) or NULL. */
struct statement *connection_query(struct connection *db, const char *sql,
                                   const struct argument *arguments);
bool connection_step(struct connection *db, struct statement *statement);

/* Columns of the current row, until the next step. NULL is 0, or text with no data. */
int64_t column_integer(struct connection *db, struct statement *row, int column);
struct text column_text(struct connection *db, struct statement *row, int column);
void column_copy(struct connection *db, struct statement *row, int column, char *text, size_t size);

/* Leaves the rest of its rows unread. */
void connection_end(struct connection *db, struct statement *statement);

/* Runs a statement to its end, and gives the first column of its first row, or 0. A write that ends
 * in RETURNING 1 thus tells whether it changed anything. */
int64_t connection_run(struct connection *db, const char *sql, const struct argument *arguments);

/* Ends every statement and gives the error, after which it rolls back. */
enum db_error connection_reset(struct connection *db);

/* The same, and reports the error to the database's log. */
enum db_error connection_check(struct connection *db);

#endif
