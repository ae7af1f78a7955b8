#ifndef QVRP_BASE_CLOCK_H
#define QVRP_BASE_CLOCK_H

#include <stdint.h>

/* Seconds on a clock that never jumps: for limits and durations. */
double clock_seconds(void);

/* Milliseconds since 1970: for dates. */
int64_t clock_unix_ms(void);

#endif
