/* What is kept of each request: an id, a line in the log, and figures for /metrics. */
#ifndef QVRP_HTTP_TELEMETRY_H
#define QVRP_HTTP_TELEMETRY_H

#include "http/exchange.h"

/* NULL without memory; free() frees it. */
struct telemetry *telemetry_new(void);

/* Both are thread-safe. */
void telemetry_begin(struct telemetry *telemetry, struct exchange *exchange);
void telemetry_end(struct telemetry *telemetry, const struct exchange *exchange);

#endif
