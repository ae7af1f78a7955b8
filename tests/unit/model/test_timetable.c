#include "base/random.h"
#include "grid_timetable.h"
#include "unit.h"

#define MAX_STOPS 4

/* A timetable, with all that it points to. */
struct day {
    struct timetable timetable;
    struct vehicle vehicle;
    struct call calls[MAX_STOPS + 1];
    struct window windows[MAX_STOPS][2];
    struct vehicle_break breaks[2];
    struct window break_windows[2][2];
};

/* Every leg takes 10. */
static void day_init(struct day *day, int stops)
{
    *day = (struct day){.vehicle = vehicle_defaults};
    day->vehicle.breaks = day->breaks;
    day->timetable = (struct timetable){.vehicle = &day->vehicle,
                                        .calls = day->calls,
                                        .count = stops + 1,
                                        .max_duration = INFINITY};
    for (int i = 0; i <= stops; i++)
        day->calls[i] = call_plain(10, 0);
}

static void add_window(struct day *day, int stop, double earliest, double latest)
{
    day->calls[stop].windows = day->windows[stop];
    day->windows[stop][day->calls[stop].window_count++] = (struct window){earliest, latest};
}

static struct vehicle_break *add_break(struct day *day, double duration, double earliest,
                                       double latest)
{
    int which = day->vehicle.break_count++;
    day->break_windows[which][0] = (struct window){earliest, latest};
    day->breaks[which] = (struct vehicle_break){
        .duration = duration, .window_count = 1, .windows = day->break_windows[which]};
    return &day->breaks[which];
}

static void expect_times(struct day *day, double departure, double finish, int pause_count)
{
    static struct pause pauses[MAX_PAUSES];
    timetable_find(&day->timetable, false);
    ck_assert_double_eq(day->timetable.excess, 0);
    ck_assert_int_eq(timetable_lay_out(&day->timetable, pauses), pause_count);
    ck_assert_double_eq_tol(day->timetable.departure, departure, 1e-5);
    ck_assert_double_eq_tol(day->timetable.finish, finish, 1e-5);
}

TEST(a_timetable_finishes_early_and_leaves_late)
{
    struct day day;
    day_init(&day, 2);
    add_window(&day, 0, 0, 15);
    add_window(&day, 0, 70, 80);
    add_window(&day, 1, 50, 100);
    expect_times(&day, 5, 60, 0);
    day.timetable.max_duration = 40;
    expect_times(&day, 60, 90, 0);
    day.timetable.max_duration = 29;
    timetable_find(&day.timetable, false);
    ck_assert_double_gt(day.timetable.excess, 0);
}

TEST(a_break_uses_the_waiting_or_is_left_out)
{
    struct day day;
    day_init(&day, 2);
    add_window(&day, 0, 0, 10);
    add_window(&day, 1, 40, 100);
    add_break(&day, 15, 5, 45);
    expect_times(&day, 0, 50, 1);
    day.break_windows[0][0].latest = 50;
    expect_times(&day, 0, 50, 0);
}

TEST(a_short_wait_is_drawn_out_into_a_rest)
{
    struct day day;
    day_init(&day, 2);
    day.vehicle.rest = (struct rest){.after_travel = 25, .duration = 10};
    add_window(&day, 0, 0, 10);
    add_window(&day, 1, 28, 100);
    expect_times(&day, 0, 40, 1);
}

TEST(one_stop_is_late_so_that_a_dearer_one_is_not)
{
    struct day day;
    day_init(&day, 2);
    add_window(&day, 0, 0, 8);
    add_window(&day, 0, 20, 30);
    add_window(&day, 1, 0, 25);
    day.calls[0].max_lateness = day.calls[1].max_lateness = 10;
    day.calls[0].cost_per_lateness = 2;
    day.calls[1].cost_per_lateness = 1;
    expect_times(&day, 0, 30, 0);
    ck_assert_double_eq(day.timetable.lateness_cost, 4);
    day.calls[0].cost_per_lateness = 3;
    expect_times(&day, 10, 40, 0);
    ck_assert_double_eq(day.timetable.lateness_cost, 5);
}

