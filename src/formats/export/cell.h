/* The cells of a CSV row. Each is written with the comma before it; NAN and NULL leave it empty.
 * Failure shows in the buffer. */
#ifndef QVRP_FORMATS_EXPORT_CELL_H
#define QVRP_FORMATS_EXPORT_CELL_H

#include "base/buffer.h"
#include "model/problem.h"

/* These two take no NULL. */
void cell_text(struct buffer *out, const char *text);
void cell_id(struct buffer *out, const struct id *id);

void cell_number(struct buffer *out, double number);
/* To two decimals. */
void cell_duration(struct buffer *out, double duration);
void cell_time(struct buffer *out, const struct problem *problem, double time);
/* A cell for each dimension. */
void cell_amounts(struct buffer *out, const struct problem *problem, const int64_t *amounts);
/* An object as "address: 1 High St; door: B". */
void cell_metadata(struct buffer *out, const char *json);

#endif
