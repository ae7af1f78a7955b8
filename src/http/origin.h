/* Origins and hosts, as headers and flags spell them. They point into the text that was read. */
#ifndef QVRP_HTTP_ORIGIN_H
#define QVRP_HTTP_ORIGIN_H

#include "formats/text/text.h"

/* host[:port] */
struct authority {
    struct span host; /* IPv6 with its brackets */
    int port;         /* 0 if none is given */
};

/* scheme://host[:port] */
struct origin {
    struct span scheme;
    struct authority authority; /* without the port, if that is the scheme's usual one */
};

/* Each is false if the text is anything else. */
bool authority_read(struct span text, struct authority *authority);
bool origin_read(const char *text, struct origin *origin);

/* An IP address or localhost: nobody else can make it lead here. */
bool authority_needs_no_dns(const struct authority *authority);

/* The same host, and the same port unless `pattern` has none. */
bool authority_covers(const struct authority *pattern, const struct authority *authority);

bool origin_equals(const struct origin *a, const struct origin *b);
bool origin_is_at(const struct origin *origin, const struct authority *authority);

#endif
