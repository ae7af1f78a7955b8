/* What the library says about itself: its version, and faults as a status and a text. */
#include <stdio.h>

#include "library/handles.h"

const char *qvrp_version(void)
{
    return PACKAGE_VERSION;
}

static qvrp_status status_for(enum fault_kind kind)
{
    switch (kind) {
    case FAULT_NONE:
        return QVRP_OK;
    case FAULT_INVALID:
    case FAULT_UNREADABLE:
    case FAULT_TOO_LARGE:
        return QVRP_INVALID;
    case FAULT_NO_MEMORY:
        return QVRP_NO_MEMORY;
    default:
        return QVRP_INTERNAL;
    }
}

qvrp_status outcome_set(struct outcome *outcome, const struct faults *faults)
{
    /* A line is shorter than a struct fault, so nothing is ever cut. */
    size_t used = 0;
    outcome->text[0] = '\0';
    for (int i = 0; i < faults->count; i++) {
        const struct fault *fault = &faults->list[i];
        used += (size_t)snprintf(outcome->text + used, sizeof outcome->text - used, "%s%s%s%s",
                                 i > 0 ? "\n" : "", fault->pointer, fault->pointer[0] ? ": " : "",
                                 fault->detail);
    }
    outcome->status = status_for(faults->kind);
    return outcome->status;
}
