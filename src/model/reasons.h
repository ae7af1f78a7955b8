/* Why a plan leaves a stop out. Part of the checker. */
#ifndef QVRP_MODEL_REASONS_H
#define QVRP_MODEL_REASONS_H

#include "model/rules/rule.h"

/* Gives the solution its `unassigned`, for a check that has been through the rules. `cut_short` is
 * the plan's. False without memory. */
bool reasons_explain(const struct check *check, bool cut_short);

#endif
