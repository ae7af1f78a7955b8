/* What format 1 has in both databases. BIGINT is an integer to SQLite too. */
#ifndef QVRP_STORE_SCHEMA_H
#define QVRP_STORE_SCHEMA_H

#define SCHEMA_1(sequence_type)                                                                    \
    "CREATE TABLE jobs (\n"                                                                        \
    "  sequence " sequence_type ",\n"                                                              \
    "  id TEXT NOT NULL UNIQUE,\n"                                                                 \
    "  client TEXT NOT NULL,\n"                                                                    \
    "  status TEXT NOT NULL DEFAULT 'queued',\n"                                                   \
    "  version BIGINT NOT NULL DEFAULT 1,\n"                                                       \
    "  attempt BIGINT NOT NULL DEFAULT 0,\n"                                                       \
    "  crashes BIGINT NOT NULL DEFAULT 0,\n"                                                       \
    "  threads BIGINT NOT NULL,\n"                                                                 \
    "  cancel_wanted BIGINT NOT NULL DEFAULT 0,\n"                                                 \
    "  lease_until BIGINT,\n"                                                                      \
    "  created_at BIGINT NOT NULL,\n"                                                              \
    "  started_at BIGINT,\n"                                                                       \
    "  finished_at BIGINT,\n"                                                                      \
    "  callback_due BIGINT,\n"                                                                     \
    "  callback_tries BIGINT NOT NULL DEFAULT 0,\n"                                                \
    "  callback_url TEXT,\n"                                                                       \
    "  idempotency_key TEXT,\n"                                                                    \
    "  fingerprint TEXT,\n"                                                                        \
    "  parameters TEXT NOT NULL,\n"                                                                \
    "  progress TEXT,\n"                                                                           \
    "  warnings TEXT NOT NULL,\n"                                                                  \
    "  error TEXT,\n"                                                                              \
    "  name TEXT);\n"                                                                              \
    "CREATE INDEX jobs_by_status ON jobs (status, sequence);\n"                                    \
    "CREATE INDEX jobs_by_client ON jobs (client, sequence);\n"                                    \
    "CREATE INDEX jobs_by_client_status ON jobs (client, status, sequence);\n"                     \
    "CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;\n"              \
    "CREATE INDEX jobs_by_callback ON jobs (callback_due) WHERE callback_due IS NOT NULL;\n"       \
    "CREATE UNIQUE INDEX jobs_by_key ON jobs (idempotency_key, client)\n"                          \
    "  WHERE idempotency_key IS NOT NULL;\n"                                                       \
    "CREATE TABLE documents (\n"                                                                   \
    "  job BIGINT NOT NULL REFERENCES jobs ON DELETE CASCADE,\n"                                   \
    "  kind TEXT NOT NULL,\n"                                                                      \
    "  body TEXT NOT NULL,\n"                                                                      \
    "  PRIMARY KEY (job, kind));\n"                                                                \
    "CREATE TABLE clients (name TEXT PRIMARY KEY, turn BIGINT NOT NULL DEFAULT 0);\n"              \
    "CREATE TABLE probe (written_at BIGINT NOT NULL);\n"                                           \
    "INSERT INTO probe VALUES (0);\n"

#endif
