#include "solver/metropolis.h"

#include "solver/moves/moves.h"

/* A move is abandoned once it would take more shared edges than this to save it. */
#define HOPED_FOR_EDGES 4

/* The small moves are so cheap that a step tries each several times. */
static const struct {
    move_function *propose;
    int tries;
} moves[OPERATOR_COUNT] = {
    [OPERATOR_RUIN_RECREATE] = {move_ruin_recreate, 1},
    [OPERATOR_TWO_OPT] = {move_two_opt, 1},
    [OPERATOR_TWO_OPT_STAR] = {move_two_opt_star, 3},
    [OPERATOR_INSERT] = {move_insert, 1},
    [OPERATOR_SWAP] = {move_swap, 1},
    [OPERATOR_CROSS] = {move_cross, 1},
    [OPERATOR_SCRAMBLE] = {move_scramble, 1},
    [OPERATOR_STRING_INSERT] = {move_string_insert, 1},
};

/* The paper's rule, times P: accept if ΔH_pot ≤ 0, or else with probability exp(-ΔH/T), where
 * ΔH = ΔH_pot/P - J·ΔH_kin. `heat` is -P·T·ln(random), drawn before the move. */
static bool is_accepted(const struct draft *draft, const struct surroundings *around, double heat)
{
    double potential = draft_change(draft);
    if (potential <= 0)
        return true;
    int kinetic = 0;
    if (around->neighbours[0])
        kinetic = draft_shared_gain(draft, around->neighbours[0]) +
                  draft_shared_gain(draft, around->neighbours[1]);
    return potential - around->climate.coupling * kinetic < heat;
}

static bool try_move(struct replica *replica, struct draft *draft,
                     const struct surroundings *around, move_function *propose)
{
    double heat = -around->climate.temperature * logf((float)random_unit(&replica->random));
    double allowance =
        heat + (around->neighbours[0] ? HOPED_FOR_EDGES * around->climate.coupling : 0);

    draft_begin(draft, replica);
    bool accepted = propose(draft, allowance) && draft_change(draft) <= allowance &&
                    draft_measure(draft) && is_accepted(draft, around, heat);
    if (accepted)
        draft_commit(draft);
    else
        draft_discard(draft);
    return accepted;
}

void metropolis_sweep(struct replica *replica, struct draft *draft,
                      const struct surroundings *around, int steps, struct tally *tally)
{
    unsigned operators = around->run->parameters->operators;
    int tolerated = (int)(around->climate.tolerance * replica_route_count(replica));
    for (int step = 0; step < steps && !(step % 16 == 0 && run_must_end(around->run)); step++) {
        for (unsigned left = operators; left; left &= left - 1) {
            int kind = __builtin_ctz(left);
            int tries = moves[kind].tries;
            tally->tried += tries;
            while (tries-- > 0)
                tally->accepted += try_move(replica, draft, around, moves[kind].propose);
        }
        prices_observe(&replica->prices, replica->instance, replica->breaking, tolerated);
    }
}
