/* Text as every reader sees it: valid UTF-8 without NUL, whose lines end in LF or CRLF. */
#ifndef QVRP_FORMATS_TEXT_TEXT_H
#define QVRP_FORMATS_TEXT_TEXT_H

#include <stddef.h>

#include "base/buffer.h"
#include "base/faults.h"

/* Part of a text that lives elsewhere, with no NUL at its end. `begin` is NULL for none. */
struct span {
    const char *begin;
    const char *end;
};

/* The arguments of "%.*s" that quote the start of a span in a message. */
#define SPAN_QUOTED(span) span_quoted_size(span), (span).begin

static inline size_t span_size(struct span span)
{
    return (size_t)(span.end - span.begin);
}

static inline bool text_is_space(char c)
{
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

static inline bool text_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

struct span span_of(const char *string);
struct span span_trim(struct span span);
bool span_is(struct span span, const char *string);
bool span_is_any_case(struct span span, const char *string);
int span_quoted_size(struct span span);

/* Takes what comes before the next separator, and the separator, off `rest`. */
struct span span_cut(struct span *rest, char separator);

/* Takes the next word off `rest`; it is empty if there is none. */
struct span span_word(struct span *rest);

/* The line, from 1, on which `at` stands in the text that starts at `begin`. */
int text_line(const char *begin, const char *at);

bool text_is_utf8(struct span text);

/* Decodes a body. `text` points into the body if that is clean, and else into `storage`, which
 * the caller frees whatever the result. */
bool text_decode(struct span body, struct span *text, struct buffer *storage,
                 struct faults *faults);

#endif
