/* `qvrp convert FILE [PLAN]`: a problem as JSON, or its plan in another format. */
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"

static enum exit_code convert_problem(const struct request *request, const struct output *output)
{
    if (output->format != solution_formats)
        return report(CODE_USAGE, "a problem converts only to JSON; for %s, name a plan too",
                      output->format->name);
    struct buffer json = {0};
    request_write(request, &json);
    enum exit_code code = output_write(output, &json);
    buffer_free(&json);
    return code;
}

static enum exit_code write_plan(const struct arguments *arguments, struct problem *problem,
                                 const struct plan *plan, const struct output *output)
{
    enum exit_code code = input_fetch_roads(arguments, problem, NULL);
    if (code != CODE_OK)
        return code;
    struct faults faults = {0};
    struct solution *solution = solution_check(problem, plan, &faults);
    if (!solution)
        code = input_report(NULL, arguments->operands[1], &faults);
    else if (solution->violation_count > 0)
        code = report(CODE_VIOLATED, "the plan breaks a rule, as qvrp check shows: %s",
                      solution->violations[0].detail);
    else if ((code = input_fetch_roads(arguments, problem, solution)) == CODE_OK)
        code = output_write_plan(output, problem, solution);
    solution_free(solution);
    return code;
}

static enum exit_code convert_plan(const struct arguments *arguments, struct request *request,
                                   const struct output *output)
{
    struct problem *problem = request->problem;
    struct plan *plan = NULL;
    enum exit_code code;
    if (input_routes_bind(problem)) {
        code = input_read_answer(arguments->operands[1], request, &plan);
    } else {
        plan_free(problem->routes);
        problem->routes = NULL;
        code = input_take_plan(arguments->operands[1], true, request);
    }
    if (code == CODE_OK)
        code = write_plan(arguments, problem, plan ? plan : problem->routes, output);
    plan_free(plan);
    return code;
}

enum exit_code command_convert(int argc, char **argv)
{
    struct arguments arguments = {0};
    output_declare(&arguments);
    input_declare_settings(&arguments);
    input_declare_osrm(&arguments);
    enum exit_code code;
    if (!arguments_begin(
            &arguments, argc, argv, 1, 2,
            "FILE [PLAN] [FLAG]...\n"
            "Writes any problem as a JSON request. Given PLAN, an answer in JSON or a .sol file,\n"
            "it writes that in another format instead.",
            &code))
        return code;
    const char *path = arguments.operands[0];
    struct output output;
    struct request request = {0};
    code = output_choose(&arguments, path, &output);
    if (code == CODE_OK)
        code = input_read(&arguments, path, false, &request);
    if (code == CODE_OK)
        code = input_print_warnings(path, request.problem);
    if (code == CODE_OK)
        code = arguments.operand_count == 2 ? convert_plan(&arguments, &request, &output)
                                            : convert_problem(&request, &output);
    request_free(&request);
    return code;
}
