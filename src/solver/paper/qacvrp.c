/* QACVRP, Fig. 2 of Crispin and Syrichas (2013). The numbers in the comments are its lines. */
#include "solver/paper/qacvrp.h"

#include "solver/anneal/coupling.h"
#include "solver/paper/experiment.h"

/* Every added edge could be in both neighbours, and counts twice. */
#define MOST_KINETIC_GAIN (4 * MAX_CHANGED_EDGES)

/* The terms of ΔH/T. */
struct weights {
    double potential; /* 1 / (P·T) */
    double kinetic;   /* J / T */
};

static void update_replica(struct experiment *ring, int z, struct weights weights)
{
    struct tour *tour = &ring->tours[z];
    struct change change;
    if (!experiment_propose(ring, tour, &change)) /* 7 to 9 */
        return;
    double chance = random_unit(&ring->random);
    double potential = weights.potential * change.potential;
    /* Most moves fail whatever their spins are. */
    if (!beats_the_odds(potential - weights.kinetic * MOST_KINETIC_GAIN, chance))
        return;

    const struct spin_matrix *before = &ring->spins[(z > 0 ? z : ring->size) - 1];
    const struct spin_matrix *after = &ring->spins[z + 1 < ring->size ? z + 1 : 0];
    struct edges cut;
    struct edges joined;
    change_list_edges(&change, tour, &cut, &joined);
    int kinetic = spin_matrix_rewire(before, &ring->spins[z], after, &cut, &joined); /* 10 */
    double energy = potential - weights.kinetic * kinetic; /* 11, with the sign of equation 1 */
    if (change.potential <= 0 || beats_the_odds(energy, chance)) /* 12 and 14 */
        experiment_accept(ring, tour, &change);                  /* 13, and 15 to 17 */
    else
        spin_matrix_rewire(before, &ring->spins[z], after, &joined, &cut);
}

bool qacvrp_solve(struct run *run)
{
    const double *value = run->parameters->value;
    double replicas = value[PARAMETER_REPLICAS];
    double temperature = value[PARAMETER_TEMPERATURE];
    double gamma_step = value[PARAMETER_GAMMA_STEP];
    struct weights weights = {.potential = 1 / (replicas * temperature), .kinetic = NAN};
    struct experiment ring;
    bool begun = experiment_begin(&ring, run, (int)replicas); /* 1 and 2 */
    while (begun && experiment_goes_on(&ring)) {              /* 3 */
        if (isnan(weights.kinetic) || gamma_step > 0)
            weights.kinetic =
                coupling_from_gamma(ring.gamma, replicas, temperature) / temperature; /* 4 */
        for (int z = 0; z < ring.size; z++) /* 5, 6 and 18 */
            update_replica(&ring, z, weights);
        run->steps++;                                                          /* 20 */
        ring.gamma = value[PARAMETER_GAMMA] - gamma_step * (double)run->steps; /* 19 */
    }
    return experiment_end(&ring); /* 21 */
}
