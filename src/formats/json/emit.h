/* JSON written straight into a buffer, for documents that a Jansson tree would bloat or round:
 * matrices, amounts and metadata. Commas are put in by looking at the last byte written. `key` is
 * one of our own names, or NULL within an array. Failure shows in the buffer. */
#ifndef QVRP_FORMATS_JSON_EMIT_H
#define QVRP_FORMATS_JSON_EMIT_H

#include "base/buffer.h"
#include "model/problem.h"

/* A document starts with emit_begin, and ends with emit_close(out, '}'). */
void emit_begin(struct buffer *out);
void emit_open(struct buffer *out, const char *key, char bracket);
void emit_close(struct buffer *out, char bracket);

/* A key that is the user's text. Its value follows, with NULL for a key. */
void emit_key(struct buffer *out, const char *name);

/* These two write nothing for NULL. */
void emit_string(struct buffer *out, const char *key, const char *string);
void emit_raw(struct buffer *out, const char *key, const char *json);

/* A number that is not finite is written as null. */
void emit_number(struct buffer *out, const char *key, double number);
void emit_rounded(struct buffer *out, const char *key, double number);

void emit_amount(struct buffer *out, const char *key, int64_t millionths);
/* One amount, or a list if the problem has several dimensions. */
void emit_amounts(struct buffer *out, const char *key, const struct problem *problem,
                  const int64_t *amounts);
void emit_id(struct buffer *out, const char *key, const struct id *id);

/* In the problem's form: to the second, or as a request gave it. */
typedef void time_emitter(struct buffer *out, const char *key, const struct problem *problem,
                          double time);
time_emitter emit_time, emit_exact_time;

/* A route's `breaks`. */
void emit_pauses(struct buffer *out, const struct problem *problem, const struct vehicle *vehicle,
                 const struct pause *pauses, int count, time_emitter *emit);

#endif
