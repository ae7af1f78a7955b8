#include "solver/anneal/penalties.h"

#include "solver/tune.h"
#define OBSERVATIONS 50
#define BROKEN_SHARE TUNE(BS, 0.6)
#define ADJUSTMENT 0.01
#define MAX_PENALTY 1e18
#define LEAST_IF_RULES_BIND TUNE(LB, 0.1)

struct penalties penalties_adaptive(double least)
{
    struct penalties penalties = {.least = least};
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        penalties.of[kind] = kind == EXCESS_RULES ? TUNE(IP, 2) : TUNE(IL, 1);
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
    double penalty =
        penalties->of[kind] * (1 + (instance->has_windows ? TUNE(AD, 0.005) : ADJUSTMENT) *
                                       (share - BROKEN_SHARE) * (1 + stuck * stuck));
    penalties->of[kind] =
        fmin(fmax(penalty, kind == EXCESS_RULES ? TUNE(LR, 0.3) : penalties->least), MAX_PENALTY);
}

/* Windows and limits that bind keep routes apart, so the floor need not. A missing road does not,
 * and a small plan gains nothing by cheaper excess. */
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
