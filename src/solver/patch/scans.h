/* The passes over a patch's nodes. They work on rough distances of 16 bits, and on a tie give
 * the first node, so every version gives the same answer. */
#ifndef QVRP_SOLVER_PATCH_SCANS_H
#define QVRP_SOLVER_PATCH_SCANS_H

#include "solver/patch/patch.h"

/* Two legs, less a third, and a penalty stay below what any place after PATCH_NO_LEG comes to. */
#define ROUGH_MAX_LEG 6000
#define ROUGH_MIN_LEG (-300)    /* the coupling may take a leg below 0 */
#define ROUGH_MIN_EMPTY (-4000) /* and a fixed cost that of an empty route */
#define ROUGH_MAX_PENALTY 16000

struct rough_window {
    int16_t opens;
    int16_t closes;
};

struct place_found {
    int node; /* NONE if there is no place */
    int energy;
};

struct patch_scans {
    /* Arranges a table as `cheapest` needs it, and as `cheapest_with_rules` does; may be NULL. */
    void (*prepare)(struct rough_table *table, const struct patch *patch);
    void (*prepare_with_rules)(struct rough_table *table, const struct patch *patch);
    /* The node of the trial after which the removed stop adds the least energy. */
    int (*cheapest)(const struct patch *patch, int stop);
    /* The same within one of its windows, on the routes whose bits are not set in `barred`. */
    struct place_found (*cheapest_with_rules)(const struct patch *patch, int stop,
                                              struct rough_window window, unsigned barred);
    /* The stop at the least of the distances on a route whose bit is not set, or NONE. */
    int (*nearest)(const struct patch *patch, const int16_t *distances, unsigned routes);
};

/* Fills in a table from PATCH_NODES rows of as many floats. Between stops, a `mirrored` one is the
 * same both ways. */
void rough_table_fill(struct rough_table *table, const struct patch *patch, const float *exact,
                      float scale, float most, bool mirrored);

struct place_found cheapest_with_rules_portable(const struct patch *patch, int stop,
                                                struct rough_window window, unsigned barred);
#ifdef __x86_64__
void shuffle_for_avx2(struct rough_table *table, const struct patch *patch);
struct place_found cheapest_with_rules_avx2(const struct patch *patch, int stop,
                                            struct rough_window window, unsigned barred);
#endif

extern const struct patch_scans patch_scans_portable;
#ifdef __x86_64__
extern const struct patch_scans patch_scans_avx2;
extern const struct patch_scans patch_scans_avx512;
#endif

/* The fastest that use no more than this; see vector_bits. */
const struct patch_scans *patch_scans_within(int bits);

#endif
