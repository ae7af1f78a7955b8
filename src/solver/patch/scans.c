#include "solver/patch/scans.h"

#include <limits.h>
#include <string.h>

static void roughen_row(int16_t *restrict rough, const float *restrict exact, int count,
                        float scale, float most)
{
    for (int block = 0; block < count; block += PATCH_BLOCK)
        for (int i = 0; i < PATCH_BLOCK; i++) {
            float leg = exact[block + i] * scale + 0.5F;
            leg = leg < most ? leg : most;
            rough[block + i] = (int16_t)(leg > ROUGH_MIN_LEG ? leg : ROUGH_MIN_LEG);
        }
}

void rough_table_fill(struct rough_table *table, const struct patch *patch, const float *exact,
                      float scale, float most, bool mirrored)
{
    for (int node = 0; node < patch->node_count; node++)
        roughen_row(table->from[node], exact + node * PATCH_NODES, patch->node_count, scale, most);
    for (int stop = 0; stop < patch->stop_count; stop++) {
        memcpy(table->into[stop], table->from[stop], sizeof table->into[0]);
        for (int node = mirrored ? patch->stop_count : 0; node < patch->node_count; node++)
            table->into[stop][node] = table->from[node][stop];
    }
    void (*prepare)(struct rough_table *, const struct patch *) =
        patch->is_plain ? patch->scans->prepare : patch->scans->prepare_with_rules;
    if (prepare)
        prepare(table, patch);
}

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
        int energy = patch->rough.into[stop][node] + patch->rough.from[stop][trial->next[node]] -
                     trial->leg[node] + penalties[trial->route[node]];
        int key = energy * PATCH_NODES + node;
        least = key < least ? key : least;
    }
    return (int)((unsigned)least % PATCH_NODES);
}

static int nearest(const struct patch *patch, const int16_t *from_centre, unsigned routes)
{
    int best = NONE;
    int least = INT16_MAX;
    for (int node = 0; node < patch->stop_count; node++)
        if (from_centre[node] < least && !(routes >> patch->now.route[node] & 1)) {
            least = from_centre[node];
            best = node;
        }
    return best;
}

const struct patch_scans patch_scans_portable = {
    .cheapest = cheapest, .cheapest_with_rules = cheapest_with_rules_portable, .nearest = nearest};

const struct patch_scans *patch_scans_within(int bits)
{
#ifdef __x86_64__
    if (bits >= 256)
        return bits >= 512 ? &patch_scans_avx512 : &patch_scans_avx2;
#endif
    (void)bits;
    return &patch_scans_portable;
}
