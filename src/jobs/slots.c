#include "jobs/slots.h"

#include <stdlib.h>

#include "base/wait.h"

struct active_job *slots_add(struct slots *slots)
{
    struct slot *slot = calloc(1, sizeof *slot);
    if (!slot)
        return NULL;
    active_init(&slot->active);
    slot->deadline = slot->release_at = WAIT_FOR_EVER;
    slot->next = slots->first;
    slots->first = slot;
    return &slot->active;
}

void slots_free(struct slots *slots)
{
    for (struct slot *slot = slots->first, *next; slot; slot = next) {
        next = slot->next;
        active_destroy(&slot->active);
        free(slot);
    }
}

void slots_snapshot(struct slots *slots, const char *id, unsigned documents,
                    struct snapshot *snapshot)
{
    for (struct slot *slot = slots->first; slot; slot = slot->next)
        if (active_snapshot(&slot->active, id, documents, snapshot))
            return;
}

struct active_job *slots_stop(struct slots *slots, const char *id, enum stop_reason reason)
{
    struct active_job *found = NULL;
    for (struct slot *slot = slots->first; slot; slot = slot->next)
        if (active_stop(&slot->active, id, reason))
            found = &slot->active;
    return found;
}