TEST(a_vehicle_under_way_goes_on_with_what_it_has_driven)
{
    struct day day;
    day_init(&day, 1);
    day.vehicle.rest = (struct rest){.after_travel = 25, .duration = 10};
    add_break(&day, 3, 0, 5);
    day.timetable.under_way = true;
    day.timetable.left_depot = 7;
    day.timetable.earliest = 50;
    day.timetable.first_break = 1;
    day.timetable.driven = 6;
    expect_times(&day, 7, 80, 1);
}

enum {
    WITH_BREAKS = 1,
    WITH_REST = 2,
    WITH_LATENESS = 4,
    WITH_RIDE = 8,
    WITH_DURATION = 16,
    MIXES = 32,
};

static double between(struct random *random, int low, int high)
{
    return low + (int)random_below(random, high - low + 1);
}

static void random_stop(struct day *day, struct random *random, int stop, int mix)
{
    struct call *call = &day->calls[stop];
    *call = call_plain(between(random, 0, 6), between(random, 0, 3));
    double from = between(random, 0, 12) + 5 * stop;
    for (int left = (int)between(random, 0, 2); left > 0; left--) {
        double to = from + between(random, 0, 8);
        add_window(day, stop, from, to);
        from = to + between(random, 1, 10);
    }
    if (mix & WITH_LATENESS && call->window_count > 0 && between(random, 0, 2) > 0) {
        call->max_lateness = between(random, 1, 8);
        call->cost_per_lateness = between(random, 0, 3);
    }
}

static void random_day(struct day *day, struct random *random, int mix)
{
    int stops = (int)between(random, 2, MAX_STOPS);
    day_init(day, stops);
    for (int i = 0; i < stops; i++)
        random_stop(day, random, i, mix);
    day->calls[stops].travel = between(random, 0, 6);
    day->calls[stops].not_after = 56;
    for (int i = 0, count = mix & WITH_BREAKS ? (int)between(random, 1, 2) : 0; i < count; i++) {
        double from = between(random, 0, 14) + 12 * i;
        double duration = between(random, 1, 5);
        add_break(day, duration, from, from + between(random, 0, 8))->always =
            between(random, 0, 3) == 0;
        day->calls[(int)between(random, 0, stops)].barred_breaks |= (between(random, 0, 3) == 0)
                                                                    << i;
    }
    if (mix & WITH_REST) {
        day->vehicle.rest.after_travel = between(random, 4, 9);
        day->vehicle.rest.duration = between(random, 2, 4);
    }
    if (mix & WITH_RIDE) {
        int delivery = (int)between(random, 1, stops - 1);
        day->calls[delivery].ride_from = (int)between(random, 0, delivery - 1);
        day->calls[delivery].max_ride_time = between(random, 4, 14);
    }
    if (mix & WITH_DURATION)
        day->timetable.max_duration = between(random, 15, 35);
}

/* With a rest the search may miss the best, and with soft windows the latest departure. It must
 * never claim what no driver can do. */
TEST_LOOP(small_routes_have_the_best_timetable_on_a_grid, MIXES)
{
    for (int seed = 0; seed < (_i & WITH_REST ? 3 : 10); seed++) {
        struct random random = random_from_seed((uint64_t)seed, (uint64_t)_i);
        struct day day;
        random_day(&day, &random, _i);
        struct timetable *found = &day.timetable;
        struct grid_answer best = grid_timetable(found);
        timetable_find(found, true);
        bool exists = found->excess == 0;
        timetable_find(found, false);
        ck_assert_int_eq(found->excess == 0, exists);
        ck_assert_msg(exists == best.exists || (_i & WITH_REST && !exists), "seed %d", seed);
        const double losses[] = {found->lateness_cost - best.lateness_cost,
                                 found->lateness - best.lateness, found->finish - best.finish,
                                 best.departure - found->departure};
        int exact = _i & WITH_REST ? 0 : COUNT_OF(losses) - !!(_i & WITH_LATENESS);
        int same = 0;
        while (same < COUNT_OF(losses) && fabs(losses[same]) < 1e-4)
            same++;
        ck_assert_msg(!exists || same == COUNT_OF(losses) || (same >= exact && losses[same] > 0),
                      "seed %d differs in criterion %d", seed, same);
    }
}
