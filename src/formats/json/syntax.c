/* The first half checks the grammar and minds the end of the text at every step. The second half
 * walks checked text, where every string and bracket is known to close. */
#include "formats/json/syntax.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const char escape_letters[] = "\"\\/bfnrt";
static const char escape_meanings[] = "\"\\/\b\f\n\r\t";

/* Each check_ function moves `text->begin` past what it checks and returns NULL, or stops at the
 * mistake and says what it is. */
static const char *check_value(struct span *text, int depth);

static inline char peek(const struct span *text)
{
    return text->begin < text->end ? *text->begin : '\0';
}

static inline bool take(struct span *text, char c)
{
    if (peek(text) != c)
        return false;
    text->begin++;
    return true;
}

static inline void skip_space(struct span *text)
{
    while (text_is_space(peek(text)))
        text->begin++;
}

static inline bool take_digits(struct span *text)
{
    const char *start = text->begin;
    const char *at = start;
    while (at < text->end && text_is_digit(*at))
        at++;
    text->begin = at;
    return at > start;
}

static bool take_word(struct span *text, const char *word)
{
    size_t size = strlen(word);
    if (span_size(*text) < size || memcmp(text->begin, word, size) != 0)
        return false;
    text->begin += size;
    return true;
}

static bool take_hex(struct span *text, uint32_t *unit)
{
    *unit = 0;
    for (int i = 0; i < 4; i++, text->begin++) {
        int c = tolower((unsigned char)peek(text));
        if (!isxdigit(c))
            return false;
        *unit = *unit * 16 + (uint32_t)(c <= '9' ? c - '0' : c - 'a' + 10);
    }
    return true;
}

/* What follows a backslash; `code` is the character that it means. */
static const char *check_escape(struct span *text, uint32_t *code)
{
    const char *letter = memchr(escape_letters, peek(text), sizeof escape_letters - 1);
    if (letter) {
        text->begin++;
        *code = (uint32_t)escape_meanings[letter - escape_letters];
        return NULL;
    }
    if (!take(text, 'u') || !take_hex(text, code))
        return "unknown escape; write a backslash as \\\\";
    if (*code == 0)
        return "a string may not hold NUL (\\u0000)";
    if (*code < 0xD800 || *code > 0xDFFF)
        return NULL;
    uint32_t low;
    if (*code > 0xDBFF || !take_word(text, "\\u") || !take_hex(text, &low) || low >> 10 != 0x37)
        return "half of a surrogate pair";
    *code = 0x10000 + ((*code & 0x3FF) << 10) + (low & 0x3FF);
    return NULL;
}

/* What follows an opening quote. */
static const char *check_string(struct span *text)
{
    const char *wrong = NULL;
    while (!wrong && !take(text, '"')) {
        uint32_t code;
        if ((unsigned char)peek(text) < ' ')
            return "a string is not closed, or holds a control character that needs an escape";
        if (*text->begin++ == '\\')
            wrong = check_escape(text, &code);
    }
    return wrong;
}

static const char *check_number(struct span *text)
{
    take(text, '-');
    bool valid = take(text, '0') || take_digits(text);
    if (valid && take(text, '.'))
        valid = take_digits(text);
    if (valid && (take(text, 'e') || take(text, 'E'))) {
        if (!take(text, '+'))
            take(text, '-');
        valid = take_digits(text);
    }
    return valid && !text_is_digit(peek(text)) ? NULL : "malformed number";
}

static const char *check_key(struct span *text)
{
    skip_space(text);
    if (!take(text, '"'))
        return "expected a key in double quotes";
    const char *wrong = check_string(text);
    if (wrong)
        return wrong;
    skip_space(text);
    return take(text, ':') ? NULL : "expected ':'";
}

/* What follows an opening bracket. */
static const char *check_members(struct span *text, char close, int depth)
{
    if (depth > SCAN_DEPTH_MAX)
        return "nested more than 64 levels deep";
    skip_space(text);
    if (take(text, close))
        return NULL;
    do {
        const char *wrong = close == '}' ? check_key(text) : NULL;
        if (!wrong)
            wrong = check_value(text, depth);
        if (wrong)
            return wrong;
    } while (take(text, ','));
    if (take(text, close))
        return NULL;
    return close == '}' ? "expected ',' or '}'" : "expected ',' or ']'";
}

