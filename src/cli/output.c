#include "cli/output.h"

#include <string.h>
#include <strings.h>

#include "cli/files.h"

void output_declare(struct arguments *arguments)
{
    arguments_add(arguments, (struct flag){.name = "output",
                                           .letter = 'o',
                                           .placeholder = "FILE",
                                           .help = "write there, in the format of its ending"});
    arguments_add(arguments, (struct flag){.name = "format",
                                           .letter = 'f',
                                           .placeholder = "NAME",
                                           .help = "json, vrplib, csv, geojson or svg"});
}

static const struct solution_format *format_for(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    for (const struct solution_format *format = solution_formats; dot && format->name; format++)
        if (strcasecmp(dot + 1, format->extension) == 0)
            return format;
    return solution_formats;
}

enum exit_code output_choose(const struct arguments *arguments, const char *input,
                             struct output *output)
{
    const char *name = arguments_value(arguments, "format");
    output->path = arguments_value(arguments, "output");
    if (output->path && strcmp(output->path, "-") == 0)
        output->path = NULL;
    output->format = name ? solution_format_named(name) : format_for(output->path);
    if (!output->format)
        return report(CODE_USAGE,
                      "there is no format \"%s\"; choose json, vrplib, csv, geojson or svg", name);
    return output->path ? file_check_output(output->path, input) : CODE_OK;
}

enum exit_code output_write(const struct output *output, struct buffer *text)
{
    if (text->size > 0 && text->data[text->size - 1] != '\n')
        buffer_append(text, "\n", 1);
    return text->failed ? report(CODE_FAILED, "out of memory") : file_write(output->path, text);
}

enum exit_code output_write_plan(const struct output *output, const struct problem *problem,
                                 const struct solution *solution)
{
    struct faults faults = {0};
    struct buffer text = {0};
    enum exit_code code = output->format->write(problem, solution, &text, &faults)
                              ? output_write(output, &text)
                              : report(report_code_for(faults.kind), "%s", faults.list[0].detail);
    buffer_free(&text);
    return code;
}

const char *output_noun(const struct stop *stop)
{
    return stop->role == ROLE_STOP ? "stop" : "shipment";
}

struct totals output_totals(const struct problem *problem, const struct solution *solution)
{
    char penalties[48] = "";
    char changed[32] = "";
    if (solution->penalties > 0)
        snprintf(penalties, sizeof penalties, ", penalties %.12g", solution->penalties);
    if (problem->objective.has_change || problem->objective.insert_only)
        snprintf(changed, sizeof changed, ", changed %d", solution->changed);
    struct totals totals;
    snprintf(totals.text, sizeof totals.text, "cost %.12g, routes %d, unassigned %d%s%s",
             solution->cost, solution->route_count, solution->unassigned_count, penalties, changed);
    return totals;
}
