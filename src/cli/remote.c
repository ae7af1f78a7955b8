/* `qvrp submit`, `status`, `cancel` and `jobs`: the HTTP API, from a shell. */
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/files.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/server.h"

static const struct flag wait_flag = {
    .name = "wait", .letter = 'w', .help = "wait for the job's end, and write its plan"};

static const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static double progress_of(const json_t *job, const char *key)
{
    return json_number_value(json_object_get(json_object_get(job, "progress"), key));
}

static bool is_under_way(const json_t *job)
{
    return strcmp(text_at(job, "status"), "queued") == 0 ||
           strcmp(text_at(job, "status"), "running") == 0;
}

static void print_line(const json_t *job)
{
    printf("%-32.32s  %-9s  %3.0f%%  %12.10g  %.19s  ", text_at(job, "id"), text_at(job, "status"),
           100 * progress_of(job, "fraction"), progress_of(job, "best_cost"),
           text_at(job, "created_at"));
    report_escaped(stdout, text_at(job, "name"));
    putchar('\n');
}

static enum exit_code call_job(const struct arguments *arguments, const char *method,
                               const char *id, const char *ending, struct buffer *reply)
{
    struct buffer target = {0};
    buffer_print(&target, "/jobs/");
    server_escape(&target, id);
    buffer_print(&target, "%s", ending);
    return server_call(arguments, method, &target, NULL, reply);
}

static enum exit_code fetch_job(const struct arguments *arguments, const char *id, bool wait,
                                json_t **job)
{
    struct buffer reply = {0};
    enum exit_code code;
    const char *query = !wait ? "" : isatty(STDERR_FILENO) ? "?wait=0.5" : "?wait=60";
    do {
        code = call_job(arguments, "GET", id, query, &reply);
        json_decref(*job);
        *job = server_parse(&reply);
        if (wait && is_under_way(*job))
            progress_show(progress_of(*job, "fraction"), " %s, best %.10g", text_at(*job, "status"),
                          progress_of(*job, "best_cost"));
    } while (code == CODE_OK && wait && is_under_way(*job));
    progress_clear();
    buffer_free(&reply);
    return code;
}

static enum exit_code report_outcome(const json_t *job)
{
    const json_t *warnings = json_object_get(job, "warnings");
    size_t left_out =
        json_array_size(json_object_get(json_object_get(job, "solution"), "unassigned"));
    for (size_t i = 0; i < json_array_size(warnings); i++)
        if (json_is_string(json_array_get(warnings, i)))
            report(CODE_OK, "warning: %s", json_string_value(json_array_get(warnings, i)));
    if (left_out > 0)
        report(CODE_OK, "warning: stops left out: %zu", left_out);
    return *text_at(job, "error")
               ? report(CODE_JOB_FAILED, "the job failed: %s", text_at(job, "error"))
               : CODE_OK;
}

static bool wants_plan(const struct arguments *arguments)
{
    return arguments_value(arguments, "wait") || arguments_value(arguments, "output") ||
           arguments_value(arguments, "format");
}

static enum exit_code show(const struct arguments *arguments, const char *id, bool wait,
                           const struct output *output)
{
    json_t *job = NULL;
    enum exit_code code = fetch_job(arguments, id, wait, &job);
    if (code == CODE_OK && !wants_plan(arguments))
        print_line(job);
    if (code == CODE_OK)
        code = report_outcome(job);
    json_decref(job);
    if (code != CODE_OK || !wants_plan(arguments))
        return code;
    char ending[48];
    struct buffer plan = {0};
    snprintf(ending, sizeof ending, "/solution?format=%s", output->format->name);
    code = call_job(arguments, "GET", id, ending, &plan);
    if (code == CODE_OK)
        code = output_write(output, &plan);
    buffer_free(&plan);
    return code;
}

static void write_query(const struct arguments *arguments, struct buffer *target)
{
    buffer_print(target, "/jobs?");
    for (const struct flag *flag = arguments->flags;
         flag < arguments->flags + arguments->flag_count; flag++)
        if (flag->is_setting && flag->value) {
            buffer_print(target, "&%s=", flag->name);
            server_escape(target, flag->value);
        }
}

