/* Work starts within one of the stop's windows, or no more than max_lateness after one. */
#include "model/rules/rules.h"
#include "model/times.h"

void windows_validate(struct validation *validation, struct entry entry, const struct stop *stop)
{
    for (int i = 0; i < stop->window_count; i++)
        rule_require_window(validation, entry, "/time_windows", stop->windows[i]);
    rule_require_range(validation, entry, "/max_lateness", stop->max_lateness, 0, MEASURE_MAX);
    rule_require_range(validation, entry, "/cost_per_lateness", stop->cost_per_lateness, 0,
                       RATE_MAX);
    if (stop->cost_per_lateness > 0 && stop->max_lateness == 0)
        rule_refuse(validation, entry, "/cost_per_lateness",
                    "cost_per_lateness needs a max_lateness above 0, or the stop is never late");
}

void windows_check(struct check *check, const struct solution_route *route,
                   const struct solution_visit *visit)
{
    const struct problem *problem = check->problem;
    const struct stop *stop = &problem->stops[visit->stop];
    if (stop->window_count == 0 || visit - route->visits < check->driver->done)
        return;
    double start = visit_start(visit);
    double allowed = drive_max_lateness(check->driver, visit->stop);
    if (exceeds(start, stop_deadline(stop) + allowed))
        rule_violate(check, VIOLATION_TIME_WINDOW, visit->stop,
                     "%s \"%s\" %s at %s, but its last window ends at %s%s.", stop_in_words(stop),
                     stop->place.id.text, visit->waiting > 0 ? "starts" : "is reached",
                     time_in_words(problem, start).text,
                     time_in_words(problem, stop_deadline(stop)).text,
                     allowed > 0 ? ", and its max_lateness is too little" : "");
    else if (exceeds(stop->windows[0].earliest, start) ||
             exceeds(start, start - stop_lateness(stop, start) + allowed))
        rule_violate(check, VIOLATION_TIME_WINDOW, visit->stop,
                     "%s \"%s\" starts at %s, which is in none of its windows.",
                     stop_in_words(stop), stop->place.id.text, time_in_words(problem, start).text);
}

static bool is_too_late(const struct stop *stop, double arrival)
{
    return exceeds(arrival, stop_deadline(stop) + stop->max_lateness);
}

bool windows_blocks(const struct trip *trip)
{
    return is_too_late(trip->stop, trip->arrival) || is_too_late(trip->last, trip->last_arrival);
}

bool windows_explain(const struct trip *trip, struct unassigned *entry)
{
    static const char *const places[] = {
        [ROLE_STOP] = "", [ROLE_PICKUP] = " at the pickup", [ROLE_DELIVERY] = " at the delivery"};
    bool at_first = is_too_late(trip->stop, trip->arrival);
    const struct stop *stop = at_first ? trip->stop : trip->last;
    return rule_explain(
               entry, REASON_TIME_WINDOW,
               "%s, no suitable vehicle is in time: \"%s\" arrives%s at %s, but its last window "
               "ends "
               "at %s%s.",
               trip->by_detour ? "Even by the best detour" : "Going straight there",
               trip->vehicle->id.text, places[stop->role],
               time_in_words(trip->problem, at_first ? trip->arrival : trip->last_arrival).text,
               time_in_words(trip->problem, stop_deadline(stop)).text,
               stop->max_lateness > 0 ? ", and its max_lateness is too little" : "") &&
           rule_explain_hold(trip, entry) &&
           rule_explain_more(entry, "Extend the window%s.",
                             trip->hold == HOLD_SHIFT ? ", or start a shift earlier" : "");
}
