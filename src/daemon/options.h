/* The daemon's settings, from its flags, the environment and the defaults, in that order. */
#ifndef QVRP_DAEMON_OPTIONS_H
#define QVRP_DAEMON_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/faults.h"

/* The strings belong to argv, the environment or the option table. */
struct options {
    const char *listen;
    const char *db;
    int64_t workers;
    int64_t max_body;
    int64_t max_stops;
    double max_time_limit;
    int64_t max_queued;
    bool no_auth;
    bool help;
    bool version;
};

/* Call it before any thread starts. A fault names the flag or the variable. */
bool options_read(struct options *options, int argc, char **argv, struct faults *faults);

void options_print_help(FILE *out);

#endif
