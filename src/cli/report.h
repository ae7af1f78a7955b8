/* What the command line tells its user: lines on standard error, and the exit code. */
#ifndef QVRP_CLI_REPORT_H
#define QVRP_CLI_REPORT_H

#include <stdio.h>

#include "base/faults.h"

/* Scripts rely on these numbers. */
enum exit_code {
    CODE_OK = 0,
    CODE_FAILED = 1,     /* out of memory, or a fault of ours */
    CODE_USAGE = 2,      /* a wrong command, flag or flag's value */
    CODE_FILE = 3,       /* a file cannot be read or written */
    CODE_UNREADABLE = 4, /* the input is in none of our formats */
    CODE_INVALID = 5,    /* the input is readable, but wrong */
    CODE_VIOLATED = 6,   /* the plan that was checked breaks a rule */
    CODE_REMOTE = 7,     /* a daemon or OSRM cannot be reached, or refuses */
    CODE_JOB_FAILED = 8, /* the daemon's job failed, or has no plan */
};

/* Prints one line with its control characters escaped, and returns `code`. */
enum exit_code report(enum exit_code code, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

void report_escaped(FILE *out, const char *text);

/* Prints a fault after the file's name and its line or pointer. `label` may be empty. */
void report_fault(const char *path, const char *label, const struct fault *fault);

enum exit_code report_code_for(enum fault_kind kind);

#endif
