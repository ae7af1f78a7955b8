/* `qvrp solve FILE`: the daemon's reader, solver and writer, without the daemon. Only the answer
 * goes to standard output. */
#include <inttypes.h>
#include <signal.h>

#include "base/clock.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "solver/solver.h"

#define REDRAW_SECONDS 0.1

struct run {
    struct arguments arguments;
    const char *input;
    struct output output;
    double started;
    double drawn_at;
    int64_t steps;
};

static atomic_bool interrupted;

static void interrupt(int number)
{
    (void)number;
    interrupted = true;
}

/* Not every format has room for the stops left out, and they must not go unnoticed. Optional ones
 * are no cause for a warning. */
static void print_summary(const struct run *run, const struct request *request,
                          const struct solution *solution)
{
    for (int i = 0, shown = 0; i < solution->unassigned_count && shown < FAULTS_MAX; i++) {
        const struct unassigned *entry = &solution->unassigned[i];
        const struct stop *stop = &request->problem->stops[entry->stop];
        if (entry->reason == REASON_NOT_WORTH_IT)
            continue;
        report(CODE_OK, "%s: warning: %s \"%s\" is left out (%s). %s", run->input,
               output_noun(stop), stop->place.id.text, reason_name(entry->reason), entry->detail);
        shown++;
    }
    report(CODE_OK, "%s, seed %.0f, steps %" PRId64 ", elapsed %.3f s",
           output_totals(request->problem, solution).text,
           request->parameters.value[PARAMETER_SEED], run->steps, clock_seconds() - run->started);
}

static void show_sample(void *context, const struct sample *sample)
{
    struct run *run = context;
    run->steps = sample->steps;
    if (clock_seconds() < run->drawn_at + REDRAW_SECONDS)
        return;
    run->drawn_at = clock_seconds();
    progress_show(sample->fraction, " %.1f s, best %.10g; Ctrl-C keeps it", sample->elapsed,
                  sample->best_cost);
}

/* A format that this problem cannot have is better refused before the run than after it. */
static bool suits_format(const struct run *run, const struct problem *problem,
                         struct faults *faults)
{
    struct buffer text = {0};
    bool suits = run->output.format->write(problem, &(struct solution){0}, &text, faults);
    buffer_free(&text);
    return suits;
}

static enum exit_code answer(struct run *run, struct request *request)
{
    struct problem *problem = request->problem;
    struct faults faults = {0};
    if (request->callback_url)
        return report(CODE_INVALID,
                      "%s: /callback_url: only a daemon sends webhooks; see qvrp submit",
                      run->input);
    if (!solver_accepts(problem, &request->parameters, &faults) ||
        !suits_format(run, problem, &faults))
        return input_report(&run->arguments, run->input, &faults);
    double before_fetching = clock_seconds();
    enum exit_code code = input_fetch_roads(&run->arguments, problem, NULL);
    run->started += clock_seconds() - before_fetching;
    if (code != CODE_OK || (code = input_print_warnings(run->input, problem)) != CODE_OK)
        return code;

    /* The first Ctrl-C ends the search, and a second the program. */
    sigaction(SIGINT,
              &(struct sigaction){.sa_handler = interrupt, .sa_flags = SA_RESETHAND | SA_RESTART},
              NULL);
    struct observer observer = {
        .context = run, .started = run->started, .cancel = &interrupted, .on_sample = show_sample};
    struct solution *solution = solver_run(problem, &request->parameters, &observer, &faults);
    progress_clear();
    if (!solution)
        return input_report(&run->arguments, run->input, &faults);
    input_fetch_roads(&run->arguments, problem, solution); /* the plan is good without geometry */
    code = output_write_plan(&run->output, problem, solution);
    if (code == CODE_OK)
        print_summary(run, request, solution);
    solution_free(solution);
    return code;
}

enum exit_code command_solve(int argc, char **argv)
{
    struct run run = {0};
    struct arguments *arguments = &run.arguments;
    output_declare(arguments);
    input_declare_parameters(arguments);
    input_declare_settings(arguments);
    input_declare_osrm(arguments);
    arguments_add(arguments, (struct flag){.name = "start_from",
                                           .placeholder = "FILE",
                                           .help = "an earlier answer, whose plan to start from"});
    enum exit_code code;
    if (!arguments_begin(
            arguments, argc, argv, 1, 1,
            "FILE [FLAG]...\n"
            "Plans the routes for a JSON, CSV, VRPLIB or benchmark file; - is standard input.\n"
            "Flags override the file. Ctrl-C ends the search and keeps the best plan.",
            &code))
        return code;
    struct request request = {0};
    run.input = arguments->operands[0];
    run.started = clock_seconds();
    code = output_choose(arguments, run.input, &run.output);
    if (code == CODE_OK)
        code = input_read(arguments, run.input, false, &request);
    if (code == CODE_OK)
        code = input_take_plan(arguments_value(arguments, "start_from"), false, &request);
    if (code == CODE_OK)
        code = answer(&run, &request);
    request_free(&request);
    return code;
}
