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
