/* The moves of pimc. Each writes a proposal into a fresh draft, and returns false if it has none.
 * `allowance` is a rise in energy past which the proposal will be rejected, so a move may give up
 * as soon as it sees that coming. */
#ifndef QVRP_SOLVER_MOVES_MOVES_H
#define QVRP_SOLVER_MOVES_MOVES_H

#include "solver/plan/draft.h"

typedef bool move_function(struct draft *draft, double allowance);

move_function move_ruin_recreate;
move_function move_two_opt;
move_function move_two_opt_star;

/* Part of 2-opt, where roads are missing. */
move_function move_mend_roads;

/* Part of 2-opt, with groups. */
move_function move_choose_members;

/* Part of 2-opt, with reloads. */
move_function move_shift_reload;

/* Part of 2-opt*, with reloads. */
move_function move_trade_trips;

/* The rest of the paper's operators, which pimc uses only on request. */
move_function move_insert;
move_function move_swap;
move_function move_cross;
move_function move_string_insert;
move_function move_scramble;

#endif
