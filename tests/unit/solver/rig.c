#include "rig.h"

#include "random_problem.h"
#include "unit.h"

void rig_init(struct rig *rig, struct problem *problem, int seed)
{
    *rig = (struct rig){.problem = problem, .parameters = steps_and_seed(1, seed)};
    run_init(&rig->run, problem, &rig->parameters, NULL, &rig->faults);
    ck_assert(instance_init(&rig->instance, problem));
    ck_assert(instance_find_neighbours(&rig->instance, &rig->run));
    struct schedule schedule = {.replicas = 2, .threads = 1};
    ck_assert(ring_init(&rig->ring, &rig->instance, &schedule, &rig->run));
    ck_assert(spins_init(&rig->spins, &rig->instance));
    ring_restart(&rig->ring, penalties_adaptive(1));
    replica_save(&rig->ring.members[1].replica, &rig->ring.members[1].shown);
}

void rig_free(struct rig *rig)
{
    spins_free(&rig->spins);
    ring_free(&rig->ring);
    instance_free(&rig->instance);
    problem_free(rig->problem);
}

void assert_checker_agrees(struct rig *rig, const struct replica *replica)
{
    replica_save(replica, &rig->spins);
    struct plan *plan = spins_to_plan(&rig->spins, &rig->instance);
    struct solution *solution = solution_check(rig->problem, plan, &rig->faults);
    ck_assert_ptr_nonnull(solution);
    int breaking = 0;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        breaking += replica->breaking[kind];
    ck_assert_int_eq(solution->violation_count > 0, breaking > 0);
    ck_assert_int_eq(plan->visit_count + replica->left_out_count, rig->instance.stop_count);
    for (int fleet = 0; fleet < rig->instance.fleet_count; fleet++)
        ck_assert_int_le(replica->in_use[fleet], rig->instance.fleets[fleet].count);
    if (replica->breaking[EXCESS_RULES] == 0)
        ck_assert_double_eq_tol(replica->score.cost, solution->cost, 1e-9 * (1 + solution->cost));
    solution_free(solution);
    plan_free(plan);
}
