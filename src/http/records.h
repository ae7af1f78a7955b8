/* What is kept of each request: an id, a line in the log, and figures for /metrics. */
#ifndef QVRP_HTTP_RECORDS_H
#define QVRP_HTTP_RECORDS_H

#include "http/exchange.h"

/* NULL without memory; free() frees it. */
struct records *records_new(void);

/* Both are thread-safe. */
void records_begin(struct records *records, struct exchange *exchange, const char *method,
                   const char *path);
void records_end(struct records *records, const struct exchange *exchange);

#endif
