/* A progress bar on standard error, if that is a terminal. */
#ifndef QVRP_CLI_PROGRESS_H
#define QVRP_CLI_PROGRESS_H

void progress_show(double fraction, const char *format, ...) __attribute__((format(printf, 2, 3)));
void progress_clear(void);

#endif
