/* One table holds every option with its default and bounds. It drives the flags, the QVRP_*
 * variables and --help, and a default goes through the same parser as a user's value. */
#include "daemon/options.h"

#include <ctype.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/cpus.h"
#include "http/origin.h"
#include "remote/osrm.h"

#define LABEL_MAX 64
#define WORKERS_MAX 1024
#define FIELD(name) offsetof(struct options, name)

enum option_type {
    OPTION_TEXT,    /* const char * */
    OPTION_COUNT,   /* int64_t */
    OPTION_SIZE,    /* int64_t, in bytes */
    OPTION_DECIMAL, /* double */
    OPTION_LIST,    /* struct option_list: the flag may be repeated, and commas separate items */
    OPTION_SWITCH,  /* bool */
    OPTION_ACTION,  /* bool, with no variable: the daemon does it instead of serving */
};

struct option_spec {
    const char *name;
    const char *placeholder;
    enum option_type type;
    size_t field;
    const char *fallback;
    double min;
    double max;
    const char *help;
};

static const struct option_spec specs[] = {
    {"listen", "HOST:PORT", OPTION_TEXT, FIELD(listen), "127.0.0.1:8080", 0, 0,
     "the address to serve; IPv6 as [::1]:8080; port 0 picks a free one"},
    {"db", "PATH|URL", OPTION_TEXT, FIELD(db), "qvrp.db", 0, 0,
     "the SQLite file that holds the jobs, or a PostgreSQL URL or connection string"},
    {"workers", "N", OPTION_COUNT, FIELD(workers), NULL, 0, WORKERS_MAX,
     "jobs solved at once; by default the usable CPUs; 0 only serves the API"},
    {"max-body", "SIZE", OPTION_SIZE, FIELD(max_body), "256MiB", 1, 1 << 30,
     "the largest request body, in bytes or with KiB, MiB or GiB"},
    {"max-stops", "N", OPTION_COUNT, FIELD(max_stops), "100000", 1, 1e7, "the most stops in a job"},
    {"max-time-limit", "SECONDS", OPTION_DECIMAL, FIELD(max_time_limit), "3600", 0.001, 1e7,
     "the longest that a job may run"},
    {"max-queued", "N", OPTION_COUNT, FIELD(max_queued), "10000", 1, 1e9,
     "the most jobs that one client may have waiting for a worker"},
    {"idle-timeout", "SECONDS", OPTION_DECIMAL, FIELD(idle_timeout), "60", 0.1, 1e5,
     "how long a client may be silent, or take over its headers"},
    {"retention", "DAYS", OPTION_DECIMAL, FIELD(retention), "0", 0, 1e5,
     "how long an ended job is kept; 0 is for ever"},
    {"lease", "SECONDS", OPTION_DECIMAL, FIELD(lease), "15", 0.5, 3600,
     "with PostgreSQL, how long a silent daemon keeps its jobs"},
    {"api-keys-file", "PATH", OPTION_TEXT, FIELD(api_keys_file), NULL, 0, 0,
     "lines of a client's name and its key"},
    {"allow-origin", "ORIGIN", OPTION_LIST, FIELD(allow_origin), NULL, 0, 0,
     "a site, such as https://app.example, whose pages may call the API; may be repeated"},
    {"allow-host", "HOST[:PORT]", OPTION_LIST, FIELD(allow_host), NULL, 0, 0,
     "a name by which browsers may reach a daemon without keys; may be repeated"},
    {"tls-cert", "PATH", OPTION_TEXT, FIELD(tls_cert), NULL, 0, 0,
     "serve HTTPS with this certificate chain, in PEM"},
    {"tls-key", "PATH", OPTION_TEXT, FIELD(tls_key), NULL, 0, 0, "its private key"},
    {"webhook-allow", "HOST[:PORT]", OPTION_LIST, FIELD(webhook_allow), NULL, 0, 0,
     "a host that callback_url may name; may be repeated"},
    {"webhook-secret-file", "PATH", OPTION_TEXT, FIELD(webhook_secret_file), NULL, 0, 0,
     "the secrets that sign webhooks: lines of [CLIENT] whsec_BASE64"},
    {"osrm", "PROFILE=URL", OPTION_LIST, FIELD(osrm), NULL, 0, 0,
     "an OSRM server that travel or a profile may name; may be repeated"},
    {"tile-url", "URL", OPTION_TEXT, FIELD(tile_url), NULL, 0, 0,
     "map tiles for the page, with {z}, {x} and {y}"},
    {"tile-credit", "TEXT", OPTION_TEXT, FIELD(tile_credit), NULL, 0, 0,
     "the attribution shown on those tiles"},
    {"log-format", "text|json", OPTION_TEXT, FIELD(log_format), "text", 0, 0,
     "how log lines are written"},
    {"no-auth", "", OPTION_SWITCH, FIELD(no_auth), NULL, 0, 0,
     "listen beyond loopback without keys, so that anyone who can connect can use every job"},
    {"check-health", "", OPTION_ACTION, FIELD(check_health), NULL, 0, 0,
     "exit with 0 if a daemon with these settings is alive"},
    {"help", "", OPTION_ACTION, FIELD(help), NULL, 0, 0, "print this help"},
    {"version", "", OPTION_ACTION, FIELD(version), NULL, 0, 0, "print the version"},
    {0},
};

