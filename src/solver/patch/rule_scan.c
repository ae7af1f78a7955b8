/* The pass over a patch with rules, in portable code. It saturates and rounds as the vector code
 * does, so that both find the same place. */
#include "solver/patch/times.h"

static int add(int a, int b)
{
    return later(sooner(a + b, INT16_MAX), INT16_MIN);
}

static int past(int value, int limit)
{
    return later(value - limit, 0);
}

static int times_factor(int time, struct rough_factor factor)
{
    time = sooner(time, factor.most);
    return time * factor.whole + (time * factor.fraction >> 16);
}

static int time_energy(const struct patch *patch, int stop, int node, struct rough_window window)
{
    const struct patch_rules *rules = patch->rules;
    const struct time_state *times = &rules->times;
    int route = patch->trial.route[node];
    int there = patch_rough_travel_into(patch, node, stop);
    int onward =
        add(patch_rough_travel(patch, stop, patch->trial.next[node]), rules->service[stop]);
    int latest = times->latest[node];
    int arrival = add(times->ready[node], there);
    int next = add(later(sooner(arrival, window.closes), window.opens), onward);
    int excess = past(add(past(arrival, window.closes), past(next, latest)),
                      past(add(times->ready[node], times->travel[node]), latest));
    int cost = 0;
    if (rules->counts_duration) {
        int to_stop = add(times->busy_before[node], there);
        int to_next = add(to_stop, onward);
        int departure =
            sooner(times->last_departure[node], sooner(window.closes - to_stop, latest - to_next));
        int finish = later(add(next, times->busy_after[node]), times->first_finish[node]);
        int duration = later(add(to_next, times->busy_after[node]), add(finish, -departure));
        excess = add(excess, past(duration, rules->trial.duration_limit[route]));
        if (rules->costs_duration)
            cost = rough_times_share(times_factor(past(duration, rules->trial.duration[route]),
                                                  rules->rough_duration_rate),
                                     rules->trial.duration_rate[route]);
    }
    return add(cost, times_factor(excess, rules->rough_time_penalty));
}

struct place_found cheapest_with_rules_portable(const struct patch *patch, int stop,
                                                struct rough_window window, unsigned barred)
{
    const struct patch_rules *rules = patch->rules;
    const struct patch_state *trial = &patch->trial;
    int32_t penalties[PATCH_ROUTES];
    patch_route_penalties(patch, stop, barred, penalties);
    struct place_found best = {NONE, INT16_MAX};
    for (int node = 0; node < patch->node_count; node++) {
        int route = trial->route[node];
        if (trial->leg[node] == PATCH_NO_LEG || penalties[route] == INT16_MAX)
            continue;
        int detour = patch->rough.into[stop][node] + patch->rough.from[stop][trial->next[node]] -
                     trial->leg[node];
        if (rules->mixed_rates)
            detour = rough_times_share(detour, rules->trial.rate[route]);
        int energy = add(detour, penalties[route]);
        if (rules->has_windows && energy < best.energy)
            energy = add(energy, time_energy(patch, stop, node, window));
        if (energy < best.energy)
            best = (struct place_found){node, energy};
    }
    return best;
}
