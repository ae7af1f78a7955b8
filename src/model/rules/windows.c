/* Service starts within one of the stop's windows. drive.c chooses which. */
#include "model/rules/rules.h"
#include "model/times.h"

void windows_validate(struct validation *validation, struct entry entry, const struct stop *stop)
{
    for (int i = 0; i < stop->window_count; i++)
        rule_require_window(validation, entry, "/time_windows", stop->windows[i]);
}

void windows_check(struct check *check, const struct solution_route *route,
                   const struct solution_visit *visit)
{
    (void)route;
    const struct problem *problem = check->problem;
    const struct stop *stop = &problem->stops[visit->stop];
    if (exceeds(visit->arrival, stop_deadline(stop)))
        rule_violate(check, VIOLATION_TIME_WINDOW, visit->stop,
                     "Stop \"%s\" is reached at %s, but its last window ends at %s.",
                     stop->place.id.text, time_in_words(problem, visit->arrival).text,
                     time_in_words(problem, stop_deadline(stop)).text);
}

bool windows_blocks(const struct trip *trip)
{
    return exceeds(trip->arrival, stop_deadline(trip->stop));
}

bool windows_explain(const struct trip *trip, struct unassigned *entry)
{
    return rule_explain(entry, REASON_TIME_WINDOW,
                        "%s, no suitable vehicle is in time: \"%s\" arrives at %s, but its last "
                        "window ends at %s. Extend the window, or start a shift earlier.",
                        trip->by_detour ? "Even by the best detour" : "Going straight there",
                        trip->vehicle->id.text, time_in_words(trip->problem, trip->arrival).text,
                        time_in_words(trip->problem, stop_deadline(trip->stop)).text);
}
