/* Decimal numbers in and out, for every format. */
#ifndef QVRP_FORMATS_TEXT_NUMBER_H
#define QVRP_FORMATS_TEXT_NUMBER_H

#include <stdint.h>

#include "formats/text/text.h"

/* Each reads the whole span. It returns NULL, or else the end of a sentence that says what is
 * wrong, such as "must be a number", and leaves the result alone. */
const char *number_read(struct span text, double *value);  /* finite, correctly rounded */
const char *number_read_int(struct span text, int *value); /* 3.0 is whole too */
const char *number_read_amount(struct span text, int64_t *millionths);

/* Each appends a finite number. */
void number_write(struct buffer *out, double value);         /* short, and reads back exactly */
void number_write_rounded(struct buffer *out, double value); /* 15 digits: sums lose their noise */
void number_write_amount(struct buffer *out, int64_t millionths);

#endif
