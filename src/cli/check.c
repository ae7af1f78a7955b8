/* `qvrp check FILE [PLAN]`: POST /evaluate, without the daemon. */
#include "cli/commands.h"
#include "cli/files.h"
#include "cli/input.h"
#include "cli/output.h"
#include "formats/answer.h"

static enum exit_code tell_verdict(const struct problem *problem, const struct solution *solution)
{
    for (const struct violation *violation = solution->violations;
         violation < solution->violations + solution->violation_count; violation++)
        if (violation->route >= 0)
            report(CODE_OK, "route %d: %s", violation->route + 1, violation->detail);
        else
            report(CODE_OK, "%s", violation->detail);
    for (int i = 0, shown = 0; i < solution->unassigned_count && shown < FAULTS_MAX; i++) {
        const struct unassigned *entry = &solution->unassigned[i];
        const struct stop *stop = &problem->stops[entry->stop];
        if (entry->reason == REASON_NOT_WORTH_IT)
            continue;
        report(CODE_OK, "warning: %s \"%s\" is on no route. %s", output_noun(stop),
               stop->place.id.text, entry->detail);
        shown++;
    }
    return report(solution->violation_count > 0 ? CODE_VIOLATED : CODE_OK, "%s, violations %d",
                  output_totals(problem, solution).text, solution->violation_count);
}

static enum exit_code check(const struct problem *problem, const struct plan *plan,
                            const char *path)
{
    if (!plan)
        return report(CODE_USAGE, "%s has no routes; name a plan after it", path);
    struct faults faults = {0};
    struct buffer json = {0};
    struct solution *solution = solution_check(problem, plan, &faults);
    bool written = solution && evaluation_write(problem, solution, &json, &faults) &&
                   (buffer_append(&json, "\n", 1) || faults_no_memory(&faults));
    enum exit_code code = written ? file_write(NULL, &json) : input_report(NULL, path, &faults);
    if (code == CODE_OK && solution)
        code = tell_verdict(problem, solution);
    buffer_free(&json);
    solution_free(solution);
    return code;
}

enum exit_code command_check(int argc, char **argv)
{
    struct arguments arguments = {0};
    input_declare_settings(&arguments);
    input_declare_osrm(&arguments);
    enum exit_code code;
    if (!arguments_begin(
            &arguments, argc, argv, 1, 2,
            "FILE [PLAN] [FLAG]...\n"
            "Prints the costs, times and violations of a plan: the routes of the JSON request "
            "FILE,\n"
            "or PLAN, which is an answer in JSON or a .sol file. Exits with 6 if it breaks a rule.",
            &code))
        return code;
    struct request request = {0};
    struct plan *plan = NULL;
    const char *answer = arguments.operand_count == 2 ? arguments.operands[1] : NULL;
    code = input_read(&arguments, arguments.operands[0], true, &request);
    if (code == CODE_OK && answer)
        code = input_routes_bind(request.problem) ? input_read_answer(answer, &request, &plan)
                                                  : input_take_plan(answer, true, &request);
    if (code == CODE_OK)
        code = input_fetch_roads(&arguments, request.problem, NULL);
    if (code == CODE_OK)
        code = check(request.problem, plan ? plan : request.problem->routes, arguments.operands[0]);
    plan_free(plan);
    request_free(&request);
    return code;
}
