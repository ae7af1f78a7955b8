/* The choices in a timetable: the leg of each break, whether a late vehicle waits for a stop's next
 * window, and whether a wait is drawn out into a rest. One pass places the breaks for the earliest
 * finish, which is often all that is needed. A search of bounded size then tries the rest. */
#include <string.h>

#include "model/timetable/place_breaks.h"
#include "model/timetable/settle.h"

/* A search passes along the route this many times, and through this many calls more. */
#define LEAST_PASSES 64
#define CALLS_PASSED 6000
#define PASSES_IN_HASTE 8
#define FEW_CALLS 7

struct search {
    struct timetable *timetable;
    bool any_will_do;
    int most_work;
    int tries;
    int rests_left; /* of those that the driving calls for, and that may be taken early */
    bool has_soft_choices;
    struct outcome best;
    int best_legs[MAX_BREAKS];
};

/* Below 0 if `a` is the better in all but its departure. */
static int compare_early(struct outcome a, struct outcome b)
{
    if ((a.excess > 0) != (b.excess > 0))
        return a.excess > 0 ? 1 : -1;
    const double keys[][2] = {{a.excess, b.excess},
                              {a.lateness_cost, b.lateness_cost},
                              {a.lateness, b.lateness},
                              {a.finish, b.finish}};
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        if (is_after(keys[i][1], keys[i][0]))
            return -1;
        if (is_after(keys[i][0], keys[i][1]))
            return 1;
    }
    return 0;
}

static int breaks_taken(const struct timetable *timetable, const int *legs)
{
    int count = 0;
    for (int i = timetable->first_break; i < timetable->vehicle->break_count; i++)
        count += legs[i] >= 0 && legs[i] < timetable->count;
    return count;
}

/* Of two that are equal so far. */
static bool wins_tie(const struct search *search, struct outcome outcome)
{
    const struct timetable *timetable = search->timetable;
    if (outcome.excess > 0 || is_after(search->best.departure, outcome.departure))
        return false;
    return is_after(outcome.departure, search->best.departure) ||
           breaks_taken(timetable, timetable->break_legs) <
               breaks_taken(timetable, search->best_legs);
}

static bool is_over(const struct search *search)
{
    return search->timetable->work >= search->most_work ||
           (search->any_will_do && search->best.excess == 0);
}

/* Judges the choices as they stand, and leaves their earliest times in the calls. */
static struct outcome try_choices(struct search *search)
{
    struct timetable *timetable = search->timetable;
    struct outcome early = settle_earliest(timetable);
    search->tries++;
    int order = compare_early(early, search->best);
    if (order > 0)
        return early;
    struct outcome outcome =
        early.excess > 0 || search->any_will_do
            ? early
            : settle_latest(timetable, early, order == 0 ? search->best.departure : 0);
    if (order < 0 || wins_tie(search, outcome)) {
        search->best = outcome;
        memcpy(search->best_legs, timetable->break_legs,
               (size_t)timetable->vehicle->break_count * sizeof *search->best_legs);
        for (int i = 0; i < timetable->count; i++)
            timetable->calls[i].best_choices = timetable->calls[i].choices;
    }
    return early;
}

/* At best it saves the time of the rests that fell due. */
static bool early_rest_may_help(const struct search *search, struct outcome outcome)
{
    double most_saved = outcome.rests_due * search->timetable->vehicle->rest.duration;
    if (search->rests_left == 0)
        return false;
    if (outcome.excess > 0 || is_after(outcome.lateness, search->best.lateness))
        return (outcome.rests_due > 0 || search->timetable->max_duration < INFINITY) &&
               !is_after(outcome.excess, most_saved + outcome.waiting);
    return (outcome.waiting > 0 || outcome.lateness > 0) &&
           (search->best.lateness > 0 ||
            !is_after(outcome.finish - most_saved, search->best.finish));
}

