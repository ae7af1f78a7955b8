#include "solver/anneal/metropolis.h"

#include "solver/moves/moves.h"

/* A move is abandoned once it would take more shared edges than this to save it. */
#define HOPED_FOR_EDGES 4
/* For each step in a patch. */
#define WHOLE_PLAN_SHARE 0.02
#define SMALL_MOVE_SHARE 0.3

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

static void try_each(struct replica *replica, struct workbench *bench,
                     const struct surroundings *around, unsigned operators)
{
    for (unsigned left = operators; left; left &= left - 1) {
        int kind = __builtin_ctz(left);
        bench->tally.tried += moves[kind].tries;
        for (int i = 0; i < moves[kind].tries; i++)
            bench->tally.accepted += try_move(replica, &bench->draft, around, moves[kind].propose);
    }
}

static void step_on_whole_plan(struct replica *replica, struct workbench *bench,
                               const struct surroundings *around, int steps)
{
    int tolerated = routes_tolerated(replica, around);
    for (int step = 0; step < steps && !(step % 16 == 0 && run_must_end(around->run)); step++) {
        try_each(replica, bench, around, around->run->parameters->operators);
        prices_observe(&replica->prices, replica->instance, replica->breaking, tolerated);
    }
}

/* A few steps, and the small moves, still see the whole plan, as a patch misses distant routes. */
static void step_in_patches(struct replica *replica, struct workbench *bench,
                            const struct surroundings *around, int steps)
{
    unsigned small = around->run->parameters->operators & ~(1U << OPERATOR_RUIN_RECREATE);
    int each = steps / bench->patchwork.size;
    int whole = (int)(each * WHOLE_PLAN_SHARE);
    patchwork_anneal(&bench->patchwork, replica, around, steps - whole, &bench->tally);
    step_on_whole_plan(replica, bench, around, whole);
    for (int tries = (int)(each * SMALL_MOVE_SHARE); tries > 0; tries--)
        try_each(replica, bench, around, small);
}

void metropolis_sweep(struct replica *replica, struct workbench *bench,
                      const struct surroundings *around, int steps)
{
    int round = bench->patchwork.size * PATCH_STEPS;
    for (; steps > 0 && !run_must_end(around->run); steps -= round) {
        if (round == 0 || replica->left_out_count > 0 || replica->prices.forbidding) {
            step_on_whole_plan(replica, bench, around, steps);
            return;
        }
        step_in_patches(replica, bench, around, steps < round ? steps : round);
    }
}