enum exit_code command_submit(int argc, char **argv)
{
    struct arguments arguments = {0};
    server_declare(&arguments);
    arguments_add(&arguments, wait_flag);
    output_declare(&arguments);
    input_declare_parameters(&arguments);
    input_declare_settings(&arguments);
    enum exit_code code;
    if (!arguments_begin(&arguments, argc, argv, 1, 1,
                         "FILE [FLAG]...\nSends a problem to a daemon, and prints the job's id. "
                         "--output and --format imply --wait.",
                         &code))
        return code;
    struct output output;
    struct buffer body = {0};
    struct buffer target = {0};
    struct buffer reply = {0};
    code = output_choose(&arguments, arguments.operands[0], &output);
    if (code == CODE_OK && (code = file_read(arguments.operands[0], &body)) == CODE_OK) {
        write_query(&arguments, &target);
        code = server_call(&arguments, "POST", &target, &body, &reply);
    }
    json_t *job = server_parse(&reply);
    if (code == CODE_OK && wants_plan(&arguments)) {
        report(CODE_OK, "job %s", text_at(job, "id"));
        code = show(&arguments, text_at(job, "id"), true, &output);
    } else if (code == CODE_OK) {
        puts(text_at(job, "id"));
        code = report_outcome(job);
    }
    json_decref(job);
    buffer_free(&reply);
    buffer_free(&body);
    return code;
}

enum exit_code command_status(int argc, char **argv)
{
    struct arguments arguments = {0};
    server_declare(&arguments);
    arguments_add(&arguments, wait_flag);
    output_declare(&arguments);
    enum exit_code code;
    struct output output;
    if (!arguments_begin(&arguments, argc, argv, 1, 1,
                         "ID [FLAG]...\nPrints a job's status, progress and cost; or with --output "
                         "or --format, its best plan.",
                         &code) ||
        (code = output_choose(&arguments, "", &output)) != CODE_OK)
        return code;
    return show(&arguments, arguments.operands[0], arguments_value(&arguments, "wait"), &output);
}

enum exit_code command_cancel(int argc, char **argv)
{
    struct arguments arguments = {0};
    server_declare(&arguments);
    enum exit_code code;
    if (!arguments_begin(&arguments, argc, argv, 1, 1,
                         "ID [FLAG]...\nStops a job, which keeps its best plan.", &code))
        return code;
    struct buffer reply = {0};
    code = call_job(&arguments, "POST", arguments.operands[0], "/cancel", &reply);
    json_t *job = server_parse(&reply);
    if (code == CODE_OK)
        print_line(job);
    json_decref(job);
    buffer_free(&reply);
    return code;
}

enum exit_code command_jobs(int argc, char **argv)
{
    struct arguments arguments = {0};
    server_declare(&arguments);
    arguments_add(&arguments,
                  (struct flag){.name = "status",
                                .is_setting = true,
                                .placeholder = "NAME",
                                .help = "only queued, running, completed, failed or cancelled"});
    arguments_add(&arguments, (struct flag){.name = "limit",
                                            .is_setting = true,
                                            .placeholder = "N",
                                            .help = "how many (50)"});
    arguments_add(&arguments, (struct flag){.name = "cursor",
                                            .is_setting = true,
                                            .placeholder = "TEXT",
                                            .help = "go on from an earlier list"});
    enum exit_code code;
    if (!arguments_begin(
            &arguments, argc, argv, 0, 0,
            "[FLAG]...\nLists jobs, newest first: id, status, progress, cost, date (UTC) and name.",
            &code))
        return code;
    struct buffer target = {0};
    struct buffer reply = {0};
    write_query(&arguments, &target);
    code = server_call(&arguments, "GET", &target, NULL, &reply);
    json_t *page = server_parse(&reply);
    const json_t *jobs = json_object_get(page, "jobs");
    for (size_t i = 0; i < json_array_size(jobs); i++)
        print_line(json_array_get(jobs, i));
    if (*text_at(page, "next"))
        report(CODE_OK, "there are more: --cursor %s", text_at(page, "next"));
    json_decref(page);
    buffer_free(&reply);
    return code;
}
