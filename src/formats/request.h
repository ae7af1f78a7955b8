/* Reading a job from a body in any of our formats, and writing it back as JSON. */
#ifndef QVRP_FORMATS_REQUEST_H
#define QVRP_FORMATS_REQUEST_H

#include <stddef.h>

#include "base/buffer.h"
#include "model/parameters.h"
#include "model/problem.h"

struct request {
    struct problem *problem;
    struct parameters parameters;
    char *callback_url; /* or NULL */
    char *start_from;   /* a job's id, for the caller to turn into routes; or NULL */
};

/* A setting from outside the body: a query argument, or a flag with its dashes as underscores. */
struct setting {
    const char *name;
    const char *value;
};

struct read_options {
    /* Any of the parameters, and for a text file `rounding`, `vehicles` and `capacity`. They
     * override the body. One that is unknown, repeated or has no meaning here is a fault. */
    const struct setting *settings;
    int setting_count;
    int max_stops;       /* 0 for no limit, on them or on repeated text */
    bool for_evaluation; /* a stop in `routes` that is unknown is then a fault, not a warning */
};

/* Tells the format from the content, reads it and validates the problem. On success the caller
 * frees the request; on failure there is nothing to free. `options` may be NULL. Thread-safe. */
bool request_read(const char *body, size_t size, const struct read_options *options,
                  struct request *request, struct faults *faults);
void request_free(struct request *request);

/* Sets the problem's routes from an answer: a job or its solution in JSON, or a .sol file. Unless
 * `strict`, stops and vehicles that the problem does not have are dropped, with a warning. If the
 * problem has `now`, what had begun by then is locked, with its times. */
bool request_take_plan(struct request *request, const char *body, size_t size, bool strict,
                       struct faults *faults);

/* The parameters within their JSON object. */
bool request_read_parameters(const char *json, struct parameters *parameters,
                             struct faults *faults);

/* Appends JSON from which request_read gives exactly this request again. False without memory. */
bool request_write(const struct request *request, struct buffer *out);

#endif
