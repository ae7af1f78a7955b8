/* MUTUALLY_EXCLUSIVE_GROUP_SECTION: a row for each group, with its number and then its nodes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/number.h"
#include "formats/vrplib/vrplib_reading.h"

static bool add_member(const struct vrplib_reading *r, struct span word, int line, int group)
{
    const struct vrplib_file *file = &r->file;
    int node = 0;
    if (!vrplib_read_index(file, VRPLIB_DIMENSION, r->size, word, line, &node) ||
        !vrplib_accept(file, line, "a group's member", word,
                       r->entries[node] < 0 ? "must not be a depot" : NULL))
        return false;
    struct stop *stop = &r->problem->stops[r->entries[node]];
    if (stop->group)
        return faults_add_line(file->faults, FAULT_INVALID, line, "node %d is in %s already",
                               node + 1, stop->group);
    /* In these files each member that is passed over would cost its prize; ours cost nothing. */
    if (stop->optional)
        return faults_add_line(file->faults, FAULT_INVALID, line,
                               "node %d has a prize in PRIZE_SECTION, so it cannot be in a group",
                               node + 1);
    char name[32];
    snprintf(name, sizeof name, "group-%d", group);
    return (stop->group = strdup(name)) || faults_no_memory(file->faults);
}

/* `lines` has the line of each group so far. */
static bool read_group(const struct vrplib_reading *r, struct vrplib_rows rows, int *lines)
{
    struct faults *faults = r->file.faults;
    struct span word = span_word(&rows.row);
    int group = 0;
    if (number_read_int(word, &group) || group < 1 || group > r->size)
        return faults_add_line(faults, FAULT_INVALID, rows.line,
                               "a group must be a number from 1 to DIMENSION (%d); found \"%.*s\"",
                               r->size, SPAN_QUOTED(word));
    if (lines[group - 1])
        return faults_add_line(faults, FAULT_INVALID, rows.line,
                               "group %d was given on line %d already", group, lines[group - 1]);
    lines[group - 1] = rows.line;
    if (span_size(rows.row) == 0)
        return faults_add_line(faults, FAULT_INVALID, rows.line, "group %d has no nodes", group);
    while (span_size(word = span_word(&rows.row)) > 0)
        if (!add_member(r, word, rows.line, group))
            return false;
    return true;
}

void vrplib_read_groups(const struct vrplib_reading *r)
{
    struct vrplib_rows rows = vrplib_rows(&r->file.parts[VRPLIB_MUTUALLY_EXCLUSIVE_GROUP_SECTION]);
    int *lines = calloc((size_t)r->size, sizeof *lines);
    if (!lines)
        faults_no_memory(r->file.faults);
    while (lines && r->file.faults->count < FAULTS_MAX && vrplib_next_row(&rows))
        read_group(r, rows, lines);
    free(lines);
}
