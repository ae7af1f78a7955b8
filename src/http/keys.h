/* API keys, and whose they are. Read-only once they are read. */
#ifndef QVRP_HTTP_KEYS_H
#define QVRP_HTTP_KEYS_H

#include "base/faults.h"
#include "formats/text/text.h"

#define KEYS_NAME_MAX 64

struct keys;

/* Reads lines of `name key`. NULL after a fault, which gives the line and never a key. */
struct keys *keys_read(struct span file, struct faults *faults);
void keys_free(struct keys *keys);

bool keys_have_client(const struct keys *keys, const char *name);

/* The name behind an Authorization header, which may be NULL; NULL if there is none. */
const char *keys_client(const struct keys *keys, const char *authorization);

#endif
