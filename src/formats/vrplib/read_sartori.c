/* Sartori and Buriol's files: keywords; NODES, with a row for each; and EDGES, a full matrix of
 * travel times. The fleet is unlimited. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/number.h"
#include "formats/vrplib/pdptw.h"

enum key {
    NAME,
    TYPE,
    SIZE,
    ROUTE_TIME,
    CAPACITY,
    LOCATION, /* this and the next four only tell how the instance was made */
    COMMENT,
    DISTRIBUTION,
    DEPOT,
    TIME_WINDOW,
    NODES,
    EDGES,
    KEY_COUNT,
};

static const char *const key_names[KEY_COUNT] = {
    "NAME",    "TYPE",         "SIZE",  "ROUTE-TIME",  "CAPACITY", "LOCATION",
    "COMMENT", "DISTRIBUTION", "DEPOT", "TIME-WINDOW", "NODES",    "EDGES",
};

static const struct vrplib_keywords keywords = {key_names, KEY_COUNT, NODES, COMMENT};

bool sartori_recognises(struct span text)
{
    struct vrplib_rows rows = {.rest = text};
    for (int i = 0; i < 2 * KEY_COUNT && vrplib_next_row(&rows); i++)
        if (span_is_any_case(span_trim(span_cut(&rows.row, ':')), "NODES"))
            return true;
    return false;
}

static bool read_outline(struct span text, struct vrplib_file *file, struct pdptw_table *table)
{
    static const char *const types[] = {"PDPTW"};
    if (!vrplib_split_by(&keywords, text, file))
        return false;
    bool ok = vrplib_choose(file, TYPE, types, LENGTH(types)) >= 0;
    ok &= table->overrides->has_capacity || vrplib_require(file, CAPACITY);
    ok &= vrplib_require(file, EDGES);
    table->rows = vrplib_rows(&file->parts[NODES]);
    table->fleet_line = file->parts[file->parts[CAPACITY].line ? CAPACITY : NODES].line;
    if (table->overrides->has_rounding)
        return faults_add_line(file->faults, FAULT_INVALID, file->parts[EDGES].line,
                               "the setting rounding has no meaning for a matrix");
    return ok && vrplib_require(file, SIZE) && vrplib_read_positive(file, SIZE, &table->size) &&
           vrplib_count_rows(file, NODES, SIZE, table->size);
}

static void read_fleet(const struct vrplib_file *file, struct vehicle *vehicle)
{
    const struct vrplib_part *capacity = &file->parts[CAPACITY];
    const struct vrplib_part *time = &file->parts[ROUTE_TIME];
    double limit = 0;
    vehicle->count = COUNT_UNLIMITED;
    if (capacity->line)
        vrplib_accept(file, capacity->line, capacity->name, capacity->text,
                      number_read_amount(capacity->text, &vehicle->capacity[0]));
    /* As a rule it only repeats the depot's window. */
    if (time->line && vrplib_read_measure(file, time->line, time->name, time->text, &limit) &&
        limit < vehicle->shift.latest - vehicle->shift.earliest)
        vehicle->max_duration = limit;
}

static double longest_leg(const struct travel *travel)
{
    size_t size = (size_t)travel->size;
    double longest = 0;
    for (size_t i = 0; i < size * size; i++)
        if (i % (size + 1) != 0)
            longest = fmax(longest, travel->durations[i]);
    return longest;
}

void read_sartori(struct span text, const struct overrides *overrides, struct request *request,
                  struct faults *faults)
{
    struct vrplib_file file = {.faults = faults};
    struct pdptw_table table = {&file, overrides, .on_roads = true};
    if (!read_outline(text, &file, &table))
        return;
    struct problem *problem = request->problem = pdptw_read_nodes(&table);
    if (!problem || !vrplib_name_problem(problem, file.parts[NAME].text, faults))
        return;
    read_fleet(&file, problem->vehicles);
    problem->travel.type = TRAVEL_MATRIX;
    problem->travel.size = table.size;
    problem->travel.durations = vrplib_read_full_matrix(&file, EDGES, SIZE, table.size);
    if (problem->travel.durations)
        pdptw_finish(&table, problem, longest_leg(&problem->travel));
}
