#include "grid_timetable.h"

#include <stdlib.h>
#include <string.h>

#include "unit.h"

#define SLOTS (1 << 19)
#define NEVER (1 << 30)
/* A value is the cost of lateness, the lateness and the finish, in this base. */
#define BASE 128

struct state {
    int time;
    int call;
    int road; /* left of the leg */
    int next_break;
    int taken; /* a bit for each break */
    int driven;
    int waited;   /* in one stretch */
    int deadline; /* of the ride, or 0 */
};

struct grid {
    const struct timetable *timetable;
    int departure;
    struct {
        uint64_t key;
        int value;
    } slots[SLOTS];
};

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* -1 before every window. */
static int lateness_at(const struct window *windows, int count, int time)
{
    int lateness = count == 0 ? 0 : -1;
    for (int i = 0; i < count; i++)
        if (windows[i].earliest <= time)
            lateness = time > windows[i].latest ? time - (int)windows[i].latest : 0;
    return lateness;
}

static int best_from(struct grid *grid, struct state state);

static struct state paused(const struct grid *grid, struct state state, double duration)
{
    state.time += (int)duration;
    state.waited = 0;
    if (duration >= grid->timetable->vehicle->rest.duration)
        state.driven = 0;
    return state;
}

static bool may_skip(const struct grid *grid, int which, int finish)
{
    const struct vehicle_break *pause = &grid->timetable->vehicle->breaks[which];
    return !pause->always && pause->window_count > 0 &&
           (pause->windows[0].earliest + pause->duration <= grid->departure ||
            finish <= pause->windows[pause->window_count - 1].latest);
}

// NOLINTBEGIN(misc-no-recursion): each step takes time, a call or a break
static int by_calling(struct grid *grid, struct state state)
{
    const struct timetable *timetable = grid->timetable;
    const struct call *call = &timetable->calls[state.call];
    int late = lateness_at(call->windows, call->window_count, state.time);
    if (state.road > 0 || late < 0 || late > call->max_lateness || state.time < call->not_before ||
        state.time > call->not_after || (call->ride_from != NO_RIDE && state.time > state.deadline))
        return NEVER;
    if (state.call + 1 == timetable->count) {
        for (int i = 0; i < timetable->vehicle->break_count; i++)
            if (!(state.taken >> i & 1) && !may_skip(grid, i, state.time))
                return NEVER;
        return state.time;
    }
    state.time += (int)call->service;
    state.deadline = call->ride_from == NO_RIDE ? state.deadline : 0;
    for (int i = 0; i < timetable->count; i++)
        if (timetable->calls[i].ride_from == state.call)
            state.deadline = state.time + (int)timetable->calls[i].max_ride_time;
    state.road = (int)timetable->calls[++state.call].travel;
    state.waited = 0;
    return least(NEVER,
                 best_from(grid, state) + late * BASE * (1 + BASE * (int)call->cost_per_lateness));
}

static int by_break(struct grid *grid, struct state state)
{
    const struct timetable *timetable = grid->timetable;
    int which = state.next_break++;
    if (which == timetable->vehicle->break_count)
        return NEVER;
    const struct vehicle_break *pause = &timetable->vehicle->breaks[which];
    int best = pause->always ? NEVER : best_from(grid, state);
    state.taken |= 1 << which;
    if (lateness_at(pause->windows, pause->window_count, state.time) != 0 ||
        timetable->calls[state.call].barred_breaks >> which & 1)
        return best;
    return least(best, best_from(grid, paused(grid, state, pause->duration)));
}

static int by_any_step(struct grid *grid, struct state state)
{
    struct rest rest = grid->timetable->vehicle->rest;
    bool rests = rest.after_travel < INFINITY;
    int best = least(by_calling(grid, state), by_break(grid, state));
    struct state next = state;
    next.time++;
    next.waited = rests && state.driven > 0 ? state.waited + 1 : 0;
    if (next.waited >= rest.duration)
        next.driven = next.waited = 0;
    best = least(best, best_from(grid, next));
    if (state.road == 0 || state.driven >= rest.after_travel)
        return best;
    state.time++;
    state.road--;
    state.driven += rests;
    state.waited = 0;
    return least(best, best_from(grid, state));
}

static int best_from(struct grid *grid, struct state state)
{
    const struct timetable *timetable = grid->timetable;
    const struct call *call = &timetable->calls[state.call];
    if (state.time > timetable->calls[timetable->count - 1].not_after ||
        (call->window_count > 0 &&
         state.time + state.road >
             call->windows[call->window_count - 1].latest + call->max_lateness) ||
        state.time - grid->departure > timetable->max_duration ||
        (state.deadline > 0 && state.time > state.deadline))
        return NEVER;
    const int parts[] = {grid->departure + 1,
                         state.time,
                         state.call,
                         state.road,
                         state.next_break << 4 | state.taken,
                         state.driven,
                         state.waited,
                         state.deadline};
    uint64_t key = 0;
    for (int i = 0; i < COUNT_OF(parts); i++)
        key = key << 8 | (uint64_t)parts[i];
    /* A slot of an earlier departure is free. */
    size_t slot = (key * 0x9E3779B97F4A7C15) >> 45;
    while (grid->slots[slot].key != key && grid->slots[slot].key >> 56 == key >> 56)
        slot = (slot + 1) % SLOTS;
    if (grid->slots[slot].key != key) {
        grid->slots[slot].key = key;
        grid->slots[slot].value = by_any_step(grid, state);
    }
    return grid->slots[slot].value;
}
// NOLINTEND(misc-no-recursion)

struct grid_answer grid_timetable(const struct timetable *timetable)
{
    struct grid *grid = calloc(1, sizeof *grid);
    ck_assert_ptr_nonnull(grid);
    grid->timetable = timetable;
    int best = NEVER;
    int departure = 0;
    for (int time = (int)timetable->earliest; time <= best % BASE || best == NEVER; time++) {
        if (time > timetable->calls[timetable->count - 1].not_after)
            break;
        grid->departure = time;
        int value =
            best_from(grid, (struct state){.time = time, .road = (int)timetable->calls->travel});
        if (value <= best) {
            best = value;
            departure = time;
        }
    }
    free(grid);
    return (struct grid_answer){best < NEVER, best / BASE / BASE, best / BASE % BASE, best % BASE,
                                departure};
}