/* The bytes in a unit such as "MiB" or "m"; 0 if it is none. */
static double unit_size(const char *unit)
{
    static const char prefixes[] = "KMG";
    if (!*unit)
        return 1;
    const char *prefix = strchr(prefixes, toupper((unsigned char)*unit));
    if (!prefix || (unit[1] && strcasecmp(unit + 1, "iB") != 0))
        return 0;
    return 1 << (10 * (prefix - prefixes + 1));
}

static bool read_number(const struct option_spec *spec, const char *text, double *value)
{
    size_t digits = strspn(text, spec->type == OPTION_DECIMAL ? "0123456789." : "0123456789");
    char *end;
    *value = strtod(text, &end);
    if (digits == 0 || end != text + digits || (*end && spec->type != OPTION_SIZE))
        return false;
    *value *= unit_size(end);
    return *value >= spec->min && *value <= spec->max;
}

static bool read_switch(const char *text, bool *value)
{
    static const char *const words[] = {"0", "1", "false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *value = i % 2 == 1;
            return true;
        }
    }
    return false;
}

static bool add_items(struct option_list *list, const char *text)
{
    for (size_t length; *(text += strspn(text, ", ")); text += length) {
        length = strcspn(text, ", ");
        if (list->count == OPTION_LIST_MAX || length >= sizeof list->text - list->used)
            return false;
        list->items[list->count++] = memcpy(list->text + list->used, text, length);
        list->used += length + 1;
    }
    return true;
}

/* `label` is the flag or the variable that `text` came from. */
static bool set_option(struct options *options, const struct option_spec *spec, const char *label,
                       const char *text, struct faults *faults)
{
    void *field = (char *)options + spec->field;
    double number;
    if (spec->type == OPTION_TEXT) {
        *(const char **)field = text;
        return *text || faults_add(faults, FAULT_INVALID, NULL, "%s is empty", label);
    }
    if (spec->type == OPTION_LIST)
        return add_items(field, text) ||
               faults_add(faults, FAULT_INVALID, NULL, "%s lists too much", label);
    if (spec->type == OPTION_SWITCH || spec->type == OPTION_ACTION)
        return read_switch(text, field) ||
               faults_add(faults, FAULT_INVALID, NULL, "%s must be true or false, not \"%s\"",
                          label, text);
    if (!read_number(spec, text, &number))
        return faults_add(
            faults, FAULT_INVALID, NULL, "%s must be a %snumber from %.15g to %.15g%s, not \"%s\"",
            label, spec->type == OPTION_DECIMAL ? "" : "whole ", spec->min, spec->max,
            spec->type == OPTION_SIZE ? " bytes (KiB, MiB or GiB may follow)" : "", text);
    if (spec->type == OPTION_DECIMAL)
        *(double *)field = number;
    else
        *(int64_t *)field = (int64_t)number;
    return true;
}

static void name_variable(const struct option_spec *spec, char name[LABEL_MAX])
{
    snprintf(name, LABEL_MAX, "QVRP_%s", spec->name);
    for (char *c = name; *c; c++)
        *c = *c == '-' ? '_' : (char)toupper((unsigned char)*c);
}

static const struct option_spec *find_flag(const char *flag, size_t length)
{
    if (strcmp(flag, "-h") == 0)
        return find_flag("--help", strlen("--help"));
    for (const struct option_spec *spec = specs; spec->name; spec++) {
        if (length == 2 + strlen(spec->name) && strncmp(flag, "--", 2) == 0 &&
            strncmp(flag + 2, spec->name, length - 2) == 0)
            return spec;
    }
    return NULL;
}

/* Notes each flag's text at its spec's index. getopt_long would take any prefix for a flag, and a
 * prefix in someone's unit file would break when an option is added. */
