/* Spans, and the one place that knows about encodings. A byte-order mark decides; without one, a
 * zero byte in the first character means UTF-16, and other text that has no UTF-8 character at all
 * is Windows-1252 if it looks Western. */
#include "formats/text/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

#define QUOTED_MAX 40
#define DOS_END_OF_FILE '\x1A'

struct span span_of(const char *string)
{
    return (struct span){string, string + strlen(string)};
}

struct span span_trim(struct span span)
{
    while (span.begin < span.end && text_is_space(*span.begin))
        span.begin++;
    while (span.begin < span.end && text_is_space(span.end[-1]))
        span.end--;
    return span;
}

bool span_is(struct span span, const char *string)
{
    return span_size(span) == strlen(string) && memcmp(span.begin, string, span_size(span)) == 0;
}

bool span_is_any_case(struct span span, const char *string)
{
    return span_size(span) == strlen(string) &&
           strncasecmp(span.begin, string, span_size(span)) == 0;
}

int span_quoted_size(struct span span)
{
    if (span_size(span) <= QUOTED_MAX)
        return (int)span_size(span);
    int size = QUOTED_MAX;
    while (size > 0 && (span.begin[size] & 0xC0) == 0x80)
        size--;
    return size;
}

struct span span_cut(struct span *rest, char separator)
{
    const char *found = memchr(rest->begin, separator, span_size(*rest));
    struct span part = {rest->begin, found ? found : rest->end};
    rest->begin = found ? found + 1 : rest->end;
    return part;
}

struct span span_word(struct span *rest)
{
    const char *at = rest->begin;
    while (at < rest->end && text_is_space(*at))
        at++;
    const char *begin = at;
    while (at < rest->end && !text_is_space(*at))
        at++;
    rest->begin = at;
    return (struct span){begin, at};
}

int text_line(const char *begin, const char *at)
{
    int line = 1;
    for (; begin < at && line < INT32_MAX; begin++)
        line += *begin == '\n' || (*begin == '\r' && (begin + 1 == at || begin[1] != '\n'));
    return line;
}

/* The size of the multibyte character at the start of `text`, or 0 if it is not valid UTF-8. */
static int utf8_width(struct span text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)*text.begin;
    int width = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 0;
    if (width == 0 || span_size(text) < (size_t)width)
        return 0;
    uint32_t code = lead & (0x7FU >> width);
    for (int i = 1; i < width; i++) {
        if ((text.begin[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text.begin[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least[width] || code > 0x10FFFF || surrogate ? 0 : width;
}

/* The first byte that is not UTF-8, or NULL; and whether any multibyte character is. */
static const char *find_stray_byte(struct span text, bool *has_utf8)
{
    const char *stray = NULL;
    while (text.begin < text.end) {
        uint64_t eight = UINT64_MAX;
        if (span_size(text) >= sizeof eight)
            memcpy(&eight, text.begin, sizeof eight);
        int width = (eight & 0x8080808080808080ULL) == 0 ? 8
                    : (*text.begin & 0x80) == 0          ? 1
                                                         : utf8_width(text);
        *has_utf8 |= width >= 2 && width <= 4;
        if (width == 0 && !stray)
            stray = text.begin;
        text.begin += width ? width : 1;
    }
    return stray;
}

bool text_is_utf8(struct span text)
{
    bool has_utf8 = false;
    return !find_stray_byte(text, &has_utf8);
}

static bool convert(const char *encoding, struct span *text, struct buffer *storage,
                    struct faults *faults)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return errno == ENOMEM
                   ? faults_no_memory(faults)
                   : faults_add(faults, FAULT_UNREADABLE, NULL,
                                "cannot decode %s here; save the text as UTF-8", encoding);
    char *in = (char *)text->begin;
    size_t left = span_size(*text);
    bool valid = true;
    while (valid && left > 0 && buffer_reserve(storage, left / 2 + 16)) {
        char *out = storage->data + storage->size;
        size_t room = storage->capacity - storage->size - 1;
        valid = iconv(converter, &in, &left, &out, &room) != (size_t)-1 || errno == E2BIG;
        storage->size = (size_t)(out - storage->data);
    }
    iconv_close(converter);
    if (!buffer_append(storage, "", 0))
        return faults_no_memory(faults);
    *text = (struct span){storage->data, storage->data + storage->size};
    return valid || faults_add_line(faults, FAULT_UNREADABLE, text_line(text->begin, text->end),
                                    "this is neither UTF-8 nor %s; save it as UTF-8", encoding);
}

static bool take_mark(struct span *text, const char *mark, size_t size)
{
    if (span_size(*text) < size || memcmp(text->begin, mark, size) != 0)
        return false;
    text->begin += size;
    return true;
}

/* Takes off the mark of an encoding wider than a byte, and names it; NULL for any other text. */
static const char *wide_encoding(struct span *text)
{
    if (take_mark(text, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (take_mark(text, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (take_mark(text, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (take_mark(text, "\xFE\xFF", 2))
        return "UTF-16BE";
    if (span_size(*text) < 2 || !text->begin[0] == !text->begin[1])
        return NULL;
    return text->begin[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Western words have an accent here and there; other scripts are all bytes above 127. */
static bool looks_western(struct span text)
{
    int run = 0;
    for (; text.begin < text.end && run < 3; text.begin++)
        run = *text.begin & 0x80 ? run + 1 : 0;
    return run < 3;
}

static bool to_utf8(struct span *text, struct buffer *storage, struct faults *faults)
{
    const char *wide = wide_encoding(text);
    if (wide)
        return convert(wide, text, storage, faults);
    bool has_utf8 = false;
    while (take_mark(text, "\xEF\xBB\xBF", 3))
        has_utf8 = true;
    const char *stray = find_stray_byte(*text, &has_utf8);
    if (!stray)
        return true;
    if (!has_utf8 && looks_western(*text))
        return convert("WINDOWS-1252", text, storage, faults);
    return faults_add_line(
        faults, FAULT_UNREADABLE, text_line(text->begin, stray),
        "byte 0x%02X is not UTF-8, and the encoding is unclear; save it as UTF-8",
        (unsigned char)*stray);
}

/* A CR before an LF is only white space to a reader, so just a CR on its own needs a copy. */
static bool mend_line_ends(struct span *text, struct buffer *storage)
{
    const char *at = text->begin;
    while ((at = memchr(at, '\r', (size_t)(text->end - at)))) {
        size_t offset = (size_t)(at - text->begin);
        while (at < text->end && *at == '\r')
            at++;
        if (at < text->end && *at == '\n')
            continue;
        size_t count = (size_t)(at - text->begin) - offset;
        if (!storage->data && !buffer_append(storage, text->begin, span_size(*text)))
            return false;
        *text = (struct span){storage->data, storage->data + storage->size};
        memset(storage->data + offset, '\n', count);
        at = text->begin + offset + count;
    }
    return true;
}

bool text_decode(struct span body, struct span *text, struct buffer *storage, struct faults *faults)
{
    *text = body;
    if (!to_utf8(text, storage, faults))
        return false;
    const char *zero = memchr(text->begin, '\0', span_size(*text));
    if (zero)
        return faults_add_line(faults, FAULT_UNREADABLE, text_line(text->begin, zero),
                               "found a NUL byte; expected text, neither binary nor compressed");
    if (!mend_line_ends(text, storage))
        return faults_no_memory(faults);
    if (text->begin < text->end && text->end[-1] == DOS_END_OF_FILE)
        text->end--;
    return true;
}
