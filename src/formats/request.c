/* The way of a body: decode it, tell its format, read it, and lay the settings over it. */
#include "formats/request.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/readers.h"
#include "formats/vrplib/vrplib.h"

static bool looks_like_json(struct span text)
{
    char first = *span_trim(text).begin;
    return first == '{' || first == '[';
}

static const struct {
    bool (*recognises)(struct span text);
    void (*read)(struct span text, const struct overrides *overrides, struct request *request,
                 struct faults *faults);
    bool text_file;
} formats[] = {
    {looks_like_json, read_json, false},      {vrplib_recognises, read_vrplib, true},
    {solomon_recognises, read_solomon, true}, {csv_recognises, read_csv, true},
    {li_lim_recognises, read_li_lim, true},   {sartori_recognises, read_sartori, true},
    {min_max_recognises, read_min_max, true},
};

bool read_allows_stops(const struct overrides *overrides, size_t count, struct faults *faults)
{
    int limit = overrides->max_stops > 0 ? overrides->max_stops : INT32_MAX / 2;
    return count <= (size_t)limit ||
           faults_add(faults, FAULT_TOO_LARGE, NULL,
                      "%zu stops are more than the limit of %d (--max-stops)", count, limit);
}

bool read_numbered_id(struct id *id, int number)
{
    char digits[16];
    snprintf(digits, sizeof digits, "%d", number);
    *id = (struct id){strdup(digits), true};
    return id->text != NULL;
}

void read_validate(const struct problem *problem,
                   int (*line_of)(const void *context, const char *pointer), const void *context,
                   struct faults *faults)
{
    struct faults found = {0};
    if (faults->kind == FAULT_NONE)
        problem_validate(problem, &found);
    for (int i = 0; i < found.count; i++) {
        int line = found.kind == FAULT_INVALID ? line_of(context, found.list[i].pointer) : 0;
        faults_add_line(faults, found.kind, line, "%s", found.list[i].detail);
    }
}

static void override_parameters(struct parameters *parameters, const struct overrides *overrides)
{
    const struct parameters *given = &overrides->parameters;
    if (overrides->has_algorithm)
        parameters->algorithm = given->algorithm;
    if (given->operators)
        parameters->operators = given->operators;
    for (int i = 0; i < PARAMETER_COUNT; i++) {
        if (given->has[i]) {
            parameters->has[i] = true;
            parameters->value[i] = given->value[i];
        }
    }
}

static void read_text(struct span text, const struct read_options *options, struct request *request,
                      struct faults *faults)
{
    struct span content = span_trim(text);
    if (span_size(content) == 0) {
        faults_add(faults, FAULT_UNREADABLE, NULL,
                   "the input is empty; expected JSON, VRPLIB or CSV");
        return;
    }
    for (int i = 0; i < LENGTH(formats); i++) {
        if (!formats[i].recognises(text))
            continue;
        struct overrides overrides = {0};
        if (options)
            read_settings(options, formats[i].text_file, &overrides, faults);
        formats[i].read(text, &overrides, request, faults);
        override_parameters(&request->parameters, &overrides);
        if (faults->kind == FAULT_NONE)
            read_allows_answer(&overrides, request->problem, faults);
        return;
    }
    int line = text_line(text.begin, content.begin);
    struct span start = span_trim(span_cut(&content, '\n'));
    faults_add_line(faults, FAULT_UNREADABLE, line,
                    "expected a JSON object, a VRPLIB or Solomon file, or a CSV whose header has "
                    "lat and lon or x and y; found: %.*s",
                    SPAN_QUOTED(start));
}

bool request_read(const char *body, size_t size, const struct read_options *options,
                  struct request *request, struct faults *faults)
{
    *request = (struct request){0};
    struct faults found = {0}; /* the caller's list may hold faults already */
    struct buffer storage = {0};
    struct span text = size ? (struct span){body, body + size} : span_of("");
    if (text_decode(text, &text, &storage, &found))
        read_text(text, options, request, &found);
    buffer_free(&storage);
    if (found.kind == FAULT_NONE)
        return true;
    request_free(request);
    for (int i = 0; i < found.count && faults->count < FAULTS_MAX; i++)
        faults->list[faults->count++] = found.list[i];
    if (found.kind > faults->kind)
        faults->kind = found.kind;
    return false;
}

bool request_read_parameters(const char *json, struct parameters *parameters, struct faults *faults)
{
    struct value root = {.text = span_trim(span_of(json)), .faults = faults};
    *parameters = (struct parameters){0};
    return scan_check(root.text, faults) && read_parameters(&root, parameters);
}

void request_free(struct request *request)
{
    problem_free(request->problem);
    free(request->start_from);
    free(request->callback_url);
    *request = (struct request){0};
}
