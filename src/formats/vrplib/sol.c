#include "formats/vrplib/sol.h"

#include <inttypes.h>

#include "formats/text/number.h"
#include "formats/vrplib/vrplib.h"

/* Past this number, empty routes are left out. */
#define MAX_NUMBERED 10000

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

static bool read_route(const struct problem *problem, struct span label, struct vrplib_rows *rows,
                       struct plan *plan, struct faults *faults)
{
    int number = 0;
    label = span_trim(label);
    label.begin += span_size(label) > 0 && *label.begin == '#';
    if (number_read_int(label, &number) || number < 1 || kind_of_route(problem, number) < 0)
        return faults_add_line(faults, FAULT_INVALID, rows->line,
                               "a route's number must be that of a vehicle; found \"%.*s\"",
                               SPAN_QUOTED(label));
    plan_add_route(plan, kind_of_route(problem, number));
    for (struct span word; span_size(word = span_word(&rows->row)) > 0;) {
        if (number_read_int(word, &number) || number < problem->depot_count ||
            number - problem->depot_count >= problem->stop_count)
            return faults_add_line(
                faults, FAULT_INVALID, rows->line,
                "a stop must be a number from %d to %d; found \"%.*s\"", problem->depot_count,
                problem->depot_count + problem->stop_count - 1, SPAN_QUOTED(word));
        plan_add_visit(plan, number - problem->depot_count);
    }
    return true;
}

struct plan *sol_read(const struct problem *problem, struct span text, struct faults *faults)
{
    /* The shortest route is "Route 1", and the shortest stop " 1". */
    size_t size = span_size(text);
    struct plan *plan = size < INT32_MAX ? plan_new((int)size / 7 + 1, (int)size / 2 + 1) : NULL;
    bool ok = plan || faults_no_memory(faults);
    int known_rows = 0;
    for (struct vrplib_rows rows = {.rest = text}; plan && ok && vrplib_next_row(&rows);
         known_rows++) {
        struct span whole = rows.row;
        struct span label = span_cut(&rows.row, ':');
        struct span word = span_word(&label);
        if (span_is_any_case(word, "Route"))
            ok = read_route(problem, label, &rows, plan, faults);
        else if (!span_is_any_case(word, "Cost") && !span_is_any_case(word, "Unassigned") &&
                 !span_is_any_case(word, "Time") && !span_is_any_case(word, "Optimal"))
            ok = faults_add_line(faults, FAULT_UNREADABLE, rows.line,
                                 "expected JSON, or a line like \"Route #1: 3 7 2\"; found: %.*s",
                                 SPAN_QUOTED(whole));
    }
    if (ok && (known_rows > 0 || faults_add(faults, FAULT_UNREADABLE, NULL, "the plan is empty")))
        return plan;
    plan_free(plan);
    return NULL;
}

static void write_routes_of(const struct problem *problem, const struct solution *solution,
                            int kind, int *written, int64_t first, struct buffer *out)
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
            buffer_print(out, " %d", route->visits[at].stop + problem->depot_count);
        buffer_print(out, "\n");
    }
}

bool sol_write(const struct problem *problem, const struct solution *solution, struct buffer *out,
               struct faults *faults)
{
    int64_t first = 1;
    for (int kind = 0, written = 0; kind < problem->vehicle_count;
         first += numbers_for(problem, kind++))
        write_routes_of(problem, solution, kind, &written, first, out);
    if (solution->unassigned_count > 0) {
        buffer_print(out, "Unassigned:");
        for (int i = 0; i < solution->unassigned_count; i++)
            buffer_print(out, " %d", solution->unassigned[i].stop + problem->depot_count);
        buffer_print(out, "\n");
    }
    buffer_print(out, "Cost ");
    number_write_rounded(out, solution->cost);
    return buffer_print(out, "\n") || faults_no_memory(faults);
}
