/* The paper's baseline: one chain at a fixed temperature. A step is P moves, so that equal
 * parameters give it as many moves as qacvrp. */
#include "solver/paper/experiment.h"
#include "solver/paper/qacvrp.h"

bool sa_solve(struct run *run)
{
    int moves_per_step = (int)run->parameters->value[PARAMETER_REPLICAS];
    double coldness = 1 / run->parameters->value[PARAMETER_TEMPERATURE];
    struct experiment chain;
    bool begun = experiment_begin(&chain, run, 1);
    for (; begun && experiment_goes_on(&chain); run->steps++)
        for (int move = 0; move < moves_per_step; move++) {
            struct change change;
            if (experiment_propose(&chain, chain.tours, &change) &&
                beats_the_odds(coldness * change.potential, random_unit(&chain.random)))
                experiment_accept(&chain, chain.tours, &change);
        }
    return experiment_end(&chain);
}
