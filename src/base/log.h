/* The daemon's log: one line on stderr for each call, from any thread. Control characters in the
 * message are escaped, so users' text cannot forge a line, and a very long message is cut. */
#ifndef QVRP_BASE_LOG_H
#define QVRP_BASE_LOG_H

void log_info(const char *format, ...) __attribute__((format(printf, 1, 2)));
void log_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
void log_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
