/* JSON read in place, as spans of its text.
 *
 * A Jansson tree will not do for a request: it takes up to 80 times the size of the text, and it
 * rounds numbers to doubles, where amounts and metadata must keep every digit. So scan_check proves
 * the grammar without allocating, and the other functions walk text that has passed it. */
#ifndef QVRP_FORMATS_JSON_SYNTAX_H
#define QVRP_FORMATS_JSON_SYNTAX_H

#include "formats/text/text.h"

#define SCAN_DEPTH_MAX 64

/* Whether decoded text is one value by RFC 8259, with no NUL or half a surrogate pair in it. */
bool scan_check(struct span text, struct faults *faults);

/* What stands between the brackets of an array or an object, for scan_next. */
struct span scan_inside(struct span value);

/* Takes the next value off `rest`; in an object, keys and values alternate. False at the end. */
bool scan_next(struct span *rest, struct span *value);

size_t scan_count(struct span array);

/* Whether a string says `word`, which is ASCII. */
bool scan_says(struct span string, const char *word);

/* The value under an ASCII key; none if it is not there. */
struct span scan_member(struct span object, const char *key);

/* Each returns a string for the caller to free, or NULL without memory. */
char *scan_string(struct span string); /* what a string says */
char *scan_compact(struct span value); /* a value's text, less the space between its tokens */

#endif
