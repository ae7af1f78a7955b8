/* rule_scan.c, 16 nodes at a time. */
#include "solver/patch/rules.h"

#ifdef __x86_64__
#include "solver/patch/avx2.h"

#define ADD _mm256_adds_epi16
#define SUBTRACT _mm256_subs_epi16
#define BEYOND _mm256_subs_epu16 /* for numbers that are not negative */
#define MIN _mm256_min_epi16
#define MAX _mm256_max_epi16
#define ALL _mm256_set1_epi16

INLINE __m256i times_factor(__m256i time, struct rough_factor factor)
{
    time = MIN(time, ALL((int16_t)factor.most));
    return _mm256_add_epi16(_mm256_mullo_epi16(time, ALL((int16_t)factor.whole)),
                            _mm256_mulhi_epu16(time, ALL((int16_t)factor.fraction)));
}

/* What is the same for all nodes. */
struct scan {
    const struct patch *patch;
    __m256i opens;
    __m256i closes;
    __m256i service;
    struct halves limits;
};

/* For the i-th 16 nodes, from the times of the two new legs. */
INLINE __m256i time_energies(const struct scan *scan, size_t i, __m256i there, __m256i back,
                             bool counts_duration)
{
    const struct patch *patch = scan->patch;
    const struct patch_rules *rules = patch->rules;
    const struct time_state *times = &rules->times;
    size_t at = i * TABLE;
    __m256i onward = ADD(back, scan->service);
    __m256i ready = load(&times->ready[at]);
    __m256i latest = load(&times->latest[at]);
    __m256i arrival = ADD(ready, there);
    __m256i next = ADD(MAX(MIN(arrival, scan->closes), scan->opens), onward);
    __m256i excess = BEYOND(ADD(BEYOND(arrival, scan->closes), BEYOND(next, latest)),
                            BEYOND(ADD(ready, load(&times->travel[at])), latest));
    if (!counts_duration)
        return times_factor(excess, rules->rough_time_penalty);
    __m256i to_stop = ADD(load(&times->busy_before[at]), there);
    __m256i to_next = ADD(to_stop, onward);
    __m256i after = load(&times->busy_after[at]);
    __m256i departure = MIN(load(&times->last_departure[at]),
                            MIN(SUBTRACT(scan->closes, to_stop), SUBTRACT(latest, to_next)));
    __m256i finish = MAX(ADD(next, after), load(&times->first_finish[at]));
    __m256i duration = MAX(ADD(to_next, after), SUBTRACT(finish, departure));
    excess = ADD(excess, BEYOND(duration, by_route(patch, scan->limits, i)));
    __m256i penalty = times_factor(excess, rules->rough_time_penalty);
    if (!rules->costs_duration)
        return penalty;
    __m256i longer = BEYOND(duration, by_route(patch, route_table(rules->trial.duration), i));
    return ADD(penalty,
               _mm256_mulhrs_epi16(times_factor(longer, rules->rough_duration_rate),
                                   by_route(patch, route_table(rules->trial.duration_rate), i)));
}

INLINE struct place_found cheapest_among(const struct patch *patch, int stop,
                                         struct rough_window window, unsigned barred, int blocks,
                                         bool has_windows, bool counts_duration)
{
    const struct patch_rules *rules = patch->rules;
    bool own_times = has_windows && rules->pace == 0;
    struct halves distances[BLOCKS];
    struct halves travels[BLOCKS] = {0};
    look_up_next(patch, patch->rough.shuffled[stop], blocks, distances);
    if (own_times)
        look_up_next(patch, rules->rough_travel.shuffled[stop], blocks, travels);
    int32_t numbers[PATCH_ROUTES];
    patch_route_penalties(patch, stop, barred, numbers);
    struct halves penalties = packed_route_table(load(numbers), load(numbers + 8));
    struct halves rates = route_table(rules->trial.rate);
    struct scan scan = {patch, ALL(window.opens), ALL(window.closes), ALL(rules->service[stop]),
                        route_table(rules->trial.duration_limit)};
    __m256i pace = ALL(rules->rough_pace);
    __m256i energies[2 * BLOCKS];
    UNROLLED for (size_t i = 0; i < 2 * (size_t)blocks; i++)
    {
        __m256i leg = load(&patch->trial.leg[i * TABLE]);
        __m256i there = load(&patch->rough.into[stop][i * TABLE]);
        __m256i back = joined(distances[i / 2], i % 2);
        __m256i detour = SUBTRACT(ADD(there, back), leg);
        if (rules->mixed_rates)
            detour = _mm256_mulhrs_epi16(detour, by_route(patch, rates, i));
        __m256i penalty = by_route(patch, penalties, i);
        __m256i closed = _mm256_cmpeq_epi16(leg, ALL(PATCH_NO_LEG)) |
                         _mm256_cmpeq_epi16(penalty, ALL(INT16_MAX));
        energies[i] = MAX(ADD(detour, penalty), closed ^ ALL(INT16_MIN));
        if (!has_windows)
            continue;
        there = own_times ? load(&rules->rough_travel.into[stop][i * TABLE])
                          : _mm256_mulhrs_epi16(there, pace);
        back = own_times ? joined(travels[i / 2], i % 2) : _mm256_mulhrs_epi16(back, pace);
        energies[i] = ADD(energies[i], time_energies(&scan, i, there, back, counts_duration));
    }
    return first_least(energies, blocks);
}

INLINE struct place_found cheapest_in(const struct patch *patch, int stop,
                                      struct rough_window window, unsigned barred, int blocks)
{
    if (patch->rules->counts_duration)
        return cheapest_among(patch, stop, window, barred, blocks, true, true);
    if (patch->rules->has_windows)
        return cheapest_among(patch, stop, window, barred, blocks, true, false);
    return cheapest_among(patch, stop, window, barred, blocks, false, false);
}

AVX2 struct place_found cheapest_with_rules_avx2(const struct patch *patch, int stop,
                                                 struct rough_window window, unsigned barred)
{
    if (patch->node_count <= 2 * PATCH_BLOCK)
        return cheapest_in(patch, stop, window, barred, 2);
    return patch->node_count <= 3 * PATCH_BLOCK ? cheapest_in(patch, stop, window, barred, 3)
                                                : cheapest_in(patch, stop, window, barred, BLOCKS);
}
#endif
