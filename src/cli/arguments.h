/* A command's flags: one table drives both their parsing and the help. */
#ifndef QVRP_CLI_ARGUMENTS_H
#define QVRP_CLI_ARGUMENTS_H

#include "cli/report.h"

#define FLAGS_MAX 32
#define FLAG_NAME_SIZE 32
#define REPEATS_MAX 32

struct flag {
    const char *name; /* as in the API: time_limit is typed --time-limit */
    char letter;      /* its short form, or 0 */
    bool is_setting;  /* for request_read */
    bool may_repeat;
    int count;               /* of all that were given, in `values` */
    const char *placeholder; /* its value in the help; NULL if it takes none */
    const char *help;
    const char *value; /* as given, "" if it takes none, NULL if absent */
    const char *values[REPEATS_MAX];
};

/* Starts zeroed. The values and operands point into argv. */
struct arguments {
    struct flag flags[FLAGS_MAX];
    int flag_count;
    char **operands;
    int operand_count;
};

void arguments_add(struct arguments *arguments, struct flag flag);

/* Reads argv, whose first entry is the command, and reports an unknown or repeated flag. */
enum exit_code arguments_parse(struct arguments *arguments, int argc, char **argv);

/* As arguments_parse, for a command with this many operands. For --help it prints `usage` and the
 * flags. False if the command should end with `code`. */
bool arguments_begin(struct arguments *arguments, int argc, char **argv, int fewest, int most,
                     const char *usage, enum exit_code *code);

/* The flag of this name, or NULL if the command has none. */
const struct flag *arguments_flag(const struct arguments *arguments, const char *name);

/* The value given for the flag of this name, or NULL. */
const char *arguments_value(const struct arguments *arguments, const char *name);

/* Lists the flags on standard output. */
void arguments_print_help(const struct arguments *arguments);

/* Writes a name as it is typed, less the leading dashes, and returns `spelling`. */
const char *arguments_spell(const char *name, char spelling[FLAG_NAME_SIZE]);

#endif