static const char *check_value(struct span *text, int depth)
{
    const char *wrong = NULL;
    skip_space(text);
    if (text_is_digit(peek(text)) || peek(text) == '-')
        wrong = check_number(text);
    else if (take(text, '"'))
        wrong = check_string(text);
    else if (take(text, '['))
        wrong = check_members(text, ']', depth + 1);
    else if (take(text, '{'))
        wrong = check_members(text, '}', depth + 1);
    else if (!take_word(text, "null") && !take_word(text, "true") && !take_word(text, "false"))
        wrong = "expected a value";
    if (!wrong)
        skip_space(text);
    return wrong;
}

bool scan_check(struct span text, struct faults *faults)
{
    struct span rest = text;
    const char *wrong = check_value(&rest, 0);
    if (!wrong && rest.begin == rest.end)
        return true;
    if (!wrong)
        wrong = "expected nothing more";
    int line = text_line(text.begin, rest.begin);
    if (rest.begin == rest.end)
        return faults_add_line(faults, FAULT_UNREADABLE, line, "the JSON ends early: %s", wrong);
    size_t column = 1;
    for (const char *at = rest.begin; at > text.begin && at[-1] != '\n'; at--)
        column += (at[-1] & 0xC0) != 0x80;
    struct span near = span_trim(span_cut(&rest, '\n'));
    return faults_add_line(faults, FAULT_UNREADABLE, line, "invalid JSON at column %zu: %s%s%.*s",
                           column, wrong, span_size(near) ? ", before: " : "", SPAN_QUOTED(near));
}

static const char *end_of_string(const char *at)
{
    for (at++; *at != '"'; at++)
        at += *at == '\\';
    return at + 1;
}

static const char *end_of_brackets(const char *at)
{
    int depth = 0;
    do {
        at = strpbrk(at, "\"[]{}");
        if (*at == '"') {
            at = end_of_string(at);
        } else {
            depth += *at == '[' || *at == '{' ? 1 : -1;
            at++;
        }
    } while (depth > 0);
    return at;
}

struct span scan_inside(struct span value)
{
    return (struct span){value.begin + 1, value.end - 1};
}

bool scan_next(struct span *rest, struct span *value)
{
    const char *at = rest->begin;
    while (at < rest->end && (*at == ',' || *at == ':' || *at <= ' '))
        at++;
    if (at == rest->end)
        return false;
    value->begin = at;
    if (*at == '"')
        at = end_of_string(at);
    else if (*at == '[' || *at == '{')
        at = end_of_brackets(at);
    else
        while (at < rest->end && *at != ',' && *at > ' ')
            at++;
    value->end = rest->begin = at;
    return true;
}

size_t scan_count(struct span array)
{
    size_t count = 0;
    for (struct span rest = scan_inside(array), item; scan_next(&rest, &item);)
        count++;
    return count;
}

bool scan_says(struct span string, const char *word)
{
    struct span rest = scan_inside(string);
    for (; rest.begin < rest.end && *word; word++) {
        uint32_t code = (unsigned char)*rest.begin++;
        if (code == '\\')
            check_escape(&rest, &code);
        if (code != (unsigned char)*word)
            return false;
    }
    return rest.begin == rest.end && !*word;
}

struct span scan_member(struct span object, const char *key)
{
    struct span rest = *object.begin == '{' ? scan_inside(object) : (struct span){0};
    for (struct span name, value; scan_next(&rest, &name) && scan_next(&rest, &value);)
        if (scan_says(name, key))
            return value;
    return (struct span){0};
}

static char *put_utf8(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[more] | code >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

char *scan_string(struct span string)
{
    struct span rest = scan_inside(string);
    char *result = malloc(span_size(rest) + 1); /* no escape is shorter than its character */
    if (!result)
        return NULL;
    char *out = result;
    while (rest.begin < rest.end) {
        uint32_t code;
        if (!take(&rest, '\\'))
            *out++ = *rest.begin++;
        else if (!check_escape(&rest, &code))
            out = put_utf8(out, code);
    }
    *out = '\0';
    return result;
}

char *scan_compact(struct span value)
{
    char *result = malloc(span_size(value) + 1);
    if (!result)
        return NULL;
    char *out = result;
    for (const char *at = value.begin, *next; at < value.end; at = next) {
        next = *at == '"' ? end_of_string(at) : at + 1;
        if (!text_is_space(*at))
            out = mempcpy(out, at, (size_t)(next - at));
    }
    *out = '\0';
    return result;
}
