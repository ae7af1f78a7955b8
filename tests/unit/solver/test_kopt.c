/* The move for long routes, against known optima and the checker. */
#include <stdlib.h>

#include "random_day.h"
#include "rig.h"
#include "unit.h"

#define ROOMY 100000

static struct problem *one_vehicle(struct random *random, enum terrain terrain, int depots,
                                   int stops)
{
    struct problem *problem = random_network(random, terrain, depots, 1, stops, ROOMY);
    problem->vehicles[0].count = 1;
    return problem;
}

/* Starts from the stops in a random order. */
static void start_shuffled(struct problem *problem, struct random *random)
{
    int count = problem->stop_count;
    int *stops = calloc((size_t)count, sizeof *stops);
    problem->routes = plan_new(1, count);
    ck_assert(stops && problem->routes);
    for (int i = 0; i < count; i++)
        stops[i] = i;
    random_shuffle(random, stops, count);
    plan_add_route(problem->routes, 0);
    for (int i = 0; i < count; i++)
        plan_add_visit(problem->routes, stops[i]);
    free(stops);
}

static void assert_solved_near(struct problem *problem, int seed, double optimum, double slack)
{
    struct parameters parameters = steps_and_seed(60000, seed);
    ck_assert(
        parameters_set(&parameters, PARAMETER_TARGET_COST, optimum + slack, &(struct faults){0}));
    struct solution *solution = solved(problem, parameters);
    ck_assert_int_eq(solution->unassigned_count, 0);
    ck_assert_double_ge(solution->cost, optimum - 1e-6);
    ck_assert_double_le(solution->cost, optimum + slack + 1e-6);
    solution_free(solution);
    problem_free(problem);
}

/* No leg between two points of a grid is shorter than 1, and with an even side there is a round
 * trip of such legs, an open one, and one between two corners of that side. */
TEST_LOOP(a_grid_is_driven_with_at_most_four_diagonals, 6)
{
    enum {
        SIDE = 36,
        ROUND_TRIP = 0,
        OPEN,
        TO_CORNER
    };
    int shape = _i % 3;
    int parcels = 1 + 2 * (_i / 3);
    int depots = shape == TO_CORNER ? 2 : 1;
    int doors = SIDE * SIDE - depots;
    struct random random = random_from_seed(_i, 70);
    struct problem *problem = one_vehicle(&random, TERRAIN_PLANE, depots, doors * parcels);
    problem->vehicles[0].end = shape == OPEN ? END_OPEN : depots - 1;
    for (int i = 0; i < depots; i++)
        problem->depots[i].location = (struct location){true, i * (SIDE - 1), 0};
    for (int i = 0; i < problem->stop_count; i++) {
        int cell = 1 + i % doors;
        cell += shape == TO_CORNER && cell >= SIDE - 1;
        int row = cell / SIDE;
        problem->stops[i].place.location = (struct location){true, cell % SIDE, row};
    }
    start_shuffled(problem, &random);
    assert_solved_near(problem, _i, SIDE * SIDE - (shape != ROUND_TRIP), 2);
}

/* Only the legs from each row to the next cost as little as 1, but every row has others that are
 * nearly as cheap. */
TEST_LOOP(a_one_way_circuit_is_found, 2)
{
    enum {
        SIZE = 300
    };
    struct random random = random_from_seed(_i, 71);
    struct problem *problem =
        one_vehicle(&random, _i ? TERRAIN_MISSING_ROADS : TERRAIN_ASYMMETRIC, 1, SIZE - 1);
    double *distances = problem->travel.distances;
    for (int cell = 0; cell < SIZE * SIZE; cell++)
        distances[cell] = cell % SIZE == (cell / SIZE + 1) % SIZE ? 1 : 1 + distances[cell];
    assert_solved_near(problem, _i, SIZE, 0);
}

static void sweep_at(struct rig *rig, double spacings, int steps)
{
    const struct spins *shown = &rig->ring.members[1].shown;
    struct workspace *workspace = &rig->ring.workspaces[0];
    struct sweep sweep = {
        .run = &rig->run,
        .conditions = {.temperature = spacings * rig->instance.spacing,
                       .coupling = 0.03 * spacings * rig->instance.spacing},
        .neighbours = {shown, shown},
    };
    kopt_sweep(&workspace->descent, &workspace->draft, &rig->ring.members[0].replica, &sweep, steps,
               &workspace->tally);
}

static void draw_move(struct random *random, const struct path *path, struct kopt_move *move)
{
    move->k = 2 + random_below(random, 4);
    int count = 2 * move->k;
    int ends[2 * KOPT_MAX];
    for (int end = 0, cut = -1; end < count; end++) {
        cut += end % 2 ? 0 : 1 + random_below(random, path->last / move->k);
        move->ends[end] = cut + end % 2;
        ends[end] = end;
    }
    random_shuffle(random, ends, count);
    for (int i = 0; i < count; i++)
        move->mates[ends[i]] = ends[i ^ 1];
}

