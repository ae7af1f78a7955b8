#include "model/timetable/place_breaks.h"

#include <string.h>

/* The best way found to the present leg with so many breaks behind. */
struct way {
    struct progress progress;
    bool exists;
    int legs[MAX_BREAKS];
};

static double miss_after_route(const struct vehicle_break *pause, double finish)
{
    return break_may_be_left_out(pause)
               ? time_over(finish, pause->windows[pause->window_count - 1].latest)
               : INFINITY;
}

static void offer_way(struct way *to, const struct way *from, const struct progress *progress,
                      int which, int leg)
{
    const struct progress *old = &to->progress;
    if (to->exists && (progress->outcome.excess != old->outcome.excess
                           ? progress->outcome.excess > old->outcome.excess
                           : progress->time + progress->road >= old->time + old->road))
        return;
    memcpy(to->legs, from->legs, (size_t)which * sizeof *to->legs);
    to->legs[which] = leg;
    to->progress = *progress;
    to->exists = true;
}

/* The route may leave after its first breaks. */
static void begin_ways(const struct timetable *timetable, struct way *ways)
{
    const struct vehicle *vehicle = timetable->vehicle;
    for (int i = timetable->first_break; i <= vehicle->break_count; i++)
        ways[i].exists = false;
    struct way *way = &ways[timetable->first_break];
    way->progress = (struct progress){.timetable = timetable,
                                      .time = timetable->earliest,
                                      .driven = timetable->driven,
                                      .outcome.departure = timetable->earliest};
    way->exists = true;
    for (int i = timetable->first_break; i < vehicle->break_count && !timetable->under_way &&
                                         break_may_be_left_out(&vehicle->breaks[i]);
         i++, way++) {
        struct progress later = way->progress;
        later.time = later.outcome.departure = later_of(
            later.time, vehicle->breaks[i].windows[0].earliest + vehicle->breaks[i].duration);
        offer_way(way + 1, way, &later, i, -1);
    }
}

/* Takes the way's next break on this leg, unless the one after is as good or it is too late. */
static void offer_break(const struct timetable *timetable, struct way *way, int which, int leg)
{
    const struct vehicle_break *pause = &timetable->vehicle->breaks[which];
    const struct call *call = &timetable->calls[leg];
    if (pause->window_count > 0 && leg + 1 < timetable->count && call->window_count <= 1 &&
        call[1].barred_breaks == 0 && timetable->vehicle->rest.after_travel == INFINITY) {
        double start = later_of(way->progress.time + call->travel, call->not_before);
        if (call->window_count > 0)
            start = later_of(start, call->windows->earliest);
        if (start + call->service <= pause->windows->earliest)
            return;
    }
    struct progress paused = way->progress;
    progress_take_break(&paused, which, leg, false);
    offer_way(way + 1, way, &paused, which, leg);
    way->exists = pause->window_count == 0 ||
                  !is_after(way->progress.time, pause->windows[pause->window_count - 1].latest);
}

/* A way that has broken a rule is given up while one with fewer breaks has not. */
static void cross_leg(struct timetable *timetable, struct way *ways, int leg)
{
    int last = timetable->vehicle->break_count;
    for (int i = timetable->first_break; i <= last; i++)
        ways[i].progress.road = timetable->calls[leg].travel;
    for (int i = timetable->first_break; i < last; i++)
        if (ways[i].exists)
            offer_break(timetable, &ways[i], i, leg);
    bool has_sound_way = false;
    for (int i = timetable->first_break; i <= last; i++) {
        if (!ways[i].exists)
            continue;
        progress_make_call(&ways[i].progress, &timetable->calls[leg], leg);
        bool is_sound = ways[i].progress.outcome.excess == 0;
        ways[i].exists = is_sound || !has_sound_way || leg + 1 == timetable->count;
        has_sound_way |= is_sound;
    }
}

struct outcome place_breaks(struct timetable *timetable)
{
    const struct vehicle *vehicle = timetable->vehicle;
    struct way ways[MAX_BREAKS + 1];
    begin_ways(timetable, ways);
    for (int leg = 0; leg < timetable->count; leg++)
        cross_leg(timetable, ways, leg);
    struct outcome best = {.excess = INFINITY, .finish = INFINITY};
    for (int taken = vehicle->break_count; taken >= timetable->first_break; taken--) {
        if (!ways[taken].exists)
            continue;
        struct outcome end = ways[taken].progress.outcome;
        end.finish = ways[taken].progress.time;
        for (int i = taken; i < vehicle->break_count; i++)
            end.excess += miss_after_route(&vehicle->breaks[i], end.finish);
        if (end.excess > best.excess || (end.excess == best.excess && end.finish > best.finish) ||
            isinf(end.excess))
            continue;
        best = end;
        for (int i = timetable->first_break; i < vehicle->break_count; i++)
            timetable->break_legs[i] = i < taken ? ways[taken].legs[i] : timetable->count;
    }
    return best;
}
