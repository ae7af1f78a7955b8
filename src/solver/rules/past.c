/* A vehicle that has left: its timetable goes on from what has happened, and until it reloads it
 * can deliver only what it has on board. */
#include "solver/rules/itinerary.h"

static void excuse(const struct instance *instance, int node, struct call *call)
{
    double until = instance->history.stops[instance->nodes[node].stop].excused_until;
    if (call->window_count > 0)
        call->max_lateness =
            fmax(call->max_lateness, until - call->windows[call->window_count - 1].latest);
}

static bool keeps_heading(const struct itinerary *itinerary)
{
    const struct instance *instance = itinerary->instance;
    int node = itinerary->stations[itinerary->first_open].node;
    return itinerary->first_open == itinerary->count - 1 ||
           itinerary->fleet->past->heading == (node < instance->stop_count
                                                   ? instance->nodes[node].stop
                                                   : visit_of_reload(node - instance->stop_count));
}

void past_apply(struct itinerary *itinerary)
{
    const struct instance *instance = itinerary->instance;
    const struct route_history *past = itinerary->fleet->past;
    struct timetable *timetable = &itinerary->timetable;
    timetable->under_way = true;
    timetable->left_depot = past->departure;
    timetable->earliest = keeps_heading(itinerary) ? past->ready : past->ready_if_diverted;
    timetable->first_break = past->first_break;
    timetable->driven = keeps_heading(itinerary) ? past->driven : past->driven_if_diverted;
    timetable->max_duration = past->max_duration;
    itinerary->calls[itinerary->count - 1].not_after = past->latest_return;
    bool has_reloaded = false;
    for (int at = itinerary->first_open; at < itinerary->count - 1; at++) {
        int node = itinerary->stations[at].node;
        if (node >= instance->stop_count) {
            has_reloaded = true;
            continue;
        }
        const struct details *details = &instance->details[node];
        itinerary->barred |= details->has_goods && details->is_aboard == has_reloaded;
        excuse(instance, node, &itinerary->calls[at]);
    }
}
