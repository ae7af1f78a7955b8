/* What plain patches and those with rules do alike. */
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "solver/patch/ruin.h"
#include "solver/patch/rules.h"
#include "solver/vectors.h"

static void *aligned_zeros(size_t alignment, size_t size)
{
    void *memory = aligned_alloc(alignment, size);
    return memory ? memset(memory, 0, size) : NULL;
}

struct patch *patch_new(const struct instance *instance)
{
    struct patch *patch = aligned_zeros(_Alignof(struct patch), sizeof *patch);
    if (!patch)
        return NULL;
    size_t stops = (size_t)instance->stop_count;
    patch->instance = instance;
    patch->scans = patch_scans_within(vector_bits());
    patch->local = malloc(stops * sizeof *patch->local);
    patch->member_stops = malloc(stops * sizeof *patch->member_stops);
    patch->visits = calloc(stops + 2, sizeof *patch->visits);
    /* Its large tables are written before they are read, so a plain problem never touches them. */
    patch->rules = aligned_alloc(_Alignof(struct patch_rules), sizeof *patch->rules);
    if (!patch->local || !patch->member_stops || !patch->visits || !patch->rules ||
        !itinerary_init(&patch->itinerary, instance)) {
        patch_free(patch);
        return NULL;
    }
    memset(patch->rules, 0, offsetof(struct patch_rules, travel));
    for (int stop = 0; stop < instance->stop_count; stop++)
        patch->local[stop] = NONE;
    return patch;
}

void patch_free(struct patch *patch)
{
    if (!patch)
        return;
    free(patch->local);
    free(patch->member_stops);
    free(patch->visits);
    itinerary_free(&patch->itinerary);
    free(patch->rules);
    free(patch);
}

void patch_trace(struct patch *patch, int index)
{
    struct subroute *subroute = &patch->subroutes[index];
    int length = 0;
    int shared = 0;
    float legs = 0;
    int node = patch->stop_count + index;
    do {
        int next = patch->now.next[node];
        patch->subroute_of[node] = (uint8_t)index;
        patch->position[node] = (uint8_t)length;
        subroute->nodes[length++] = (uint8_t)node;
        if (patch->is_plain) {
            legs += patch->legs[node][next];
            shared += patch->shared[node][next];
        }
        node = next;
    } while (node < patch->stop_count);
    subroute->nodes[length] = (uint8_t)node;
    subroute->length = length - 1;
    subroute->distance = legs + patch->coupling * (float)shared;
}

struct patch_plan patch_plan_now(const struct patch *patch)
{
    struct patch_plan plan = {0};
    memcpy(plan.next, patch->now.next, sizeof plan.next);
    if (!patch->is_plain)
        memcpy(plan.kind, patch->rules->now.kind, sizeof plan.kind);
    return plan;
}

void patch_note_record(struct patch *patch)
{
    if (patch->breaking[EXCESS_LOAD] > 0 || patch->breaking[EXCESS_RULES] > 0 ||
        !score_is_better(patch->score, patch->record))
        return;
    patch->record = patch->score;
    patch->has_record = true;
    patch->record_plan = patch_plan_now(patch);
}

void patch_anneal(struct patch *patch, int steps)
{
    (patch->is_plain ? patch_anneal_plain : patch_anneal_with_rules)(patch, steps);
}
