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

/* Since PostgreSQL 15, only a database's owner may create tables in `public`. */
static void check_grant(struct connection *db)
{
    struct statement *row = connection_query(
        db,
        "SELECT quote_ident(name), quote_ident(current_user)"
        " FROM coalesce(current_schema(), 'public') AS name"
        " WHERE NOT coalesce(has_schema_privilege(current_schema(), 'CREATE'), FALSE)",
        NULL);
    if (connection_step(db, row))
        connection_fail(db, DB_FAILED,
                        "its role may not create tables; as the database's owner, run: "
                        "GRANT USAGE, CREATE ON SCHEMA %s TO %s",
                        column_text(db, row, 0).data, column_text(db, row, 1).data);
}

void postgres_prepare_schema(struct connection *db)
{
    /* The lock, whose number spells "qvrp", lets daemons start at the same moment. */
    db->may_take_long = true;
    postgres_script(db, "BEGIN; SELECT pg_advisory_xact_lock(1903587952)");
    if (!connection_run(db, "SELECT count(to_regclass('qvrp_format'))", NULL)) {
        check_grant(db);
        postgres_script(db, "CREATE TABLE IF NOT EXISTS qvrp_format (version BIGINT NOT NULL)");
    }
    int64_t version = connection_run(db, "SELECT max(version) FROM qvrp_format", NULL);
    if (version > SCHEMA_VERSION)
        connection_fail(
            db, DB_FOREIGN,
            "the database is from a newer qvrp: its format is %d, and this one reads up to %d",
            (int)version, SCHEMA_VERSION);
    for (; version < SCHEMA_VERSION; version++) {
        postgres_script(db, migrations[version]);
        connection_run(db, "INSERT INTO qvrp_format VALUES (?1)",
                       ARGUMENTS(sql_integer(version + 1)));
    }
    postgres_script(db, "COMMIT");
}
