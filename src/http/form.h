/* A file that was sent as multipart/form-data, as `curl -F` and HTML forms do. */
#ifndef QVRP_HTTP_FORM_H
#define QVRP_HTTP_FORM_H

#include <microhttpd.h>

#include "formats/text/text.h"

/* Both the Content-Type, which may be NULL, and the content must say so. */
bool form_is(const char *content_type, struct span body);

/* Gives the form's only part, whatever its name. The caller frees `file` whatever the result. */
bool form_read(struct MHD_Connection *handle, struct span body, struct buffer *file,
               struct faults *faults);

#endif
