/* The stops that are on no route: those left out, and the alternatives, whose group is served at
 * another stop. */
#ifndef QVRP_FORMATS_EXPORT_UNSERVED_H
#define QVRP_FORMATS_EXPORT_UNSERVED_H

#include "base/buffer.h"
#include "model/solution.h"

struct unserved {
    const struct stop *stop;             /* of a shipment, the pickup */
    const struct unassigned *unassigned; /* NULL for an alternative */
    const struct stop *served;           /* in an alternative's place */
    /* Its part of solution->penalties, or NAN if none. A group's is on its dearest member. */
    double penalty;
};

/* The solution's unassigned, then the alternatives, then an entry whose stop is NULL. The caller
 * frees the list; NULL without memory. */
struct unserved *unserved_list(const struct problem *problem, const struct solution *solution);

/* "unassigned" or "alternative". */
const char *unserved_kind(const struct unserved *entry);

/* Appends a sentence that says why it is on no route. */
void unserved_explain(const struct unserved *entry, struct buffer *out);

#endif
