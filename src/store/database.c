#include "store/database.h"

#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"

#define REPEAT_SECONDS 60.0

void database_report(struct database *database, enum db_error error, const char *message)
{
    if (error == DB_SILENT && !atomic_exchange(&database->offline, true))
        database->outages++;
    double now = clock_seconds();
    pthread_mutex_lock(&database->log_lock);
    if (strcmp(message, database->logged) != 0 || now > database->logged_at + REPEAT_SECONDS) {
        snprintf(database->logged, sizeof database->logged, "%s", message);
        database->logged_at = now;
        log_error("database: %s", message);
    }
    pthread_mutex_unlock(&database->log_lock);
}

void database_recovered(struct database *database)
{
    pthread_mutex_lock(&database->log_lock);
    database->logged[0] = '\0';
    pthread_mutex_unlock(&database->log_lock);
    log_info("the database takes writes again");
    database->offline = false;
    database->write_error = DB_OK;
}

static const char *why_unavailable(enum db_error error)
{
    switch (error) {
    case DB_UNREACHABLE:
    case DB_SILENT:
        return "the database does not answer";
    case DB_IN_DOUBT:
        return "the database stopped answering during the commit, so it is not known whether this "
               "was stored; a job is safe to send again with the same Idempotency-Key";
    case DB_LOCKED:
        return "the job is locked by another transaction in the database";
    case DB_FULL:
    case DB_NO_ROOM:
        return "the database's disk is too full for this; deleting jobs makes room";
    default:
        return "the database reported an error, which is in the daemon's log";
    }
}

enum store_result database_fault(enum db_error error, struct faults *faults)
{
    if (error == DB_NO_MEMORY)
        faults_no_memory(faults);
    else if (error == DB_TOO_LARGE)
        faults_add(faults, FAULT_TOO_LARGE, NULL, "the job is larger than the database can hold");
    else if (error == DB_BAD_TEXT)
        faults_add(faults, FAULT_INVALID, NULL, "the database takes only text that is UTF-8");
    else
        faults_add(faults, FAULT_UNAVAILABLE, NULL, "%s", why_unavailable(error));
    return STORE_FAULT;
}
