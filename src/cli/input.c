#include "cli/input.h"

#include <stdio.h>
#include <string.h>

#include "cli/files.h"
#include "formats/answer.h"
#include "model/history.h"
#include "model/warnings.h"
#include "remote/osrm.h"

static void declare(struct arguments *arguments, const char *name, const char *placeholder,
                    const char *help)
{
    arguments_add(
        arguments,
        (struct flag){.name = name, .placeholder = placeholder, .help = help, .is_setting = true});
}

void input_declare_parameters(struct arguments *arguments)
{
    for (const struct parameter_spec *spec = parameter_specs;
         spec < parameter_specs + PARAMETER_COUNT; spec++)
        declare(arguments, spec->name, spec->whole ? "N" : "X", spec->help);
    declare(arguments, "algorithm", "NAME", "pimc (the default), qacvrp or sa");
    declare(arguments, "operators", "A,B", "the moves, such as ruin-recreate,2-opt,2-opt*");
}

void input_declare_settings(struct arguments *arguments)
{
    declare(arguments, "rounding", "NAME", "text files: none, nearest or truncate1");
    declare(arguments, "vehicles", "N", "text files: the most vehicles to use");
    declare(arguments, "capacity", "X", "text files: what each vehicle carries");
}

void input_declare_osrm(struct arguments *arguments)
{
    arguments_add(arguments,
                  (struct flag){.name = "osrm",
                                .placeholder = "PROFILE=URL",
                                .may_repeat = true,
                                .help = "a server for osrm travel; one for each profile"});
}

/* The flag that a fault is about, or NULL if it is about the file. The model points at a parameter
 * that is out of bounds; the reader names a setting that it cannot read. */
static const struct flag *flag_at_fault(const struct arguments *arguments,
                                        const struct fault *fault)
{
    for (int i = 0; arguments && i < arguments->flag_count; i++) {
        const struct flag *flag = &arguments->flags[i];
        char pointer[sizeof fault->pointer];
        snprintf(pointer, sizeof pointer, "/parameters/%s", flag->name);
        char opening[2 * FLAG_NAME_SIZE];
        snprintf(opening, sizeof opening, "the setting %s ", flag->name);
        if (flag->value && (strcmp(fault->pointer, pointer) == 0 ||
                            strncmp(fault->detail, opening, strlen(opening)) == 0))
            return flag;
    }
    return NULL;
}

enum exit_code input_report(const struct arguments *arguments, const char *path,
                            const struct faults *faults)
{
    enum exit_code code = report_code_for(faults->kind);
    for (int i = 0; i < faults->count; i++) {
        const struct fault *fault = &faults->list[i];
        const struct flag *flag = flag_at_fault(arguments, fault);
        char spelling[FLAG_NAME_SIZE];
        if (flag)
            code = report(CODE_USAGE, "--%s: %s", arguments_spell(flag->name, spelling),
                          fault->detail);
        else
            report_fault(path, "", fault);
    }
    return code;
}

enum exit_code input_read(const struct arguments *arguments, const char *path, bool for_evaluation,
                          struct request *request)
{
    struct setting settings[FLAGS_MAX];
    struct read_options options = {.settings = settings, .for_evaluation = for_evaluation};
    for (const struct flag *flag = arguments->flags;
         flag < arguments->flags + arguments->flag_count; flag++)
        if (flag->is_setting && flag->value)
            settings[options.setting_count++] = (struct setting){flag->name, flag->value};
    struct buffer body = {0};
    struct faults faults = {0};
    enum exit_code code = file_read(path, &body);
    if (code == CODE_OK && request_read(body.data, body.size, &options, request, &faults) &&
        request->start_from)
        faults_add(
            &faults, FAULT_INVALID, "/start_from",
            "only a daemon knows that job; give its answer's file with --start-from instead");
    buffer_free(&body);
    return faults.count > 0 ? input_report(arguments, path, &faults) : code;
}

enum exit_code input_take_plan(const char *path, bool strict, struct request *request)
{
    if (!path)
        return CODE_OK;
    if (request->problem->routes)
        return report(CODE_USAGE,
                      "the request has routes of its own, so it cannot take those of %s", path);
    struct buffer body = {0};
    struct faults faults = {0};
    enum exit_code code = file_read(path, &body);
    if (code == CODE_OK && !request_take_plan(request, body.data, body.size, strict, &faults))
        code = input_report(NULL, path, &faults);
    buffer_free(&body);
    return code;
}

bool input_routes_bind(const struct problem *problem)
{
    bool bind = problem->has_now || problem->objective.has_change || problem->objective.insert_only;
    for (int r = 0; problem->routes && r < problem->routes->route_count; r++)
        bind |= route_has_left(problem, &problem->routes->routes[r]);
    return bind && problem->routes;
}

enum exit_code input_read_answer(const char *path, struct request *request, struct plan **plan)
{
    struct buffer body = {0};
    struct faults faults = {0};
    enum exit_code code = file_read(path, &body);
    if (code == CODE_OK &&
        !(*plan = plan_from_answer(request->problem, body.data, body.size, &faults)))
        code = input_report(NULL, path, &faults);
    buffer_free(&body);
    return code;
}

enum exit_code input_fetch_roads(const struct arguments *arguments, struct problem *problem,
                                 struct solution *solution)
{
    const struct flag *flag = arguments_flag(arguments, "osrm");
    struct faults faults = {0};
    const struct osrm osrm = {.config = &(struct osrm_config){flag->values, flag->count},
                              .faults = &faults};
    if (solution)
        return osrm_fetch_geometry(&osrm, problem, solution)
                   ? CODE_OK
                   : report(CODE_REMOTE, "%s", faults.list[0].detail);
    for (int i = 0; i < flag->count; i++)
        if (!osrm_server_is_valid(flag->values[i]) || !osrm_is_needed(problem))
            return report(
                CODE_USAGE,
                "--osrm must be like car=http://localhost:5000, for a request with osrm travel");
    if (!osrm_has_servers(&osrm, problem))
        return report(CODE_USAGE, "%s: %s", faults.list[0].pointer, faults.list[0].detail);
    if (!osrm_suits(problem, &faults))
        return input_report(arguments, arguments->operands[0], &faults);
    return osrm_fetch_matrices(&osrm, problem) ? CODE_OK
                                               : report(CODE_REMOTE, "%s", faults.list[0].detail);
}

enum exit_code input_print_warnings(const char *path, const struct problem *problem)
{
    struct faults warnings = {0};
    if (!warnings_find(problem, &warnings))
        return report(CODE_FAILED, "out of memory");
    for (int i = 0; i < warnings.count; i++)
        report_fault(path, "warning: ", &warnings.list[i]);
    return CODE_OK;
}
