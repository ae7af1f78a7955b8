/* Setting an exchange's answer, in place of any that it had. Every error is an RFC 9457 problem. */
#ifndef QVRP_HTTP_REPLY_H
#define QVRP_HTTP_REPLY_H

#include "http/exchange.h"

#define MEDIA_JSON "application/json"
#define MEDIA_PROBLEM "application/problem+json"

/* Takes over the buffer's bytes, and leaves it zeroed. */
void reply_buffer(struct exchange *exchange, unsigned status, const char *media_type,
                  struct buffer *body);

/* `body` must last for ever. An empty one has NULL for its media type. */
void reply_constant(struct exchange *exchange, unsigned status, const char *media_type,
                    const char *body);

void reply_problem(struct exchange *exchange, unsigned status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The gravest fault's kind decides the status. */
void reply_faults(struct exchange *exchange, const struct faults *faults);

/* Why jobs/ gave no answer. */
void reply_failure(struct exchange *exchange, enum jobs_result result, const struct faults *faults);

/* A 200 with the document, or else why there is none. Frees the document. */
void reply_document(struct exchange *exchange, enum jobs_result result, const char *media_type,
                    struct buffer *document, const struct faults *faults);

/* A 200 whose body is what the stream's steps write. */
void reply_stream(struct exchange *exchange, const char *media_type);

void reply_no_memory(struct exchange *exchange);
void reply_too_many_waits(struct exchange *exchange);
void reply_too_many_answers(struct exchange *exchange);

/* Adds to the reply that was just set. */
void reply_header(struct exchange *exchange, const char *name, const char *value);

#endif
