#include "solver/metropolis.h"

#include "solver/moves/moves.h"

/* A move is abandoned once it would take more shared edges than this to save it. */
#define HOPED_FOR_EDGES 4

static const struct {
    move_function *propose;
    int tickets;
} moves[OPERATOR_COUNT] = {
    [OPERATOR_RUIN_RECREATE] = {move_ruin_recreate, 4},
    [OPERATOR_TWO_OPT_STAR] = {move_two_opt_star, 2},
};

struct move_mix move_mix_of(unsigned operators)
{
    struct move_mix mix = {0};
    for (int kind = 0; kind < OPERATOR_COUNT; kind++)
        for (int i = 0; (operators >> kind & 1) && i < (kind ? 2 : moves[kind].tickets); i++)
            mix.tickets[mix.count++] = (enum operator_kind)kind;
    return mix;
}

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
                     const struct surroundings *around)
{
    const struct move_mix *mix = around->mix;
    enum operator_kind kind = mix->tickets[random_below(&replica->random, mix->count)];
    double heat = -around->climate.temperature * logf((float)random_unit(&replica->random));
    double allowance =
        heat + (around->neighbours[0] ? HOPED_FOR_EDGES * around->climate.coupling : 0);

    draft_begin(draft, replica);
    bool accepted = moves[kind].propose(draft, allowance) && draft_change(draft) <= allowance &&
                    draft_measure(draft) && is_accepted(draft, around, heat);
    if (accepted)
        draft_commit(draft);
    else
        draft_discard(draft);
    return accepted;
}

int metropolis_sweep(struct replica *replica, struct draft *draft,
                     const struct surroundings *around, int count)
{
    int tolerated = (int)(around->climate.tolerance * replica_route_count(replica));
    int accepted = 0;
    for (int move = 0; move < count && !(move % 32 == 0 && run_must_end(around->run)); move++) {
        accepted += try_move(replica, draft, around);
        prices_observe(&replica->prices, replica->instance, replica->breaking, tolerated);
    }
    return accepted;
}
