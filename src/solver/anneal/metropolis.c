#include "solver/anneal/metropolis.h"

#include "solver/moves/moves.h"

/* For each step in a patch. */
#define WHOLE_PLAN_SHARE 0.02
#define SMALL_MOVE_SHARE 0.3
/* On both, as those moves are slower in a detailed instance. */
#define DETAILED_FACTOR 0.3
/* On the whole plan, between two looks at which route is the longest. */
#define BALANCE_STEPS 32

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
 * ΔH = ΔH_pot/P - J·ΔH_kin. `threshold` is -P·T·ln(random), drawn before the move. */
static bool is_accepted(const struct draft *draft, const struct sweep *sweep, double threshold)
{
    double potential = draft_change(draft);
    if (potential <= 0)
        return true;
    int kinetic = 0;
    if (sweep->neighbours[0])
        kinetic = draft_shared_gain(draft, sweep->neighbours[0]) +
                  draft_shared_gain(draft, sweep->neighbours[1]);
    return potential - sweep->conditions.coupling * kinetic < threshold;
}

static bool try_move(struct replica *replica, struct draft *draft, const struct sweep *sweep,
                     move_function *propose)
{
    double threshold = -sweep->conditions.temperature * logf((float)random_unit(&replica->random));
    double allowance =
        threshold + (sweep->neighbours[0] ? MOST_EDGES_GAINED * sweep->conditions.coupling : 0);

    draft_begin(draft, replica);
    bool accepted = propose(draft, allowance) && draft_change(draft) <= allowance &&
                    draft_measure(draft) && is_accepted(draft, sweep, threshold);
    if (accepted)
        draft_commit(draft);
    else
        draft_discard(draft);
    return accepted;
}

static void try_each(struct replica *replica, struct workspace *workspace,
                     const struct sweep *sweep, unsigned operators)
{
    for (unsigned left = operators; left; left &= left - 1) {
        int kind = __builtin_ctz(left);
        workspace->tally.tried += moves[kind].tries;
        for (int i = 0; i < moves[kind].tries; i++)
            workspace->tally.accepted +=
                try_move(replica, &workspace->draft, sweep, moves[kind].propose);
    }
}

static void renew_balance(struct replica *replica, const struct sweep *sweep)
{
    if (replica->instance->longest_route_cost > 0)
        replica->penalties.balance = balance_for(replica->instance, replica->routes,
                                                 replica->slot_count, sweep->conditions.phase);
}

static void step_on_whole_plan(struct replica *replica, struct workspace *workspace,
                               const struct sweep *sweep, int steps)
{
    int tolerated = routes_tolerated(replica, sweep);
    for (int step = 0; step < steps && !(step % 16 == 0 && run_must_end(sweep->run)); step++) {
        if (step % BALANCE_STEPS == 0)
            renew_balance(replica, sweep);
        try_each(replica, workspace, sweep, sweep->run->parameters->operators);
        penalties_observe(&replica->penalties, replica->instance, replica->breaking, tolerated);
    }
}

/* A few steps, and the small moves, still see the whole plan, as a patch misses distant routes. */
static void step_in_patches(struct replica *replica, struct workspace *workspace,
                            const struct sweep *sweep, int steps)
{
    unsigned small = sweep->run->parameters->operators & ~(1U << OPERATOR_RUIN_RECREATE);
    double each = floor((double)steps / workspace->batch.size) *
                  (replica->instance->detailed ? DETAILED_FACTOR : 1);
    int whole = (int)(each * WHOLE_PLAN_SHARE);
    if (instance_is_large_and_mixed(replica->instance) && !replica->penalties.forbidding)
        shadow_prices_adjust(&replica->penalties.prices, replica->instance, replica->in_use,
                             replica->route_costs / fmax(1, replica_route_count(replica)),
                             sweep->conditions.prices_may_rise);
    renew_balance(replica, sweep);
    batch_anneal(&workspace->batch, replica, sweep, steps - whole, &workspace->tally);
    step_on_whole_plan(replica, workspace, sweep, whole);
    for (int tries = (int)(each * SMALL_MOVE_SHARE); tries > 0; tries--)
        try_each(replica, workspace, sweep, small);
}

void metropolis_sweep(struct replica *replica, struct workspace *workspace,
                      const struct sweep *sweep, int steps)
{
    replica->penalties.bonus = sweep->conditions.bonus;
    if (sweep->run->parameters->operators & 1U << OPERATOR_TWO_OPT && kopt_takes_sweep(replica)) {
        renew_balance(replica, sweep);
        kopt_sweep(&workspace->descent, &workspace->draft, replica, sweep, steps,
                   &workspace->tally);
        return;
    }
    int round = workspace->batch.size * PATCH_STEPS;
    for (; steps > 0 && !run_must_end(sweep->run); steps -= round) {
        if (round == 0 || (replica->score.unserved > 0 && !replica->penalties.forbidding)) {
            step_on_whole_plan(replica, workspace, sweep, steps);
            return;
        }
        step_in_patches(replica, workspace, sweep, steps < round ? steps : round);
    }
}
