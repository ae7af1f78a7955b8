#include "solver/patch/scans.h"

#include <limits.h>

static int cheapest(const struct patch *patch, int stop)
{
    const struct patch_state *trial = &patch->trial;
    int penalties[PATCH_ROUTES];
    for (int route = 0; route < PATCH_ROUTES; route++) {
        float penalty = patch->rough_load_penalty[route] *
                        (overload_growth(trial->overload[route] + patch->size[stop]) -
                         overload_growth(trial->overload[route]));
        penalties[route] = (int)(penalty < ROUGH_MAX_PENALTY ? penalty : ROUGH_MAX_PENALTY);
    }
    /* The node goes below the energy's bits, so that one comparison serves both. */
    int least = INT_MAX;
    for (int node = 0; node < patch->node_count; node++) {
        int energy = patch->rough_into[stop][node] + patch->rough_from[stop][trial->next[node]] -
                     trial->leg[node] + penalties[trial->route[node]];
        int key = energy * PATCH_NODES + node;
        least = key < least ? key : least;
    }
    return (int)((unsigned)least % PATCH_NODES);
}

static int nearest(const struct patch *patch, int stop, unsigned routes)
{
    int best = NONE;
    int least = INT16_MAX;
    for (int node = 0; node < patch->stop_count; node++)
        if (patch->rough_into[stop][node] < least && !(routes >> patch->now.route[node] & 1)) {
            least = patch->rough_into[stop][node];
            best = node;
        }
    return best;
}

const struct patch_scans patch_scans_portable = {.cheapest = cheapest, .nearest = nearest};

const struct patch_scans *patch_scans_within(int bits)
{
#ifdef __x86_64__
    if (bits >= 256)
        return bits >= 512 ? &patch_scans_avx512 : &patch_scans_avx2;
#endif
    (void)bits;
    return &patch_scans_portable;
}
