#include "solver/anneal/penalties.h"
#include "unit.h"

static const struct {
    int stops;
    bool missing_roads;
    int late_routes;
    double floor;
} floors[] = {
    {500, false, 0, 1},
    {500, false, 1, 0.1},
    {500, true, 1, 1},
    {100, false, 1, 1},
};

TEST_LOOP(the_floor_drops_only_where_rules_keep_routes_apart, COUNT_OF(floors))
{
    struct instance instance = {.stop_count = floors[_i].stops,
                                .metric.missing_roads = floors[_i].missing_roads};
    struct penalties penalties = penalties_adaptive(1);
    for (int move = 0; move < 100000; move++) {
        int breaking[EXCESS_KINDS] = {[EXCESS_RULES] = move < 200 ? floors[_i].late_routes : 0};
        penalties_observe(&penalties, &instance, breaking, 0);
    }
    ck_assert_double_eq(penalties.of[EXCESS_LOAD], floors[_i].floor);
    ck_assert_double_eq(penalties.of[EXCESS_RULES], 0.3);
}

/* Two vehicles of each of three fleets, on routes that cost 10,000. */
static void adjust_prices(struct shadow_prices *prices, const int in_use[3], bool may_rise,
                          int steps)
{
    struct fleet fleets[3] = {{.count = 2}, {.count = 2}, {.count = 2}};
    struct instance instance = {.fleets = fleets, .fleet_count = 3};
    while (steps-- > 0)
        shadow_prices_adjust(prices, &instance, in_use, 10000, may_rise);
}

TEST(a_shadow_price_rises_while_no_vehicle_is_idle_and_falls_while_one_is)
{
    struct shadow_prices prices = {0};
    adjust_prices(&prices, (int[]){2, 1, 0}, true, 100);
    ck_assert_double_eq_tol(shadow_price(&prices, 0), 400, 1e-6);
    ck_assert_double_eq(shadow_price(&prices, 1), 0);
    adjust_prices(&prices, (int[]){2, 2, 0}, false, 100);
    ck_assert_double_eq_tol(shadow_price(&prices, 0), 400, 1e-6);
    ck_assert_double_eq(shadow_price(&prices, 1), 0);
    adjust_prices(&prices, (int[]){1, 1, 1}, true, 101);
    ck_assert(!prices.in_force);
}

TEST(vehicles_that_are_all_in_use_have_no_shadow_price)
{
    struct shadow_prices prices = {0};
    adjust_prices(&prices, (int[]){2, 2, 2}, true, 100);
    ck_assert(!prices.in_force);
}
