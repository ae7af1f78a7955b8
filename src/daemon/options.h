/* The daemon's settings, from its flags, the environment and the defaults, in that order. */
#ifndef QVRP_DAEMON_OPTIONS_H
#define QVRP_DAEMON_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/faults.h"

#define OPTION_LIST_MAX 64

struct option_list {
    int count;
    const char *items[OPTION_LIST_MAX];
    char text[8192]; /* the items, each with its NUL */
    size_t used;
};

/* The strings belong to argv, the environment or the option table. */
struct options {
    const char *listen;
    const char *db;
    int64_t workers;
    int64_t max_body;
    int64_t max_stops;
    double max_time_limit;
    int64_t max_queued;
    double idle_timeout;
    double retention;
    double lease;
    const char *api_keys_file;
    struct option_list allow_origin;
    struct option_list allow_host;
    const char *tls_cert;
    const char *tls_key;
    struct option_list webhook_allow;
    const char *webhook_secret_file;
    struct option_list osrm;
    const char *tile_url;
    const char *tile_credit;
    const char *log_format;
    bool no_auth;
    bool check_health;
    bool help;
    bool version;
};

/* Call it before any thread starts. A fault names the flag or the variable. */
bool options_read(struct options *options, int argc, char **argv, struct faults *faults);

void options_print_help(FILE *out);

#endif
