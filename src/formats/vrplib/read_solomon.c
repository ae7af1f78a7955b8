/* Solomon's files: a name; VEHICLE, a heading, and the fleet's size and capacity; CUSTOMER, a
 * heading, and a row for each place. The first row is the depot, whose window is the shift. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/readers.h"
#include "formats/text/number.h"
#include "formats/vrplib/vrplib.h"

enum column {
    NUMBER,
    X,
    Y,
    DEMAND,
    READY,
    DUE,
    SERVICE,
    COLUMN_COUNT
};

bool solomon_recognises(struct span text)
{
    struct vrplib_rows rows = {.rest = text};
    for (int i = 0; i < 3 && vrplib_next_row(&rows); i++)
        if (span_is_any_case(rows.row, "VEHICLE"))
            return true;
    return false;
}

/* Moves to the next row that is not a heading. */
static bool next_numbers(struct vrplib_rows *rows)
{
    while (vrplib_next_row(rows))
        if (!isalpha((unsigned char)*rows->row.begin))
            return true;
    return false;
}

static void read_fleet(const struct vrplib_file *file, const struct vrplib_rows *rows,
                       const struct overrides *overrides, struct vehicle *vehicle)
{
    struct span words[2];
    if (!vrplib_split_row(file, rows, "number capacity", words, 2))
        return;
    vrplib_accept(file, rows->line, "the number of vehicles", words[0],
                  number_read_int(words[0], &vehicle->count));
    vrplib_accept(file, rows->line, "the capacity", words[1],
                  number_read_amount(words[1], &vehicle->capacity[0]));
    vrplib_override_fleet(overrides, vehicle);
}

static void read_row(const struct vrplib_file *file, const struct vrplib_rows *rows,
                     struct stop *stop, struct window *window)
{
    struct span words[COLUMN_COUNT];
    int line = rows->line;
    int number = 0;
    if (!vrplib_split_row(file, rows, "number x y demand ready due service", words, COLUMN_COUNT))
        return;
    vrplib_accept(file, line, "a customer's number", words[NUMBER],
                  number_read_int(words[NUMBER], &number));
    vrplib_read_location(file, line, &words[X], &stop->place.location);
    vrplib_accept(file, line, "a demand", words[DEMAND],
                  number_read_amount(words[DEMAND], &stop->demand[0]));
    vrplib_read_measure(file, line, "a ready time", words[READY], &window->earliest);
    vrplib_read_measure(file, line, "a due date", words[DUE], &window->latest);
    vrplib_read_measure(file, line, "a service time", words[SERVICE], &stop->service);
    if (!read_numbered_id(&stop->place.id, number))
        faults_no_memory(file->faults);
}

static void read_places(const struct vrplib_file *file, struct vrplib_rows rows,
                        struct problem *problem)
{
    struct stop depot = {0};
    read_row(file, &rows, &depot, &problem->vehicles->shift);
    problem->depots[0] = depot.place;
    if (depot.demand[0] != 0 || depot.service != 0)
        faults_add_line(file->faults, FAULT_INVALID, rows.line,
                        "the first row is the depot, whose demand and service time must be 0");
    for (struct stop *stop = problem->stops;
         file->faults->count < FAULTS_MAX && vrplib_next_row(&rows); stop++) {
        struct window window = {0};
        read_row(file, &rows, stop, &window);
        if (!stop_add_window(stop, window))
            faults_no_memory(file->faults);
    }
}

/* The context is the rows, at the fleet's. */
static int line_of(const void *context, const char *pointer)
{
    struct vrplib_rows rows = *(const struct vrplib_rows *)context;
    if (strstr(pointer, "/count") || strstr(pointer, "/capacity"))
        return rows.line;
    next_numbers(&rows);
    for (long i = strstr(pointer, "/stops/") ? strtol(pointer + strlen("/stops/"), NULL, 10) : -1;
         i >= 0; i--)
        vrplib_next_row(&rows);
    return rows.line;
}

void read_solomon(struct span text, const struct overrides *overrides, struct request *request,
                  struct faults *faults)
{
    struct vrplib_file file = {.faults = faults};
    struct vrplib_rows fleet = {.rest = text};
    struct span name = span_of("");
    while (vrplib_next_row(&fleet) && !span_is_any_case(fleet.row, "VEHICLE"))
        name = fleet.row;
    next_numbers(&fleet);
    struct vrplib_rows depot = fleet;
    if (!next_numbers(&depot)) {
        faults_add_line(faults, FAULT_INVALID, depot.line, "the file ends before the depot's row");
        return;
    }
    size_t stops = 0;
    for (struct vrplib_rows rows = depot; vrplib_next_row(&rows);)
        stops++;
    if (!read_allows_stops(overrides, stops, faults))
        return;
    struct problem *problem = request->problem = problem_new(1, 1, (int)stops);
    if (!problem || !(problem->vehicles->id.text = strdup("vehicle"))) {
        faults_no_memory(faults);
        return;
    }
    vrplib_name_problem(problem, name, faults);
    problem->travel.rounding = overrides->has_rounding ? overrides->rounding : ROUNDING_NONE;
    read_fleet(&file, &fleet, overrides, problem->vehicles);
    read_places(&file, depot, problem);
    read_validate(problem, line_of, &fleet, faults);
}
