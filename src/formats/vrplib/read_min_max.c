/* The files of the min-max multiple TSP (He and Hao, 2023): a line of name, type, nodes and
 * vehicles, and then a row for each node. The first is the depot. Only the longest route costs. */
#include <stdlib.h>
#include <string.h>

#include "formats/readers.h"
#include "formats/text/number.h"
#include "formats/vrplib/tsplib.h"
#include "formats/vrplib/vrplib.h"

enum heading {
    NAME,
    TYPE,
    NODES,
    VEHICLES,
    HEADING_COUNT
};

bool min_max_recognises(struct span text)
{
    struct vrplib_rows rows = {.rest = text};
    if (!vrplib_next_row(&rows))
        return false;
    span_word(&rows.row);
    struct span type = span_word(&rows.row);
    for (int i = 0; i < WEIGHT_TYPE_COUNT; i++)
        if (span_is_any_case(type, weight_type_names[i]))
            return true;
    return false;
}

/* How many nodes follow the heading; 0 after a fault. */
static int count_nodes(const struct vrplib_file *file, struct vrplib_rows rows, struct span claim)
{
    int line = rows.line;
    int claimed = 0;
    int found = 0;
    const char *wrong = number_read_int(claim, &claimed);
    if (!vrplib_accept(file, line, "the number of nodes", claim,
                       wrong || claimed > 0 ? wrong : "must be at least 1"))
        return 0;
    while (vrplib_next_row(&rows) && !span_is_any_case(rows.row, "EOF"))
        found++;
    if (vrplib_next_row(&rows))
        return faults_add_line(file->faults, FAULT_UNREADABLE, rows.line,
                               "expected nothing after EOF; found: %.*s", SPAN_QUOTED(rows.row));
    if (found != claimed)
        return faults_add_line(file->faults, FAULT_INVALID, line,
                               "this line gives %d nodes, but %d rows follow", claimed, found);
    return found;
}

static void read_place(const struct vrplib_file *file, const struct vrplib_rows *rows,
                       struct place *place)
{
    struct span words[3];
    int number = 0;
    if (!vrplib_split_row(file, rows, "node x y", words, LENGTH(words)))
        return;
    vrplib_accept(file, rows->line, "a node's number", words[0],
                  number_read_int(words[0], &number));
    vrplib_read_location(file, rows->line, words + 1, &place->location);
    if (!read_numbered_id(&place->id, number))
        faults_no_memory(file->faults);
}

/* The context is the rows, at the heading. */
static int line_of(const void *context, const char *pointer)
{
    struct vrplib_rows rows = *(const struct vrplib_rows *)context;
    long after = strstr(pointer, "/stops/") ? 2 + strtol(pointer + strlen("/stops/"), NULL, 10)
                                            : strstr(pointer, "/depots") != NULL;
    for (; after > 0; after--)
        vrplib_next_row(&rows);
    return rows.line;
}

void read_min_max(struct span text, const struct overrides *overrides, struct request *request,
                  struct faults *faults)
{
    struct vrplib_file file = {.faults = faults};
    struct vrplib_rows heading = {.rest = text};
    struct span words[HEADING_COUNT];
    vrplib_next_row(&heading);
    if (!vrplib_split_row(&file, &heading, "name EUC_2D nodes vehicles", words, HEADING_COUNT) ||
        !vrplib_accept(&file, heading.line, "the type", words[TYPE],
                       span_is_any_case(words[TYPE], "EUC_2D") ? NULL : "must be EUC_2D"))
        return;
    int size = count_nodes(&file, heading, words[NODES]);
    if (size == 0 || !read_allows_stops(overrides, (size_t)size - 1, faults))
        return;
    struct problem *problem = request->problem = problem_new(1, 1, size - 1);
    if (!problem || !(problem->vehicles->id.text = strdup("vehicle"))) {
        faults_no_memory(faults);
        return;
    }
    vrplib_name_problem(problem, words[NAME], faults);
    vrplib_accept(&file, heading.line, "the number of vehicles", words[VEHICLES],
                  number_read_int(words[VEHICLES], &problem->vehicles->count));
    if (overrides->has_capacity)
        faults_add_line(faults, FAULT_INVALID, heading.line,
                        "the setting capacity has no meaning for a file without demands");
    vrplib_override_fleet(overrides, problem->vehicles);
    problem->vehicles->cost_per_distance = 0;
    problem->objective.longest_route = 1;
    problem->travel.rounding = overrides->has_rounding ? overrides->rounding : ROUNDING_NONE;
    struct vrplib_rows rows = heading;
    for (int i = 0; i < size && faults->count < FAULTS_MAX && vrplib_next_row(&rows); i++)
        read_place(&file, &rows, i == 0 ? problem->depots : &problem->stops[i - 1].place);
    read_validate(problem, line_of, &heading, faults);
}
