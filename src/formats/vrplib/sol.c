#include "formats/vrplib/sol.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/number.h"
#include "formats/vrplib/vrplib.h"

/* Past this number, empty routes are left out. */
#define MAX_NUMBERED 10000

/* The number that a file has for each stop, and the stop for each number; both less the depots. */
struct numbering {
    int *numbers;
    int *stops;
};

/* The number of a shipment's end, if its id is like "3-75"; else -1. */
static int number_in_id(const struct stop *stop)
{
    struct span delivery = span_of(stop->place.id.text);
    struct span pickup = span_cut(&delivery, '-');
    int number = -1;
    if (stop->role != ROLE_STOP)
        number_read_int(stop->role == ROLE_PICKUP ? pickup : delivery, &number);
    return number;
}

/* Whether the ids give each stop a number of its own. */
static bool number_by_ids(const struct problem *problem, struct numbering *numbering)
{
    memset(numbering->stops, -1, (size_t)problem->stop_count * sizeof *numbering->stops);
    for (int stop = 0; stop < problem->stop_count; stop++) {
        int64_t number = (int64_t)number_in_id(&problem->stops[stop]) - problem->depot_count;
        if (number < 0 || number >= problem->stop_count || numbering->stops[number] >= 0)
            return false;
        numbering->numbers[stop] = (int)number;
        numbering->stops[number] = stop;
    }
    return true;
}

/* The caller frees `numbers`, which is NULL without memory. */
static struct numbering number_stops(const struct problem *problem)
{
    int *both = calloc(2 * (size_t)problem->stop_count + 1, sizeof *both);
    struct numbering numbering = {both, both ? both + problem->stop_count : NULL};
    if (both && !number_by_ids(problem, &numbering))
        for (int stop = 0; stop < problem->stop_count; stop++)
            numbering.numbers[stop] = numbering.stops[stop] = stop;
    return numbering;
}

/* An unlimited kind counts as a vehicle for each stop. */
static int numbers_for(const struct problem *problem, int kind)
{
    int count = problem->vehicles[kind].count;
    return count == COUNT_UNLIMITED ? problem->stop_count : count;
}

/* -1 past the end of the fleet. */
static int kind_of_route(const struct problem *problem, int number)
{
    for (int kind = 0; kind < problem->vehicle_count; kind++) {
        if (problem->vehicle_count == 1 || number <= numbers_for(problem, kind))
            return kind;
        number -= numbers_for(problem, kind);
    }
    return -1;
}

struct reading {
    const struct problem *problem;
    struct numbering numbering;
    struct plan *plan;
    struct faults *faults;
};

static bool read_visits(const struct reading *r, int kind, struct span words, int line)
{
    const struct problem *problem = r->problem;
    int least = problem->vehicles[kind].reloads.allowed ? 0 : problem->depot_count;
    plan_add_route(r->plan, kind);
    for (struct span word; span_size(word = span_word(&words)) > 0;) {
        int number = 0;
        if (number_read_int(word, &number) || number < least ||
            number - problem->depot_count >= problem->stop_count)
            return faults_add_line(
                r->faults, FAULT_INVALID, line,
                "a stop must be a number from %d to %d; found \"%.*s\"", problem->depot_count,
                problem->depot_count + problem->stop_count - 1, SPAN_QUOTED(word));
        plan_add_visit(r->plan, number < problem->depot_count
                                    ? visit_of_reload(number)
                                    : r->numbering.stops[number - problem->depot_count]);
    }
    return true;
}

static bool read_route(const struct reading *r, struct span label, const struct vrplib_rows *rows)
{
    int number = 0;
    label = span_trim(label);
    bool marked = span_size(label) > 0 && *label.begin == '#';
    /* Some of the shipment sets' files count from 0. They have one kind of vehicle, and no #. */
    int least = marked || r->problem->vehicle_count > 1;
    label.begin += marked;
    if (number_read_int(label, &number) || number < least || kind_of_route(r->problem, number) < 0)
        return faults_add_line(r->faults, FAULT_INVALID, rows->line,
                               "a route's number must be that of a vehicle; found \"%.*s\"",
                               SPAN_QUOTED(label));
    return read_visits(r, kind_of_route(r->problem, number), rows->row, rows->line);
}

static bool read_labelled_row(const struct reading *r, struct vrplib_rows rows)
{
    static const char *const remarks[] = {"Cost",      "Unassigned", "Time",    "Optimal",
                                          "Comment",   "Instance",   "Authors", "Date",
                                          "Reference", "Solution"};
    struct span whole = rows.row;
    struct span label = span_cut(&rows.row, ':');
    struct span word = span_word(&label);
    if (span_is_any_case(word, "Route"))
        return read_route(r, label, &rows);
    for (int i = 0; i < LENGTH(remarks); i++)
        if (span_is_any_case(word, remarks[i]))
            return true;
    return faults_add_line(r->faults, FAULT_UNREADABLE, rows.line,
                           "expected JSON, or a line like \"Route #1: 3 7 2\"; found: %.*s",
                           SPAN_QUOTED(whole));
}

