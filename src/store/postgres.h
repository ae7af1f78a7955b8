/* What the parts of the PostgreSQL driver share. */
#ifndef QVRP_STORE_POSTGRES_H
#define QVRP_STORE_POSTGRES_H

#include <libpq-fe.h>

#include "base/buffer.h"
#include "store/connection.h"

/* A server that says nothing for this long is given up, or asked on another connection what it is
 * doing. The two together stay under 5 s. */
#define POSTGRES_SILENCE_SECONDS 2.5
#define POSTGRES_INQUIRY_SECONDS 1.5

struct postgres_connection {
    struct connection base;
    PGconn *handle;  /* NULL while there is no connection */
    double deadline; /* for every wait, by clock_seconds() */
    /* Of the latest connection. */
    int outages;        /* the database's count when it was made */
    int64_t backend;    /* the server's process */
    int64_t server_run; /* differs after a crash of the server, and on another server */
    bool escapes;       /* the database's encoding lacks some characters */
    char alphabet[512]; /* those beyond ASCII that it has, in UTF-8 */
};

static inline struct postgres_connection *postgres_of(struct connection *db)
{
    return (struct postgres_connection *)db;
}

/* postgres_connect.c */

/* Replaces the connection to the server, or leaves an error within about 3 s. */
void postgres_connect(struct connection *db);
void postgres_disconnect(struct connection *db);

/* A second connection, to ask about this one until the deadline. NULL without memory. */
struct connection *postgres_open_inquiry(struct connection *db, double deadline);

/* postgres_wait.c. Each `sent` is what a sending function of libpq returned. */

/* Waits until all is sent. */
bool postgres_flush(struct connection *db, int sent);

/* Waits for the answer, and gives its last result; NULL after an error. */
PGresult *postgres_await(struct connection *db, int sent);

/* Sends any number of statements on the present connection, and awaits the answer. */
PGresult *postgres_run(struct connection *db, const char *sql);

/* Waits up to this long for the next notification, and gives its payload. */
bool postgres_next_notice(struct connection *db, int milliseconds, char *payload, size_t size);

/* postgres_encoding.c */

/* Finds out which characters the database can hold. */
void postgres_learn_encoding(struct connection *db);

/* The text as the database can hold it, which may be in `escaped`. */
struct text postgres_encode(struct connection *db, struct text text, struct buffer *escaped);

/* The reverse, in place. */
struct text postgres_decode(struct connection *db, char *text, size_t size);

/* Runs any number of statements, and keeps none. It connects if need be. */
void postgres_script(struct connection *db, const char *sql);

/* As in struct driver. */
void postgres_prepare_schema(struct connection *db);
void postgres_commit(struct connection *db);
void postgres_put_large(struct connection *db, int64_t job, const char *kind, struct text body);

#endif
