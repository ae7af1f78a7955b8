/* How JSON names a visit: by an id, and for a shipment's end or a reload by a type too. */
#ifndef QVRP_FORMATS_JSON_VISITS_H
#define QVRP_FORMATS_JSON_VISITS_H

#include "formats/json/directory.h"
#include "formats/json/value.h"

/* A problem's ids. */
struct lookup {
    const struct problem *problem;
    struct directory depots;
    struct directory vehicles;
    struct directory stops;
    bool is_for_answer; /* whose stop may since have become a shipment, or the other way round */
};

enum found {
    FOUND,
    NOT_FOUND,
    FOUND_FAULT, /* a fault was added */
};

/* False without memory; lookup_free is safe either way. */
bool lookup_init(struct lookup *lookup, const struct problem *problem);
void lookup_free(struct lookup *lookup);

/* What is not found is a fault if it is `required`. */
enum found lookup_id(const struct directory *directory, const struct value *id, bool required,
                     int *index);

/* The same for a visit, as in a plan. `type` may be absent, which names a plain stop. */
enum found lookup_visit(const struct lookup *lookup, const struct value *id,
                        const struct value *type, bool required, int *visit);

/* NULL for a plain stop. */
const char *visit_type_name(const struct problem *problem, int visit);

/* Writes `id`, and `type` if there is one, into an object that is open. */
void emit_visit_name(struct buffer *out, const struct problem *problem, int visit);

/* An entry of a list: the bare id of a plain stop, or else an object. */
void emit_visit_entry(struct buffer *out, const struct problem *problem, int visit);

#endif