static bool collect_flags(struct options *options, int argc, char **argv, const char **given,
                          struct faults *faults)
{
    for (int i = 1; i < argc; i++) {
        const char *flag = argv[i];
        size_t length = strcspn(flag, "=");
        const struct option_spec *spec = find_flag(flag, length);
        if (!spec) /* a stray URL may have a password after its colon */
            return faults_add(faults, FAULT_INVALID, NULL, "unknown option %.*s",
                              (int)strcspn(flag, "=:"), flag);
        if (flag[length])
            given[spec - specs] = flag + length + 1;
        else if (!*spec->placeholder)
            given[spec - specs] = "true";
        else if (i + 1 < argc && strncmp(argv[i + 1], "--", 2) != 0)
            given[spec - specs] = argv[++i];
        else
            return faults_add(faults, FAULT_INVALID, NULL, "%s needs %s", flag, spec->placeholder);
        if (spec->type == OPTION_LIST) {
            set_option(options, spec, flag, given[spec - specs], faults);
            given[spec - specs] = "";
        }
    }
    return true;
}

static void check_browser_lists(const struct options *options, struct faults *faults)
{
    struct origin origin;
    for (int i = 0; i < options->allow_origin.count; i++) {
        const char *item = options->allow_origin.items[i];
        if (strcmp(item, "*") != 0 && !origin_read(item, &origin))
            faults_add(faults, FAULT_INVALID, NULL,
                       "--allow-origin must be * or like https://app.example:8443, with no path, "
                       "not \"%s\"",
                       item);
    }
    for (int i = 0; i < options->allow_host.count; i++) {
        const char *item = options->allow_host.items[i];
        if (strcmp(item, "*") != 0 && !authority_read(span_of(item), &origin.authority))
            faults_add(faults, FAULT_INVALID, NULL,
                       "--allow-host must be * or like vrp.example, not \"%s\"", item);
    }
}

static void check_together(const struct options *options, struct faults *faults)
{
    check_browser_lists(options, faults);
    if (strcmp(options->log_format, "text") != 0 && strcmp(options->log_format, "json") != 0)
        faults_add(faults, FAULT_INVALID, NULL, "--log-format must be text or json");
    if (!options->tls_cert != !options->tls_key)
        faults_add(faults, FAULT_INVALID, NULL, "--tls-cert and --tls-key go together");
    if (options->api_keys_file && options->no_auth)
        faults_add(faults, FAULT_INVALID, NULL, "--no-auth contradicts --api-keys-file");
    if ((options->webhook_allow.count > 0) != (options->webhook_secret_file != NULL))
        faults_add(faults, FAULT_INVALID, NULL,
                   "--webhook-allow and --webhook-secret-file go together");
    for (int i = 0; i < options->osrm.count; i++)
        if (!osrm_server_is_valid(options->osrm.items[i]))
            faults_add(faults, FAULT_INVALID, NULL,
                       "--osrm must be like car=http://localhost:5000");
    const char *tiles = options->tile_url;
    if (tiles && !((strstr(tiles, "http://") == tiles || strstr(tiles, "https://") == tiles) &&
                   strstr(tiles, "{z}")))
        faults_add(faults, FAULT_INVALID, NULL,
                   "--tile-url must be an http or https URL with {z}, {x} and {y}");
    if (options->tile_credit && !tiles)
        faults_add(faults, FAULT_INVALID, NULL, "--tile-credit needs --tile-url");
}

bool options_read(struct options *options, int argc, char **argv, struct faults *faults)
{
    const char *given[sizeof specs / sizeof *specs] = {0};
    *options = (struct options){.workers = cpus_usable(WORKERS_MAX)};
    if (!collect_flags(options, argc, argv, given, faults))
        return false;

    for (const struct option_spec *spec = specs; spec->name; spec++) {
        char label[LABEL_MAX];
        const char *text = given[spec - specs];
        snprintf(label, sizeof label, "--%s", spec->name);
        if (!text && spec->type != OPTION_ACTION) {
            name_variable(spec, label);
            text = getenv(label);
            /* Compose files and unit files leave a variable empty to mean that it is unset. */
            if (!text || !*text)
                text = spec->fallback;
        }
        if (text)
            set_option(options, spec, label, text, faults);
    }
    check_together(options, faults);
    return faults->kind == FAULT_NONE;
}

void options_print_help(FILE *out)
{
    fputs("Usage: qvrpd [OPTION]...\n"
          "Serves the qvrp vehicle routing API. A flag overrides its environment variable.\n\n",
          out);
    for (const struct option_spec *spec = specs; spec->name; spec++) {
        char flag[LABEL_MAX];
        char variable[LABEL_MAX];
        snprintf(flag, sizeof flag, "--%s %s", spec->name, spec->placeholder);
        name_variable(spec, variable);
        if (spec->type == OPTION_ACTION)
            fprintf(out, "  --%s", spec->name);
        else
            fprintf(out, "  %-30s %s", flag, variable);
        if (spec->fallback)
            fprintf(out, " (default %s)", spec->fallback);
        fprintf(out, "\n      %s\n", spec->help);
    }
}
