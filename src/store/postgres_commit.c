/* A COMMIT whose answer is lost may have happened or not. The server knows, by the transaction's
 * number, so that is read beforehand and asked about on a new connection. */
#include <math.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "store/postgres.h"

#define PAUSE_MICROSECONDS 20000

enum outcome {
    OUTCOME_UNKNOWN,
    OUTCOME_COMMITTED,
    OUTCOME_ABORTED,
};

static enum outcome ask(struct connection *inquiry, const struct postgres_connection *lost,
                        int64_t transaction)
{
    /* If the COMMIT never arrived, the old session is still waiting for it. */
    connection_run(inquiry,
                   "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid = ?1"
                   " AND backend_xid::text = (?2 % 4294967296)::text"
                   " AND state = 'idle in transaction'",
                   ARGUMENTS(sql_integer(lost->backend), sql_integer(transaction)));
    enum outcome outcome = (enum outcome)connection_run(
        inquiry,
        "SELECT CASE WHEN ?1 > txid_current() THEN 2"
        " ELSE CASE txid_status(?1) WHEN 'committed' THEN 1 WHEN 'aborted' THEN 2 END END",
        ARGUMENTS(sql_integer(transaction)));
    connection_reset(inquiry);
    /* After a crash or a failover, a number that never reached the disk is given out again. */
    if (outcome == OUTCOME_COMMITTED && postgres_of(inquiry)->server_run != lost->server_run)
        return OUTCOME_UNKNOWN;
    return outcome;
}

static enum outcome find_outcome(struct connection *db, int64_t transaction, double deadline)
{
    enum outcome outcome = OUTCOME_UNKNOWN;
    struct connection *inquiry = postgres_open_inquiry(db, deadline);
    if (!inquiry)
        return outcome;
    while (!(outcome = ask(inquiry, postgres_of(db), transaction)) && clock_seconds() < deadline)
        usleep(PAUSE_MICROSECONDS);
    postgres_driver.close(inquiry);
    return outcome;
}

void postgres_commit(struct connection *db)
{
    /* One that has written nothing has no number. */
    int64_t transaction = connection_run(db, "SELECT txid_current_if_assigned()", NULL);
    double sent = clock_seconds();
    PQclear(postgres_run(db, "COMMIT"));
    if (!transaction || !db->error || postgres_of(db)->handle)
        return;
    double deadline =
        fmax(sent + POSTGRES_SILENCE_SECONDS, clock_seconds()) + POSTGRES_INQUIRY_SECONDS;
    enum outcome outcome = find_outcome(db, transaction, deadline);
    if (outcome == OUTCOME_UNKNOWN) {
        database_report(db->database, db->error, db->message);
        db->error = DB_OK;
        connection_fail(db, DB_IN_DOUBT, "it is not known whether transaction %lld was committed",
                        (long long)transaction);
        return;
    }
    log_warn("database: the answer to a COMMIT was lost; it turned out to be %s",
             outcome == OUTCOME_COMMITTED ? "stored" : "not stored");
    db->error = outcome == OUTCOME_COMMITTED ? DB_OK : DB_UNREACHABLE;
}
