/* A large document goes by COPY, a piece at a time. As a parameter, libpq would copy all of it, and
 * shift what is left after every partial send. */
#include <endian.h>
#include <string.h>

#include "store/postgres.h"

#define PIECE_BYTES (64 << 10)
/* The server counts a COPY that has stalled as busy, so it needs a limit of its own. */
#define SLOWEST_BYTES_PER_SECOND 100e3

static void send_bytes(struct connection *db, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size && !db->error; done += PIECE_BYTES) {
        int piece = (int)(size - done < PIECE_BYTES ? size - done : PIECE_BYTES);
        postgres_flush(db,
                       PQputCopyData(postgres_of(db)->handle, (const char *)bytes + done, piece));
    }
}

static void send_field(struct connection *db, const void *bytes, size_t size)
{
    uint32_t length = htobe32((uint32_t)size);
    send_bytes(db, &length, sizeof length);
    send_bytes(db, bytes, size);
}

/* COPY's binary format: a signature, no flags, no extension; a row of three fields; the end. */
static void send_row(struct connection *db, int64_t job, const char *kind, struct text body)
{
    static const char head[] = "PGCOPY\n\377\r\n\0"
                               "\0\0\0\0\0\0\0\0"
                               "\0\3";
    uint64_t sequence = htobe64((uint64_t)job);
    send_bytes(db, head, sizeof head - 1);
    send_field(db, &sequence, sizeof sequence);
    send_field(db, kind, strlen(kind));
    send_field(db, body.data, body.size);
    send_bytes(db, "\377\377", 2);
}

void postgres_put_large(struct connection *db, int64_t job, const char *kind, struct text body)
{
    struct buffer escaped = {0};
    body = postgres_encode(db, body, &escaped);
    double seconds = 10 + db->database->lease + (double)body.size / SLOWEST_BYTES_PER_SECOND;
    connection_run(db, "SELECT set_config('statement_timeout', ?1::text, true)",
                   ARGUMENTS(sql_integer((int64_t)(1000 * seconds))));
    connection_run(db, "DELETE FROM documents WHERE job = ?1 AND kind = ?2",
                   ARGUMENTS(sql_integer(job), sql_string(kind)));
    PQclear(postgres_run(db, "COPY documents (job, kind, body) FROM STDIN (FORMAT binary)"));
    send_row(db, job, kind, body);
    if (!db->error)
        PQclear(postgres_await(db, PQputCopyEnd(postgres_of(db)->handle, NULL)));
    buffer_free(&escaped);
}
