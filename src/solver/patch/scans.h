/* The two passes over a patch's nodes. They work on rough distances of 16 bits, and on a tie give
 * the first node, so every version gives the same answer. */
#ifndef QVRP_SOLVER_PATCH_SCANS_H
#define QVRP_SOLVER_PATCH_SCANS_H

#include "solver/patch/patch.h"

/* Two legs, less a third, and a penalty stay below what any place after PATCH_NO_LEG comes to. */
#define ROUGH_MAX_LEG 6000
#define ROUGH_MIN_LEG (-300)    /* the coupling may take a leg below 0 */
#define ROUGH_MIN_EMPTY (-4000) /* and a fixed cost that of an empty route */
#define ROUGH_MAX_PENALTY 16000

struct patch_scans {
    /* Arranges the rough tables as the scans need them; may be NULL. */
    void (*prepare)(struct patch *patch);
    /* The node of the trial after which the removed stop adds the least energy. */
    int (*cheapest)(const struct patch *patch, int stop);
    /* The stop nearest to this one on a route whose bit is not set, or NONE. */
    int (*nearest)(const struct patch *patch, int stop, unsigned routes);
};

extern const struct patch_scans patch_scans_portable;
#ifdef __x86_64__
extern const struct patch_scans patch_scans_avx2;
extern const struct patch_scans patch_scans_avx512;
#endif

/* The fastest that use no more than this; see vector_bits. */
const struct patch_scans *patch_scans_within(int bits);

#endif
