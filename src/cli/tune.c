/* `qvrp tune FILE --target COST`: reads the flags for a sweep, and shows its outcome. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/files.h"
#include "cli/input.h"
#include "cli/sweep.h"

#define SETTING_FLAGS 6 /* the first ones */
static const struct flag flags[] = {
    {.name = "max_steps", .placeholder = "N", .help = "of each run (5000000)"},
    {.name = "time_limit", .placeholder = "X", .help = "seconds for each run (none)"},
    {.name = "gamma", .placeholder = "X", .help = "the transverse field (3)"},
    {.name = "gamma_step", .placeholder = "X", .help = "its fall at each step (0)"},
    {.name = "operators", .placeholder = "A,B", .help = "the moves (all seven)"},
    {.name = "seed", .placeholder = "N", .help = "of the first run at each point (1)"},
    {.name = "target", .placeholder = "COST", .help = "a run succeeds at this cost or less"},
    {.name = "replicas", .placeholder = "P,P", .help = "the values of P (10,20,40)"},
    {.name = "pt", .placeholder = "X,X", .help = "the values of P*T (0.5,0.7,0.9,1.1,1.3)"},
    {.name = "runs", .placeholder = "N", .help = "at each point (20)"},
    {.name = "jobs",
     .letter = 'j',
     .placeholder = "N",
     .help = "runs at a time (one for each CPU)"},
    {.name = "output", .letter = 'o', .placeholder = "FILE", .help = "the plot (tune.svg)"},
    {.name = "help", .letter = 'h', .help = "show this help"},
    {0},
};

struct bounds {
    double least;
    double most;
    bool whole;
    int count;
};

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static bool read_series(const struct arguments *arguments, const char *name, const char *otherwise,
                        struct bounds bounds, struct series *series)
{
    const char *text = arguments_value(arguments, name);
    text = text ? text : otherwise;
    series->count = 0;
    for (char *end = NULL; series->count < bounds.count; text = end + 1) {
        double value = strtod(text, &end);
        if (end == text || !(value >= bounds.least && value <= bounds.most) ||
            (bounds.whole && value != floor(value)) || (*end && *end != ','))
            break;
        series->values[series->count++] = value;
        if (!*end) {
            qsort(series->values, (size_t)series->count, sizeof(double), compare_doubles);
            return true;
        }
    }
    report(CODE_USAGE, "--%s needs %s %snumber%s from %g to %g%s", name,
           bounds.count > 1 ? "up to 32" : "a", bounds.whole ? "whole " : "",
           bounds.count > 1 ? "s" : "", bounds.least, bounds.most,
           bounds.count > 1 ? ", separated by commas" : "");
    return false;
}

static enum exit_code sweep_and_show(struct sweep *sweep, int jobs, const char *input,
                                     const char *output)
{
    struct faults faults = {0};
    if (!sweep_run(sweep, jobs, &faults))
        return input_report(NULL, input, &faults);
    sweep_print_table(sweep, stdout);
    struct buffer svg = {0};
    enum exit_code code =
        sweep_plot(sweep, &svg) ? file_write(output, &svg) : report(CODE_FAILED, "out of memory");
    buffer_free(&svg);
    return code == CODE_OK ? report(CODE_OK, "the plot is in %s", output) : code;
}

static enum exit_code tune(const struct arguments *arguments)
{
    struct sweep sweep = {0};
    struct series target;
    struct series runs;
    struct series jobs;
    char cpus[24];
    snprintf(cpus, sizeof cpus, "%.0f", fmin(fmax((double)sysconf(_SC_NPROCESSORS_ONLN), 1), 1024));
    if (!read_series(arguments, "target", "", (struct bounds){0, 1e20, false, 1}, &target) ||
        !read_series(
            arguments, "replicas", "10,20,40",
            (struct bounds){2, parameter_specs[PARAMETER_REPLICAS].max, true, SWEEP_MAX_VALUES},
            &sweep.replicas) ||
        !read_series(arguments, "pt", "0.5,0.7,0.9,1.1,1.3",
                     (struct bounds){1e-9, 1e15, false, SWEEP_MAX_VALUES}, &sweep.heats) ||
        !read_series(arguments, "runs", "20", (struct bounds){1, 1e5, true, 1}, &runs) ||
        !read_series(arguments, "jobs", cpus, (struct bounds){1, 1024, true, 1}, &jobs))
        return CODE_USAGE;
    const char *input = arguments->operands[0];
    const char *output = arguments_value(arguments, "output");
    output = output ? output : "tune.svg";
    struct request request = {0};
    enum exit_code code = file_check_output(output, input);
    if (code == CODE_OK)
        code = input_read(arguments, input, false, &request);
    if (code != CODE_OK) {
        request_free(&request);
        return code;
    }

    sweep.problem = request.problem;
    sweep.parameters = request.parameters;
    sweep.parameters.algorithm = ALGORITHM_QACVRP;
    sweep.runs = (int)runs.values[0];
    if (!sweep.parameters.has[PARAMETER_SEED])
        sweep.parameters.value[PARAMETER_SEED] = 1;
    sweep.parameters.has[PARAMETER_SEED] = sweep.parameters.has[PARAMETER_TARGET_COST] = true;
    sweep.parameters.value[PARAMETER_TARGET_COST] = target.values[0];
    code = sweep_and_show(&sweep, (int)jobs.values[0], input, output);
    request_free(&request);
    return code;
}

enum exit_code command_tune(int argc, char **argv)
{
    struct arguments arguments = {0};
    for (const struct flag *flag = flags; flag->name; flag++)
        arguments_add(&arguments, *flag);
    for (int i = 0; i < SETTING_FLAGS; i++)
        arguments.flags[i].is_setting = true;
    input_declare_settings(&arguments);
    enum exit_code code;
    return arguments_begin(
               &arguments, argc, argv, 1, 1,
               "FILE --target COST [FLAG]...\n"
               "Finds how often qacvrp reaches a cost, for each number of replicas P and each\n"
               "effective temperature P*T. Prints a table, and draws an SVG plot.",
               &code)
               ? tune(&arguments)
               : code;
}
