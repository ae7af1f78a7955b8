/* Calls to a daemon. Each function reports its failure. */
#ifndef QVRP_CLI_SERVER_H
#define QVRP_CLI_SERVER_H

#include <jansson.h>

#include "base/buffer.h"
#include "cli/arguments.h"

void server_declare(struct arguments *arguments);

/* Appends text to a URL, percent-encoded. */
void server_escape(struct buffer *target, const char *text);

/* Sends a request, with an Idempotency-Key if it has a body, and tries again while the daemon is
 * busy or away. It frees `target`, and the caller frees `reply`. */
enum exit_code server_call(const struct arguments *arguments, const char *method,
                           struct buffer *target, const struct buffer *body, struct buffer *reply);

/* NULL if it is not an object. Metadata may hold integers of any size. */
json_t *server_parse(const struct buffer *reply);

#endif