TEST_LOOP(a_moves_cost_and_shared_edges_equal_a_recomputation, TERRAIN_SYMMETRIC + 1)
{
    struct random random = random_from_seed(_i, 72);
    struct rig rig;
    rig_init(&rig, one_vehicle(&random, _i, 1, 60), _i);
    struct replica *replica = &rig.ring.members[0].replica;
    const struct spins *shown = &rig.ring.members[1].shown;
    struct draft *draft = &rig.ring.workspaces[0].draft;
    struct path *path = &rig.ring.workspaces[0].descent.path;
    path_lift(path, replica, 0);
    for (int round = 0; round < 200; round++) {
        struct kopt_move move;
        do
            draw_move(&random, path, &move);
        while (!kopt_move_is_valid(&move));
        path_apply(path, &move);
        draft_begin(draft, replica);
        path_write(path, draft_edit(draft, 0, 0));
        draft_measure(draft);
        ck_assert_double_eq_tol((double)path->change * path->unit, draft_change(draft),
                                move.k * path->unit);
        ck_assert_int_eq(path_shared_gain(path, shown), draft_shared_gain(draft, shown));
        if (round % 4 == 0) {
            draft_commit(draft);
            path_keep(path);
        } else {
            draft_discard(draft);
            path_undo(path);
        }
    }
    assert_checker_agrees(&rig, replica);
    rig_free(&rig);
}

/* A random day without windows, whose first vehicle starts with every stop, some of them locked.
 * Its capacity and limits are just what that route needs, so that they bind. */
static struct problem *long_day(struct random *random, int stops)
{
    struct problem *problem = random_day(random, stops);
    struct vehicle *vehicle = &problem->vehicles[0];
    for (int i = 0; i < stops; i++) {
        struct stop *stop = &problem->stops[i];
        stop->window_count = 0;
        skills_free(&stop->skills);
        stop->skills = (struct skills){0};
        if (i % 5 == 4) {
            stop->place.location = stop[-1].place.location;
            stop->place.row = stop[-1].place.row;
        }
    }
    for (int d = 0; d < problem->dimensions; d++)
        vehicle->capacity[d] = (int64_t)ROOMY * AMOUNT_SCALE;
    vehicle->count = 1;
    vehicle->cost_per_distance += 0.5;
    vehicle->max_stops = COUNT_UNLIMITED;
    vehicle->shift.latest = vehicle->max_duration = vehicle->max_distance = INFINITY;
    start_shuffled(problem, random);
    int *visits = problem->routes->visits;
    double *distances = problem->travel.distances;
    for (int i = 0, from = vehicle->start; distances && i <= stops; i++) {
        int to = i < stops ? problem->stops[visits[i]].place.row : abs(vehicle->end);
        double *leg = &distances[from * problem->travel.size + to];
        *leg = fmin(*leg, 100);
        from = to;
    }
    struct solution *given = solution_check(problem, problem->routes, &(struct faults){0});
    ck_assert_int_eq(given->violation_count, 0);
    for (int d = 0; d < problem->dimensions; d++) {
        vehicle->capacity[d] = given->routes[0].load[d];
        for (int i = 0; i < stops; i++)
            if (given->visits[i].load[d] > vehicle->capacity[d])
                vehicle->capacity[d] = given->visits[i].load[d];
    }
    if (random_below(random, 2))
        vehicle->max_duration = given->duration;
    if (random_below(random, 2))
        vehicle->max_distance = given->distance;
    solution_free(given);
    problem->routes->routes[0].locked = 4 * random_below(random, 2);
    return problem;
}

TEST_LOOP(a_long_day_gets_cheaper_and_breaks_no_rule, 40)
{
    struct random random = random_from_seed(_i, 73);
    struct rig rig;
    rig_init(&rig, long_day(&random, 80), _i);
    struct replica *replica = &rig.ring.members[0].replica;
    replica->penalties = penalties_forbidding();
    double given = replica->score.cost;
    for (int round = 0; round < 8; round++) {
        double before = replica->score.cost;
        bool cold = round % 2;
        sweep_at(&rig, cold ? 0 : 2, 100);
        assert_checker_agrees(&rig, replica);
        ck_assert_int_eq(replica->breaking[EXCESS_LOAD] + replica->breaking[EXCESS_RULES], 0);
        ck_assert(!cold || replica->score.cost <= before);
    }
    ck_assert_double_lt(replica->score.cost, 0.8 * given);
    rig_free(&rig);
}

TEST(long_routes_come_out_the_same_on_any_number_of_threads)
{
    struct random random = random_from_seed(0, 74);
    struct problem *problem = one_vehicle(&random, TERRAIN_PLANE, 1, 600);
    struct solution *solutions[2];
    for (int i = 0; i < 2; i++) {
        struct parameters parameters = steps_and_seed(3000, 1);
        ck_assert(parameters_set(&parameters, PARAMETER_REPLICAS, 4, &(struct faults){0}));
        ck_assert(parameters_set(&parameters, PARAMETER_THREADS, 1 + 2 * i, &(struct faults){0}));
        solutions[i] = solved(problem, parameters);
    }
    for (int i = 0; i < problem->stop_count; i++)
        ck_assert_int_eq(solutions[0]->visits[i].stop, solutions[1]->visits[i].stop);
    solution_free(solutions[0]);
    solution_free(solutions[1]);
    problem_free(problem);
}
