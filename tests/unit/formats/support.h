/* Helpers for the readers' tests. In their texts ' stands for ", to spare the backslashes. */
#ifndef QVRP_TESTS_FORMATS_SUPPORT_H
#define QVRP_TESTS_FORMATS_SUPPORT_H

#include "formats/request.h"
#include "unit.h"

/* A copy, for the caller to free, with the quotes put right and the first `from` changed. */
char *edited(const char *text, const char *from, const char *to);

/* Reads from a copy with no NUL after it, so that a sanitizer sees any step past the end. */
bool read_bytes(const char *bytes, size_t size, const struct read_options *options,
                struct request *request, struct faults *faults);

struct request accepted(const char *text, const char *from, const char *to);
struct faults refused(const char *text, const char *from, const char *to);

/* The request as JSON, for the caller to free. Frees the request. */
char *written(struct request request);

/* Frees both. */
void assert_same_request(struct request a, struct request b);

void assert_contains(const char *text, const char *part);

/* The request's JSON has `part`, and is the same when read and written again. Frees it. */
void assert_comes_back(struct request request, const char *part);

#endif
