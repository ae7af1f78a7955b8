#include "solver/anneal/penalties.h"

#define OBSERVATIONS 50
#define BROKEN_SHARE 0.6
/* A sudden change does more harm where lateness spreads along a route, or routes change vehicle. */
#define ADJUSTMENT 0.01
#define GENTLE_ADJUSTMENT 0.005
#define MAX_PENALTY 1e18
#define LEAST_IF_RULES_BIND 0.1
/* Lateness is harder to undo than an overload: its penalty starts higher, and has its own floor. */
#define FIRST_FOR_RULES 2
#define LEAST_FOR_RULES 0.3

struct penalties penalties_adaptive(double least)
{
    struct penalties penalties = {.least = least};
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        penalties.of[kind] = kind == EXCESS_RULES ? FIRST_FOR_RULES : 1;
    return penalties;
}

struct penalties penalties_forbidding(void)
{
    struct penalties penalties = {.forbidding = true};
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        penalties.of[kind] = PENALTY_FORBIDDEN;
    return penalties;
}

static void adjust(struct penalties *penalties, const struct instance *instance, int kind)
{
    double share = (double)penalties->broken[kind] / OBSERVATIONS;
    penalties->streak[kind] = share == 1 ? penalties->streak[kind] + 1 : 0;
    penalties->broken[kind] = 0;
    /* A penalty that is orders of magnitude too low must catch up within the run. A large plan
     * takes longer to answer, so it is given more time first. */
    double stuck = penalties->streak[kind] / (10 + instance->stop_count / 10.0);
    double rate = instance->has_windows || instance_is_large_and_mixed(instance) ? GENTLE_ADJUSTMENT
                                                                                 : ADJUSTMENT;
    double penalty =
        penalties->of[kind] * (1 + rate * (share - BROKEN_SHARE) * (1 + stuck * stuck));
    penalties->of[kind] =
        fmin(fmax(penalty, kind == EXCESS_RULES ? LEAST_FOR_RULES : penalties->least), MAX_PENALTY);
}

/* Windows and limits that bind keep routes apart, so the floor for overloads can drop. A missing
 * road does not, and a small plan gains nothing by cheaper excess. */
static bool rules_bind(const struct penalties *penalties, const struct instance *instance)
{
    return penalties->broken[EXCESS_RULES] == OBSERVATIONS &&
           instance->stop_count > SMALL_PROBLEM && !instance->metric.missing_roads;
}

void penalties_observe(struct penalties *penalties, const struct instance *instance,
                       const int breaking[EXCESS_KINDS], int tolerated)
{
    if (penalties->forbidding)
        return;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        penalties->broken[kind] += breaking[kind] > tolerated;
    if (++penalties->observations < OBSERVATIONS)
        return;
    penalties->observations = 0;
    if (rules_bind(penalties, instance))
        penalties->least = LEAST_IF_RULES_BIND;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        adjust(penalties, instance, kind);
}
