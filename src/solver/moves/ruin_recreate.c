/* Ruin and recreate by strings, after Christiaens and Vanden Berghe (2020): cut a string of stops
 * from each of a few routes around one stop, then put the stops back one by one. */
#include "solver/moves/change_vehicle.h"
#include "solver/moves/insertion.h"
#include "solver/moves/moves.h"
#include "solver/moves/ruin.h"
#include "solver/moves/ruin_details.h"
#include "solver/rules/optional.h"

/* A route for one stop is seldom its cheapest place, though the plan may gain by one more route. */
#define NEW_ROUTE_ONE_IN 50
#define NEW_ROUTE_WITH_RELOADS_ONE_IN 20

/* As a share of what the mean task saved, and in spacings at most. */
#define EXPECTED_SHARE 0.4
#define MOST_EXPECTED 2

/* What each task still out is taken to cost at least, so that a move can be abandoned early. It
 * pays only where insertion is slow. */
static double expected_cost(const struct draft *draft)
{
    const struct instance *instance = draft->instance;
    if (!instance->detailed || instance->has_groups || instance->stop_count <= TINY_PROBLEM)
        return 0;
    return EXPECTED_SHARE * lesser(larger(-draft_change(draft), 0) / (draft->removed_count + 1),
                                   MOST_EXPECTED * instance->spacing);
}

static bool recreate(struct draft *draft, double allowance)
{
    const struct instance *instance = draft->instance;
    struct random *random = &draft->replica->random;
    double eagerness = instance->has_optional ? optional_draw_eagerness(random) : 1;
    double expected = expected_cost(draft);
    for (int i = 0; i < draft->removed_count; i++) {
        int stop = draft->removed[i];
        if (i == 0 &&
            random_below(random, instance->has_reloads ? NEW_ROUTE_WITH_RELOADS_ONE_IN
                                                       : NEW_ROUTE_ONE_IN) == 0 &&
            insert_on_new_route(draft, stop, random_below(random, instance->fleet_count)))
            continue;
        const struct terms *terms = &instance->terms[stop];
        bool is_optional = terms->weight == 0 && !instance_is_delivery(instance, stop);
        double penalty = terms->penalty * (1 + draft->replica->penalties.bonus);
        double limit = allowance - draft_change(draft) - (draft->removed_count - 1 - i) * expected;
        if (insert_cheapest(draft, stop,
                            lesser(limit, is_optional ? eagerness * penalty : PENALTY_UNSERVED)))
            continue;
        if (limit < (is_optional ? penalty : PENALTY_UNSERVED / 2))
            return false;
        draft_leave_out(draft, stop);
    }
    return true;
}

static void recreate_blindly(struct draft *draft)
{
    struct random *random = &draft->replica->random;
    bool selective = draft->replica->penalties.forbidding;
    int blind_in_four = 1 + random_below(random, 4);
    for (int i = 0; i < draft->removed_count; i++) {
        int stop = draft->removed[i];
        bool placed =
            random_below(random, 4) < blind_in_four
                ? !(selective && random_below(random, 4) == 0) && insert_anywhere(draft, stop)
                : insert_cheapest(draft, stop, PENALTY_UNSERVED);
        if (!placed)
            draft_leave_out(draft, stop);
    }
}

bool move_ruin_recreate(struct draft *draft, double allowance)
{
    if (random_unit(&draft->replica->random) * replica_route_count(draft->replica) < 3)
        draft->reach = REACH_ALL;
    ruin_strings(draft, NONE);
    if (vehicle_changes_apply(draft->instance) && !change_vehicles_at_random(draft))
        return false;
    if (draft->instance->detailed)
        ruin_complete(draft);
    ruin_order(draft);
    if (draft->instance->stop_count > TINY_PROBLEM || draft->instance->detailed ||
        random_below(&draft->replica->random, 2))
        return recreate(draft, allowance);
    recreate_blindly(draft);
    return true;
}
