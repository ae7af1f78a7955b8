/* What all connections to one database share: where it is, and what is known of its health. */
#ifndef QVRP_STORE_DATABASE_H
#define QVRP_STORE_DATABASE_H

#include <pthread.h>
#include <stdatomic.h>

#include "store/store.h"

#define DB_MESSAGE_SIZE 300
/* The longest wait for a turn on a server's connection, or for a locked row. */
#define DB_QUEUE_SECONDS 3.0

enum db_error {
    DB_OK,
    DB_FAILED,      /* for a reason not named below */
    DB_UNREACHABLE, /* the connection was refused or broke */
    DB_SILENT,      /* the server did not answer in time */
    DB_IN_DOUBT,    /* a COMMIT went unanswered, and so did the question of what became of it */
    DB_LOCKED,      /* another transaction is in the way */
    DB_CONFLICT,    /* a constraint was broken, as by a race for one key */
    DB_FULL,        /* the disk refused a write */
    DB_NO_ROOM,     /* a new job would leave too little of the disk */
    DB_BAD_TEXT,
    DB_TOO_LARGE,
    DB_NO_MEMORY,
    DB_FOREIGN, /* not qvrp's, or a newer version's */
};

/* `log_lock` guards what follows it; the rest is atomic or constant. */
struct database {
    const struct driver *driver;
    char *location;
    double lease;
    int locked_file;                   /* SQLite's, or -1 */
    struct disk_space *space;          /* SQLite's, or NULL */
    atomic_bool offline;               /* silent, or not yet set up: calls fail without trying */
    atomic_int outages;                /* how often it went offline */
    _Atomic enum db_error write_error; /* why it refuses writes, or DB_OK */
    atomic_int large_reads;            /* of documents in parts, under way */
    pthread_mutex_t log_lock;
    char logged[DB_MESSAGE_SIZE];
    double logged_at;
};

/* Logs an error, unless it repeats a recent one. A server that was silent is now offline. */
void database_report(struct database *database, enum db_error error, const char *message);

/* After a write that proved it well. */
void database_recovered(struct database *database);

/* Adds a fault in words for a client, and returns STORE_FAULT. */
enum store_result database_fault(enum db_error error, struct faults *faults);

#endif
