/* Compressed bodies. */
#ifndef QVRP_HTTP_GZIP_H
#define QVRP_HTTP_GZIP_H

#include "formats/text/text.h"

/* Whether the bytes begin as a gzip file does, and no text can. */
bool gzip_is(struct span bytes);

/* Unpacks gzip, or zlib's format, which HTTP calls deflate. It stops, with no fault, once `out` has
 * more than `most` bytes. The caller frees `out` whatever the result. */
bool gzip_read(struct span packed, size_t most, struct buffer *out, struct faults *faults);

#endif