/* The first choice at or after `from` that could help, as twice its call plus 0 to rest and 1 to
 * wait; -1 if there is none. A rest before it is due can use up waiting, or keep a window. */
static int next_choice(const struct search *search, struct outcome outcome, int from)
{
    const struct timetable *timetable = search->timetable;
    bool rest_helps = early_rest_may_help(search, outcome);
    for (int choice = from; choice < 2 * (timetable->count - 1); choice++) {
        const struct call *call = &timetable->calls[choice / 2];
        bool helps = choice % 2 == 0
                         ? rest_helps && (call->travel > 0 || call->start > call->arrival ||
                                          outcome.waiting > call->waited)
                         : call->max_lateness > 0 && call->window_count > 1 &&
                               call->start < call->windows[call->window_count - 1].earliest &&
                               (call->lateness > 0 || outcome.waiting > call->waited);
        if (helps)
            return choice;
    }
    return -1;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than the tries that a search has
static struct outcome vary_calls(struct search *search, int from)
{
    struct timetable *timetable = search->timetable;
    struct outcome early = try_choices(search);
    while ((search->has_soft_choices || early_rest_may_help(search, early)) && !is_over(search)) {
        settle_from(timetable, early.departure);
        int choice = next_choice(search, early, from);
        if (choice < 0)
            break;
        bool rests = choice % 2 == 0;
        uint8_t bit = rests ? CHOICE_RESTS : CHOICE_WAITS;
        timetable->calls[choice / 2].choices ^= bit;
        search->rests_left -= rests;
        vary_calls(search, from = choice + 1);
        search->rests_left += rests;
        timetable->calls[choice / 2].choices ^= bit;
    }
    return early;
}

/* The legs that the vehicle can begin, at the earliest, before a break's first window opens and
 * before its last one ends. */
struct break_legs {
    int last_early;
    int last;
};

static struct break_legs legs_for(const struct timetable *timetable,
                                  const struct vehicle_break *pause)
{
    struct window hours = {0, INFINITY};
    if (pause->window_count > 0)
        hours = (struct window){pause->windows[0].earliest,
                                pause->windows[pause->window_count - 1].latest};
    double time = timetable->earliest;
    struct break_legs legs = {-1, 0};
    for (;; legs.last++) {
        const struct call *call = &timetable->calls[legs.last];
        legs.last_early = time <= hours.earliest ? legs.last : legs.last_early;
        time =
            later_of(time + call->travel, call->window_count > 0 ? call->windows[0].earliest : 0);
        if (legs.last + 1 == timetable->count || is_after(time += call->service, hours.latest))
            return legs;
    }
}

/* Whether a timetable with all its times later than this one's could still be the best. */
static bool later_could_win(const struct search *search, struct outcome outcome)
{
    double most_saved = outcome.rests_due * search->timetable->vehicle->rest.duration;
    if (is_after(outcome.window_excess - most_saved, search->best.excess))
        return false;
    return search->best.excess > 0 || search->best.lateness > 0 ||
           !is_after(outcome.finish - most_saved, search->best.finish);
}

/* Returns false if no placing of the breaks from `which` on could win with later times. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than MAX_BREAKS
static bool vary_breaks(struct search *search, int which, int first_leg)
{
    struct timetable *timetable = search->timetable;
    if (which == timetable->vehicle->break_count)
        return later_could_win(search, vary_calls(search, 0));
    const struct vehicle_break *pause = &timetable->vehicle->breaks[which];
    int *leg = &timetable->break_legs[which];
    struct break_legs legs = legs_for(timetable, pause);
    bool could_win = false;
    timetable->work += 1 + legs.last / 4;
    if (break_may_be_left_out(pause) && legs.last + 1 == timetable->count && !is_over(search)) {
        *leg = timetable->count;
        could_win |= vary_breaks(search, which + 1, first_leg);
    }
    for (int at = legs.last; at >= first_leg && !is_over(search); at--) {
        *leg = at;
        if (timetable->calls[at].barred_breaks >> which & 1)
            continue;
        bool promising = vary_breaks(search, which + 1, at);
        could_win |= promising;
        /* Before its window opens, a break on an earlier leg only makes all that follows later.
         * Other breaks and rests can upset that, so a short route tries every leg. */
        if (!promising && at <= legs.last_early && timetable->count > FEW_CALLS)
            break;
    }
    if (break_may_be_left_out(pause) && !timetable->under_way && !is_over(search)) {
        *leg = -1;
        could_win |= vary_breaks(search, which + 1, first_leg);
    }
    return could_win;
}

