/* Migration n takes a database from format n to n + 1. A released one never changes: add another.
 */
#include "store/postgres.h"
#include "store/schema.h"

static const char *const migrations[] = {
    SCHEMA_1("BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY")
    /* Counters, as SQLite has, would make every daemon wait for one row. */
    "CREATE VIEW statuses AS SELECT status, count(*) AS jobs FROM jobs GROUP BY status;\n"
    "CREATE FUNCTION qvrp_now() RETURNS BIGINT LANGUAGE sql STABLE\n"
    "  AS 'SELECT (extract(epoch FROM statement_timestamp()) * 1000)::bigint';\n"
    "CREATE FUNCTION qvrp_announce() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN\n"
    "  PERFORM pg_notify('qvrp', CASE WHEN TG_OP = 'DELETE' THEN 'd' || OLD.id\n"
    "    WHEN NEW.status = 'queued' THEN 'q' || NEW.id\n"
    "    WHEN NEW.status <> 'running' THEN 'e' || NEW.id\n"
    "    WHEN NEW.cancel_wanted = 1 THEN 'c' || NEW.id ELSE 'r' || NEW.id END);\n"
    "  RETURN NULL; END $$;\n"
    "CREATE TRIGGER announce_row AFTER INSERT OR DELETE ON jobs\n"
    "  FOR EACH ROW EXECUTE FUNCTION qvrp_announce();\n"
    "CREATE TRIGGER announce_change AFTER UPDATE ON jobs FOR EACH ROW\n"
    "  WHEN (OLD.status <> NEW.status OR OLD.cancel_wanted <> NEW.cancel_wanted)\n"
    "  EXECUTE FUNCTION qvrp_announce();\n",
};

#define SCHEMA_VERSION ((int)(sizeof migrations / sizeof migrations[0]))

bool postgres_prepare_schema(struct connection *db, const char *name, struct faults *faults)
{
    /* The lock, whose number spells "qvrp", lets daemons start at the same moment. */
    postgres_script(db, "BEGIN; SELECT pg_advisory_xact_lock(1903587952);"
                        "CREATE TABLE IF NOT EXISTS qvrp_format (version BIGINT NOT NULL)");
    int64_t version = connection_run(db, "SELECT max(version) FROM qvrp_format", NULL);
    if (version > SCHEMA_VERSION)
        return faults_add(faults, FAULT_INVALID, NULL,
                          "%s is from a newer qvrp: its format is %d, and this one reads up to %d",
                          name, (int)version, SCHEMA_VERSION);
    for (; version < SCHEMA_VERSION; version++) {
        postgres_script(db, migrations[version]);
        connection_run(db, "INSERT INTO qvrp_format VALUES (?1)",
                       ARGUMENTS(sql_integer(version + 1)));
    }
    postgres_script(db, "COMMIT");
    return connection_check(db, faults);
}
