/* Breaks in a patch. Moves are built as if every vehicle paused at the same times, drawn anew for
 * each patch. The patch's clock stands still meanwhile, so that the windows move and the scans need
 * not know. A move that looks good enough is then judged by its routes' real timetables. */
#include "solver/patch/rules.h"
#include "solver/rules/detailed.h"

static struct window draw_window(struct patch *patch, const struct vehicle_break *pause,
                                 struct window hours)
{
    if (pause->window_count == 0)
        return hours;
    struct window window = pause->windows[random_below(&patch->random, pause->window_count)];
    window.latest = lesser(window.latest, larger(hours.latest, window.earliest));
    return window;
}

void patch_place_breaks(struct patch *patch)
{
    struct patch_rules *rules = patch->rules;
    rules->break_count = 0;
    rules->time_on_break = 0;
    if (!patch->instance->detailed)
        return;
    /* The last route is never one of the empty ones, unless all are. */
    const struct patch_route *last = &patch->routes[patch->route_count - 1];
    const struct vehicle *vehicle = patch_fleet(patch, last->kind)->vehicle;
    struct window hours = {vehicle->shift.earliest, vehicle->shift.earliest};
    if (last->slot != NONE) {
        const struct route *route = &patch->replica->routes[last->slot];
        hours = (struct window){route->departure, route->departure + route->duration};
    }
    double earliest = 0;
    for (int i = 0; i < vehicle->break_count; i++) {
        const struct vehicle_break *pause = &vehicle->breaks[i];
        struct window window = draw_window(patch, pause, hours);
        double start = larger(earliest, window.earliest + random_unit(&patch->random) *
                                                              (window.latest - window.earliest));
        earliest = start + pause->duration;
        rules->breaks[rules->break_count++] = (struct window){start, earliest};
        if (pause->always || (start >= hours.earliest && start < hours.latest))
            rules->time_on_break += pause->duration;
    }
}

void patch_measure_breaks(struct patch *patch, int index, struct route_verdict *verdict)
{
    const struct instance *instance = patch->instance;
    const struct patch_rules *rules = patch->rules;
    const struct route_totals *totals = &rules->trial.totals[index];
    if (totals->length == 0)
        return;
    int kind = rules->trial.kind[index];
    struct route route = {.visits = patch->visits, .fleet = patch->kinds[kind].fleet};
    patch_spell_route(patch, patch->trial.next, index, &route);
    route.visits[route.length + 1] = route_visit(instance, patch_fleet(patch, kind)->end);
    detailed_measure(&patch->itinerary, &route);
    double penalty = rules->time_penalty / instance->time_rate * route.excess[EXCESS_RULES] -
                     patch_rules_penalty(rules, &rules->kinds[kind], totals) -
                     (verdict->breaks[EXCESS_RULES] ? rules->least_penalty : 0);
    verdict->unseen_penalty = larger(penalty, 0);
    verdict->unseen_energy = penalty + route.cost - verdict->cost;
    if (rules->balance.weight > 0)
        verdict->unseen_energy += balance_energy(&rules->balance, route.duration) -
                                  balance_energy(&rules->balance, totals->duration);
    verdict->cost = route.cost;
    verdict->breaks[EXCESS_RULES] = route.excess[EXCESS_RULES] > 0;
}