/* Whether place_breaks may have missed a way to keep the rules. */
static bool has_other_rules(const struct timetable *timetable)
{
    bool found = timetable->vehicle->break_count > 1 || timetable->max_duration < INFINITY ||
                 timetable->vehicle->rest.after_travel < INFINITY;
    for (int i = 0; !found && i < timetable->count; i++)
        found = timetable->calls[i].ride_from != NO_RIDE;
    return found;
}

/* A route that never waits, is never late and leaves at once cannot be bettered by moving its only
 * pause. */
static bool is_ideal(const struct search *search)
{
    const struct timetable *timetable = search->timetable;
    return search->best.excess == 0 && search->best.waiting == 0 && search->best.lateness == 0 &&
           search->best.departure == timetable->earliest && search->rests_left == 0 &&
           breaks_taken(timetable, search->best_legs) <= 1;
}

void timetable_find(struct timetable *timetable, bool any_will_do)
{
    int breaks = timetable->vehicle->break_count;
    timetable->work = 0;
    struct search search = {
        .timetable = timetable,
        .any_will_do = any_will_do,
        .most_work = timetable->in_haste ? PASSES_IN_HASTE * timetable->count
                                         : CALLS_PASSED + LEAST_PASSES * timetable->count,
        .best.excess = INFINITY,
    };
    double driving = timetable->driven;
    for (struct call *call = timetable->calls; call < timetable->calls + timetable->count; call++) {
        call->choices = call->best_choices = 0;
        call->held_until = 0;
        driving += call->travel;
        search.has_soft_choices |= call->max_lateness > 0 && call->window_count > 1;
    }
    if (is_after(driving, timetable->vehicle->rest.after_travel))
        search.rests_left =
            (int)fmin(MAX_RESTS, ceil(driving / timetable->vehicle->rest.after_travel) - 1);
    struct outcome placed = {0};
    if (timetable->first_break < breaks)
        placed = place_breaks(timetable);
    if (timetable->first_break < breaks && any_will_do && !has_other_rules(timetable))
        search.best = placed;
    else
        vary_calls(&search, 0);
    if (timetable->first_break < breaks && !is_over(&search) && !is_ideal(&search) &&
        (search.best.excess == 0 || has_other_rules(timetable)))
        vary_breaks(&search, timetable->first_break, 0);
    if (search.tries > 1) {
        memcpy(timetable->break_legs, search.best_legs, (size_t)breaks * sizeof *search.best_legs);
        for (int i = 0; i < timetable->count; i++)
            timetable->calls[i].choices = timetable->calls[i].best_choices;
        settle_from(timetable, search.best.departure);
    }
    timetable->departure = timetable->under_way ? timetable->left_depot : search.best.departure;
    timetable->finish = search.best.finish;
    timetable->lateness = search.best.lateness;
    timetable->lateness_cost = search.best.lateness_cost;
    timetable->excess = search.best.excess;
}

int timetable_lay_out(struct timetable *timetable, struct pause *pauses)
{
    double departure = timetable->under_way ? timetable->earliest : timetable->departure;
    settle_from(timetable, departure);
    struct progress end = forward_pass(timetable, departure, pauses);
    timetable->finish = end.outcome.finish;
    timetable->lateness = end.outcome.lateness;
    timetable->lateness_cost = end.outcome.lateness_cost;
    return end.pause_count;
}
