/* The numbers of a VRPLIB file: its keywords' values, and its sections of numbered rows. */
#include <string.h>

#include "formats/text/number.h"
#include "formats/vrplib/vrplib.h"
#include "model/problem.h"

static const char *noun_for(enum vrplib_key counter)
{
    return counter == VRPLIB_DIMENSION ? "node" : "vehicle";
}

bool vrplib_read_positive(const struct vrplib_file *file, int key, int *number)
{
    const struct vrplib_part *part = &file->parts[key];
    const char *wrong = number_read_int(part->text, number);
    if (!wrong && *number < 1)
        wrong = "must be at least 1";
    return vrplib_accept(file, part->line, part->name, part->text, wrong);
}

bool vrplib_read_measure(const struct vrplib_file *file, int line, const char *what,
                         struct span word, double *measure)
{
    const char *wrong = number_read(word, measure);
    if (!wrong && (*measure < 0 || *measure > MEASURE_MAX))
        wrong = "must be between 0 and 10^13";
    return vrplib_accept(file, line, what, word, wrong);
}

bool vrplib_read_window(const struct vrplib_file *file, int line, const struct span *words,
                        struct window *window)
{
    return vrplib_read_measure(file, line, "a time", words[0], &window->earliest) &&
           vrplib_read_measure(file, line, "a time", words[1], &window->latest) &&
           vrplib_accept(file, line, "a window's end", words[1],
                         window->latest < window->earliest ? "must not be before its start" : NULL);
}

void vrplib_read_location(const struct vrplib_file *file, int line, const struct span *words,
                          struct location *location)
{
    location->known = true;
    vrplib_accept(file, line, "x", words[0], number_read(words[0], &location->x));
    vrplib_accept(file, line, "y", words[1], number_read(words[1], &location->y));
}

bool vrplib_split_row(const struct vrplib_file *file, const struct vrplib_rows *rows,
                      const char *shape, struct span *words, int count)
{
    struct span rest = rows->row;
    for (int i = 0; i < count; i++)
        words[i] = span_word(&rest);
    return (span_size(words[count - 1]) > 0 && span_size(rest) == 0) ||
           faults_add_line(file->faults, FAULT_INVALID, rows->line,
                           "expected \"%s\"; found \"%.*s\"", shape, SPAN_QUOTED(rows->row));
}

bool vrplib_name_problem(struct problem *problem, struct span name, struct faults *faults)
{
    return span_size(name) == 0 || (problem->name = strndup(name.begin, span_size(name))) ||
           faults_no_memory(faults);
}

void vrplib_override_fleet(const struct overrides *overrides, struct vehicle *vehicle)
{
    if (overrides->has_vehicles)
        vehicle->count = overrides->vehicles;
    if (overrides->has_capacity)
        vehicle->capacity[0] = overrides->capacity;
}

bool vrplib_read_index(const struct vrplib_file *file, enum vrplib_key counter, int count,
                       struct span word, int line, int *index)
{
    int number = 0;
    if (number_read_int(word, &number) || number < 1 || number > count)
        return faults_add_line(file->faults, FAULT_INVALID, line,
                               "a %s must be a number from 1 to %s (%d); found \"%.*s\"",
                               noun_for(counter), file->parts[counter].name, count,
                               SPAN_QUOTED(word));
    *index = number - 1;
    return true;
}

bool vrplib_count_rows(const struct vrplib_file *file, int key, int counter, int count)
{
    const struct vrplib_part *part = &file->parts[key];
    int found = 0;
    for (struct vrplib_rows rows = vrplib_rows(part); vrplib_next_row(&rows);)
        found++;
    return !part->line || found == count ||
           faults_add_line(file->faults, FAULT_INVALID, part->line, "%s has %d rows, but %s is %d",
                           part->name, found, file->parts[counter].name, count);
}

void vrplib_read_table(const struct vrplib_file *file, const struct vrplib_table *table,
                       enum vrplib_key counter, int count, const void *context, int *lines)
{
    const struct vrplib_part *part = &file->parts[table->key];
    for (struct vrplib_rows rows = vrplib_rows(part); vrplib_next_row(&rows);) {
        struct span rest = rows.row;
        struct span words[VRPLIB_WORDS_MAX + 1] = {{0}};
        for (int i = 0; i <= table->words; i++)
            words[i] = span_word(&rest);
        int index = 0;
        if (table->words == 0)
            words[1] = rest;
        if (table->words > 0 && (span_size(words[table->words]) == 0 || span_size(rest) > 0)) {
            faults_add_line(file->faults, FAULT_INVALID, rows.line,
                            "a row of %s must be \"%s\"; found \"%.*s\"", part->name, table->shape,
                            SPAN_QUOTED(rows.row));
        } else if (!vrplib_read_index(file, counter, count, words[0], rows.line, &index)) {
            continue;
        } else if (lines[index]) {
            faults_add_line(file->faults, FAULT_INVALID, rows.line,
                            "%s %d was given on line %d already", noun_for(counter), index + 1,
                            lines[index]);
        } else {
            lines[index] = rows.line;
            table->read(context, index, words + 1, rows.line);
        }
    }
}
