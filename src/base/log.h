/* The daemon's log: one line on stderr for each call, from any thread. Control characters in the
 * message are escaped, so users' text cannot forge a line, and a very long message is cut. */
#ifndef QVRP_BASE_LOG_H
#define QVRP_BASE_LOG_H

#include <stdbool.h>

void log_info(const char *format, ...) __attribute__((format(printf, 1, 2)));
void log_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
void log_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

struct log_field {
    const char *name;
    const char *value; /* NULL leaves the field out */
    bool is_number;
};

/* An info line with fields, which end with a NULL name. */
void log_event(const char *message, const struct log_field *fields);

/* Makes each line a JSON object. Call it before any thread starts. */
void log_use_json(void);

#endif
