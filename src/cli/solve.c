/* `qvrp solve FILE`: the daemon's reader, solver and writer, without the daemon. Only the answer
 * goes to standard output. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/files.h"
#include "cli/input.h"
#include "formats/answer.h"
#include "formats/request.h"
#include "model/warnings.h"
#include "solver/solver.h"

struct run {
    struct arguments arguments;
    const char *input;
    const char *output;
    const struct solution_format *format;
    double started;
    int64_t steps;
};

static const struct flag own_flags[] = {
    {.name = "start_from",
     .placeholder = "FILE",
     .help = "an earlier answer, whose plan to start from"},
    {.name = "format", .letter = 'f', .placeholder = "NAME", .help = "the answer's format"},
    {.name = "output", .letter = 'o', .placeholder = "FILE", .help = "write the answer there"},
    {.name = "help", .letter = 'h', .help = "show this help"},
    {.name = "version", .help = "show the version"},
    {0},
};

static void declare_flags(struct run *run)
{
    input_declare_parameters(&run->arguments);
    input_declare_settings(&run->arguments);
    for (const struct flag *flag = own_flags; flag->name; flag++)
        arguments_add(&run->arguments, *flag);
}

static void print_names(const char *title, const char *const *names, int count)
{
    printf("\n%s:", title);
    for (int i = 0; i < count; i++)
        printf("%s %s", i > 0 ? "," : "", names[i]);
}

static enum exit_code print_help(const struct run *run)
{
    puts("Usage: qvrp solve FILE [FLAG]...\n"
         "Plans the routes for a JSON, VRPLIB or Solomon file. Flags override the file.\n");
    arguments_print_help(&run->arguments);
    print_names("Algorithms", algorithm_names, ALGORITHM_COUNT);
    print_names("Operators", operator_names, OPERATOR_COUNT);
    printf("\nFormats: %s (the default)", solution_formats[0].name);
    for (const struct solution_format *format = solution_formats + 1; format->name; format++)
        printf(", %s", format->name);
    puts("\n\nExit codes: 0 solved, even with stops left out; 1 failed; 2 wrong usage;\n"
         "3 cannot read or write a file; 4 unreadable input; 5 invalid input.");
    return CODE_OK;
}

static bool print_warnings(const struct run *run, const struct problem *problem,
                           struct faults *faults)
{
    struct faults warnings = {0};
    if (!warnings_find(problem, &warnings))
        return faults_no_memory(faults);
    for (int i = 0; i < warnings.count; i++)
        report_fault(run->input, "warning: ", &warnings.list[i]);
    return true;
}

/* Not every format has room for the stops left out, and they must not go unnoticed. */
static void print_summary(const struct run *run, const struct request *request,
                          const struct solution *solution)
{
    for (int i = 0; i < solution->unassigned_count && i < FAULTS_MAX; i++) {
        const struct unassigned *entry = &solution->unassigned[i];
        report(CODE_OK, "%s: warning: stop \"%s\" is left out (%s). %s", run->input,
               request->problem->stops[entry->stop].place.id.text, reason_name(entry->reason),
               entry->detail);
    }
    report(CODE_OK,
           "cost %.12g, routes %d, unassigned %d, seed %.0f, steps %" PRId64 ", elapsed %.3f s",
           solution->cost, solution->route_count, solution->unassigned_count,
           request->parameters.value[PARAMETER_SEED], run->steps, clock_seconds() - run->started);
}

static void count_steps(void *context, const struct sample *sample)
{
    ((struct run *)context)->steps = sample->steps;
}

static enum exit_code answer(struct run *run, struct request *request)
{
    const struct problem *problem = request->problem;
    struct observer observer = {.context = run, .started = run->started, .on_sample = count_steps};
    struct faults faults = {0};
    struct buffer text = {0};
    struct solution *solution = NULL;
    if (solver_accepts(problem, &request->parameters, &faults) &&
        print_warnings(run, problem, &faults))
        solution = solver_run(problem, &request->parameters, &observer, &faults);

    bool written = solution && run->format->write(problem, solution, &text, &faults);
    if (written && text.size > 0 && text.data[text.size - 1] != '\n')
        written = buffer_append(&text, "\n", 1) || faults_no_memory(&faults);
    enum exit_code code = written ? file_write(run->output, &text)
                                  : input_report(&run->arguments, run->input, &faults);
    if (code == CODE_OK && solution)
        print_summary(run, request, solution);
    buffer_free(&text);
    solution_free(solution);
    return code;
}

static enum exit_code choose_files(struct run *run)
{
    const struct arguments *arguments = &run->arguments;
    if (arguments->operand_count != 1)
        return report(CODE_USAGE, "solve takes one file; see qvrp solve --help");
    const char *format = arguments_value(arguments, "format");
    run->format = format ? solution_format_named(format) : &solution_formats[0];
    if (!run->format)
        return report(CODE_USAGE, "there is no format \"%s\"; see qvrp solve --help", format);
    run->input = arguments->operands[0];
    run->output = arguments_value(arguments, "output");
    if (run->output && strcmp(run->output, "-") == 0)
        run->output = NULL;
    return run->output ? file_check_output(run->output, run->input) : CODE_OK;
}

enum exit_code command_solve(int argc, char **argv)
{
    struct run run = {.started = clock_seconds()};
    declare_flags(&run);
    enum exit_code code = arguments_parse(&run.arguments, argc, argv);
    if (code != CODE_OK)
        return code;
    if (arguments_value(&run.arguments, "help"))
        return print_help(&run);
    if (arguments_value(&run.arguments, "version")) {
        puts(VERSION_LINE);
        return CODE_OK;
    }
    struct request request = {0};
    code = choose_files(&run);
    if (code == CODE_OK)
        code = input_read(&run.arguments, run.input, false, &request);
    const char *start = arguments_value(&run.arguments, "start_from");
    if (code == CODE_OK)
        code = input_take_plan(start, false, &request);
    if (code == CODE_OK)
        code = answer(&run, &request);
    request_free(&request);
    return code;
}
