/* A vehicle takes its breaks in their order, each starting in one of its windows and with no more
 * than its max_load. One that fits before the route or can start after it may be left out. */
#include <stdio.h>
#include <string.h>

#include "model/amount.h"
#include "model/rules/rules.h"
#include "model/times.h"

static void validate_break(struct validation *validation, struct entry entry,
                           const struct vehicle_break *breaks, int which)
{
    const struct vehicle_break *pause = &breaks[which];
    char part[24];
    snprintf(part, sizeof part, "/breaks/%d", which);
    entry.part = part;
    rule_require_range(validation, entry, "/duration", pause->duration, 0, MEASURE_MAX);
    for (int i = 0; i < pause->window_count; i++)
        rule_require_window(validation, entry, "/time_windows", pause->windows[i]);
    if (pause->limits_load)
        capacity_require_amounts(validation, entry, "/max_load", pause->max_load);
    if (!pause->id.text || !pause->id.text[0]) {
        rule_refuse(validation, entry, "/id", "an id is needed, and cannot be empty");
        return;
    }
    for (int i = 0; i < which; i++)
        if (breaks[i].id.text && strcmp(breaks[i].id.text, pause->id.text) == 0) {
            rule_refuse(validation, entry, "/id",
                        "/vehicles/%d/breaks/%d already has the id \"%s\"", entry.index, i,
                        pause->id.text);
            return;
        }
}

void breaks_validate(struct validation *validation, struct entry entry,
                     const struct vehicle *vehicle)
{
    if (vehicle->break_count > MAX_BREAKS)
        rule_refuse(validation, entry, "/breaks", "a vehicle has at most %d breaks, not %d",
                    MAX_BREAKS, vehicle->break_count);
    for (int i = 0; i < vehicle->break_count && i < MAX_BREAKS; i++)
        validate_break(validation, entry, vehicle->breaks, i);
}

static void check_taken(struct check *check, const struct solution_route *route,
                        const struct pause *taken)
{
    const struct problem *problem = check->problem;
    const struct vehicle_break *pause = &problem->vehicles[route->vehicle].breaks[taken->which];
    bool in_window = pause->window_count == 0;
    for (int i = 0; i < pause->window_count; i++)
        in_window |= !exceeds(pause->windows[i].earliest, taken->start) &&
                     !exceeds(taken->start, pause->windows[i].latest);
    if (!in_window)
        rule_violate(check, VIOLATION_BREAK, NO_STOP,
                     "Break \"%s\" starts at %s, which is in none of its windows.", pause->id.text,
                     time_in_words(problem, taken->start).text);
    if (exceeds(taken->start + pause->duration, taken->end))
        rule_violate(check, VIOLATION_BREAK, NO_STOP, "Break \"%s\" is shorter than its duration.",
                     pause->id.text);
    const int64_t *load = drive_load(route, taken->after);
    for (int d = 0; pause->limits_load && d < problem->dimensions; d++)
        if (load[d] > pause->max_load[d])
            rule_violate(check, VIOLATION_BREAK, NO_STOP,
                         "Break \"%s\" is taken with a load of %s, but has a max_load of %s%s.",
                         pause->id.text, amount_in_words(load[d]).text,
                         amount_in_words(pause->max_load[d]).text,
                         dimension_in_words(problem, d).text);
}

static bool may_leave_out(const struct vehicle_break *pause, const struct solution_route *route)
{
    return !pause->always && pause->window_count > 0 &&
           (!exceeds(pause->windows[0].earliest + pause->duration, route->departure) ||
            !exceeds(route->arrival, pause->windows[pause->window_count - 1].latest));
}

static void check_left_out(struct check *check, const struct solution_route *route, int first,
                           int end)
{
    const struct vehicle_break *breaks = check->problem->vehicles[route->vehicle].breaks;
    for (int i = first; i < end; i++)
        if (!may_leave_out(&breaks[i], route))
            rule_violate(check, VIOLATION_BREAK, NO_STOP,
                         "The route leaves no time for break \"%s\" in any of its windows.",
                         breaks[i].id.text);
}

void breaks_check(struct check *check, const struct solution_route *route)
{
    const struct vehicle *vehicle = &check->problem->vehicles[route->vehicle];
    const struct route_history *past = check->driver->past;
    int next = past ? past->first_break : 0;
    for (int i = past ? past->pause_count : 0; i < route->pause_count; i++) {
        const struct pause *taken = &route->pauses[i];
        if (taken->which == PAUSE_REST)
            continue;
        if (taken->which < next)
            rule_violate(check, VIOLATION_BREAK, NO_STOP, "Break \"%s\" is taken out of its turn.",
                         vehicle->breaks[taken->which].id.text);
        check_left_out(check, route, next, taken->which);
        check_taken(check, route, taken);
        next = taken->which + 1;
    }
    check_left_out(check, route, next, vehicle->break_count);
}