/* The min-max set's files have sentences, their values on lines of their own, and bare tours. */
static bool has_bare_tours(struct span text)
{
    struct vrplib_rows rows = {.rest = text};
    return vrplib_next_row(&rows) && span_is(rows.row, "the best solution's fitness is");
}

static bool read_bare_tour(const struct reading *r, struct vrplib_rows rows)
{
    struct span rest = rows.row;
    struct span first = span_word(&rest);
    if (span_is(first, "the") || span_size(rest) == 0)
        return true;
    int kind = kind_of_route(r->problem, r->plan->route_count + 1);
    if (!span_is(first, "0") || rest.end[-1] != '0' || !text_is_space(rest.end[-2]))
        return faults_add_line(r->faults, FAULT_INVALID, rows.line,
                               "a tour must begin and end with 0; found: %.*s",
                               SPAN_QUOTED(rows.row));
    if (kind < 0)
        return faults_add_line(r->faults, FAULT_INVALID, rows.line,
                               "there are more tours than vehicles");
    rest.end--;
    return read_visits(r, kind, rest, rows.line);
}

struct plan *sol_read(const struct problem *problem, struct span text, struct faults *faults)
{
    /* A route takes a row, and the shortest stop is " 1". */
    int routes = 0;
    for (struct vrplib_rows rows = {.rest = text}; vrplib_next_row(&rows);)
        routes += span_size(rows.row) >= strlen("0 0");
    size_t size = span_size(text);
    bool bare = has_bare_tours(text);
    struct reading r = {problem, number_stops(problem), NULL, faults};
    if (size < INT32_MAX)
        r.plan = plan_new(routes, (int)size / 2 + 1);
    bool ok = (r.plan && r.numbering.numbers) || faults_no_memory(faults);
    int known_rows = 0;
    for (struct vrplib_rows rows = {.rest = text};
         r.plan && r.numbering.numbers && ok && vrplib_next_row(&rows); known_rows++)
        ok = bare ? read_bare_tour(&r, rows) : read_labelled_row(&r, rows);
    free(r.numbering.numbers);
    if (ok && (known_rows > 0 || faults_add(faults, FAULT_UNREADABLE, NULL, "the plan is empty")))
        return r.plan;
    plan_free(r.plan);
    return NULL;
}

static void write_visit(const struct problem *problem, const int *numbers, int visit,
                        struct buffer *out)
{
    buffer_print(out, " %d",
                 visit_is_reload(visit) ? visit_reload_depot(visit)
                                        : numbers[visit] + problem->depot_count);
}

static void write_routes_of(const struct problem *problem, const struct solution *solution,
                            const int *numbers, int kind, int *written, int64_t first,
                            struct buffer *out)
{
    int count = 0;
    for (const struct solution_route *route = solution->routes;
         route < solution->routes + solution->route_count; route++) {
        if (route->vehicle != kind)
            continue;
        while (*written + 1 < first && first <= MAX_NUMBERED)
            buffer_print(out, "Route #%d:\n", ++*written);
        buffer_print(out, "Route #%" PRId64 ":", first + count++);
        ++*written;
        for (int at = 0; at < route->length; at++)
            write_visit(problem, numbers, route->visits[at].stop, out);
        buffer_print(out, "\n");
    }
}

bool sol_write(const struct problem *problem, const struct solution *solution, struct buffer *out,
               struct faults *faults)
{
    int *numbers = number_stops(problem).numbers;
    if (!numbers)
        return faults_no_memory(faults);
    int64_t first = 1;
    for (int kind = 0, written = 0; kind < problem->vehicle_count;
         first += numbers_for(problem, kind++))
        write_routes_of(problem, solution, numbers, kind, &written, first, out);
    if (solution->unassigned_count > 0) {
        buffer_print(out, "Unassigned:");
        for (int i = 0; i < solution->unassigned_count; i++) {
            int stop = solution->unassigned[i].stop;
            write_visit(problem, numbers, stop, out);
            if (problem->stops[stop].role == ROLE_PICKUP)
                write_visit(problem, numbers, problem->stops[stop].partner, out);
        }
        buffer_print(out, "\n");
    }
    free(numbers);
    buffer_print(out, "Cost ");
    number_write_rounded(out, solution->cost);
    return buffer_print(out, "\n") || faults_no_memory(faults);
}
