/* qvrp, the command line: finds the command in its table and runs it. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "remote/client.h"

static const struct command {
    const char *name;
    const char *summary;
    enum exit_code (*run)(int argc, char **argv);
} commands[] = {
    {"solve", "plan the routes for a file", command_solve},
    {"check", "give a plan's costs, times and violations", command_check},
    {"convert", "write a problem as JSON, or a plan in another format", command_convert},
    {"submit", "send a problem to a daemon", command_submit},
    {"status", "show a daemon's job, or fetch its plan", command_status},
    {"cancel", "stop a daemon's job", command_cancel},
    {"jobs", "list a daemon's jobs", command_jobs},
    {"tune", "find the temperature at which qacvrp reaches a cost", command_tune},
    {NULL, NULL, NULL},
};

static void print_help(FILE *out)
{
    fputs("Usage: qvrp COMMAND [FLAG]...\n"
          "Vehicle routing by a classical simulation of quantum annealing.\n\nCommands:\n",
          out);
    for (const struct command *command = commands; command->name; command++)
        fprintf(out, "  %-10s%s\n", command->name, command->summary);
    fputs(
        "\n`qvrp COMMAND --help` lists a command's flags; `qvrp --version` gives the version.\n"
        "A daemon's key goes in $QVRP_API_KEY.\n\n"
        "Exit codes: 0 done, even with stops left out; 1 failed; 2 wrong usage; 3 cannot read or\n"
        "write a file; 4 unreadable input; 5 invalid input; 6 the plan breaks a rule; 7 the\n"
        "daemon or OSRM is away or refuses; 8 the job failed or has no plan.\n",
        out);
}

static enum exit_code dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return CODE_USAGE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_help(stdout);
        return CODE_OK;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts(VERSION_LINE);
        return CODE_OK;
    }
    for (const struct command *command = commands; command->name; command++)
        if (strcmp(argv[1], command->name) == 0)
            return command->run(argc - 1, argv + 1);
    return report(CODE_USAGE, "there is no command \"%s\"; see qvrp --help", argv[1]);
}

int main(int argc, char **argv)
{
    /* Messages are escaped a byte at a time, and should still leave as whole lines. */
    setvbuf(stderr, NULL, _IOLBF, 0);
    if (!client_init())
        return report(CODE_FAILED, "cannot set up libcurl");
    enum exit_code code = dispatch(argc, argv);
    if (fflush(stdout) != 0)
        code = report(CODE_FILE, "standard output: %s", strerror(errno));
    return (int)code;
}
