/* Writing what a solve gives. JSON values are new references, and NULL without memory. */
#ifndef QVRP_FORMATS_ANSWER_H
#define QVRP_FORMATS_ANSWER_H

#include <jansson.h>

#include "base/buffer.h"
#include "model/parameters.h"
#include "model/solution.h"

struct solution_format {
    const char *name;      /* as in ?format= */
    const char *extension; /* without the dot */
    const char *media_type;
    /* Appends the whole document. */
    bool (*write)(const struct problem *problem, const struct solution *solution,
                  struct buffer *out, struct faults *faults);
};

/* JSON first; ends with an entry whose name is NULL. */
extern const struct solution_format solution_formats[];
const struct solution_format *solution_format_named(const char *name);

/* Appends the solution's JSON, with its violations. */
bool evaluation_write(const struct problem *problem, const struct solution *solution,
                      struct buffer *out, struct faults *faults);

/* The plan within a solution's JSON text; the caller frees it. A stored answer comes back this
 * way, to be checked again and written in another format. */
struct plan *plan_from_solution_json(const struct problem *problem, const char *text, size_t size,
                                     struct faults *faults);

/* The same from a file: a job or its solution in JSON, or a .sol file. */
struct plan *plan_from_answer(const struct problem *problem, const char *body, size_t size,
                              struct faults *faults);

/* Gives the routes the geometry that they have in that text, if any. False without memory. */
bool solution_take_geometry(struct solution *solution, const char *text, size_t size);

json_t *parameters_to_json(const struct parameters *parameters);

/* An array of sentences about what looks like a mistake in the problem, though it can be solved. */
json_t *warnings_to_json(const struct problem *problem);

/* Appends compact JSON with clean decimals. False without memory. */
bool answer_dump(const json_t *value, struct buffer *out);

#endif
