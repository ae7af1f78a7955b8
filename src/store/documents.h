/* Writing and reading a job's documents.
 *
 * SQLite has one writer at a time, so a large transaction would hold up every other. There, a large
 * document is first written as parts, a transaction each, and the job's own transaction only points
 * to them. Parts that nothing points to are removed the same way, at the latest by the next start.
 */
#ifndef QVRP_STORE_DOCUMENTS_H
#define QVRP_STORE_DOCUMENTS_H

#include "store/internal.h"

extern const char *const document_kinds[DOCUMENT_COUNT];

/* The documents of one change. */
struct documents {
    const struct text *texts;
    bool in_parts; /* some of them are, and the disk had room for all */
    int64_t first_part[DOCUMENT_COUNT];
    int64_t last_part[DOCUMENT_COUNT];
};

/* As store_commit, for a change that is to store the job's documents with documents_put. */
enum store_result documents_commit(struct store *store, struct change change,
                                   const struct job_record *job, struct faults *faults);

/* For the job with this sequence; with 0 it does nothing. */
void documents_put(struct connection *db, int64_t sequence, const struct documents *documents);

/* Gives a document from the `body` in its row, which must still be current. It may be in `parts`.
 */
struct text documents_join(struct connection *db, int64_t sequence, enum document document,
                           struct text body, struct buffer *parts);

/* Frees what documents_join put in `parts`, once the read has ended. */
void documents_release(struct database *database, struct buffer *parts);

bool documents_have_parts(struct connection *db, const char *id);

/* Removes the parts that nothing points to, of one job or with NULL of all. */
void documents_sweep(struct store *store, const char *id);

#endif
