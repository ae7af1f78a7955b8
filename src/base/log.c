/* A line is built on the stack, so that running out of memory can be logged too. The lock that
 * stdio holds on stderr during one fwrite keeps lines apart. */
#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"

#define MESSAGE_MAX 1024
#define FIELD_MAX 256
#define FIELDS_MAX 8
#define ESCAPE_SIZE 6 /* \u00NN */

static bool as_json;

void log_use_json(void)
{
    as_json = true;
}

/* The length of the UTF-8 character here, or 0 if there is none. */
static int character_size(const unsigned char *c)
{
    int size = *c < 0x80 ? 1 : *c < 0xC2 ? 0 : *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : *c < 0xF5 ? 4 : 0;
    for (int i = 1; i < size; i++)
        if ((c[i] & 0xC0) != 0x80)
            return 0;
    bool out_of_range = (*c == 0xE0 && c[1] < 0xA0) || (*c == 0xED && c[1] > 0x9F) ||
                        (*c == 0xF0 && c[1] < 0x90) || (*c == 0xF4 && c[1] > 0x8F);
    return out_of_range ? 0 : size;
}

/* In a text line, a field's spaces are escaped too, so that its value cannot pass for another. */
static char *put_escaped(char *at, const char *text, size_t most, bool is_field)
{
    const unsigned char *end = (const unsigned char *)text + strnlen(text, most);
    for (const unsigned char *c = (const unsigned char *)text; c < end;) {
        int size = character_size(c);
        /* UTF-8 spells the second set of control characters C2 80 to C2 9F. */
        bool is_control = *c < ' ' || *c == 0x7F || (size == 2 && *c == 0xC2 && c[1] <= 0x9F);
        bool is_syntax = as_json ? *c == '"' || *c == '\\' : is_field && *c == ' ';
        if (size == 0 || is_control || is_syntax)
            at += sprintf(at, as_json ? "\\u%04x" : "\\x%02x", c[size == 2]);
        else
            at = mempcpy(at, c, (size_t)size);
        c += size > 0 ? size : 1;
    }
    return at;
}

static char *put_field(char *at, const struct log_field *field)
{
    const char *quote = as_json && !field->is_number ? "\"" : "";
    at = stpcpy(stpcpy(stpcpy(at, as_json ? ",\"" : " "), field->name), as_json ? "\":" : "=");
    return stpcpy(put_escaped(stpcpy(at, quote), field->value, FIELD_MAX, true), quote);
}

static void write_line(const char *level, const char *message, const struct log_field *fields)
{
    char line[ESCAPE_SIZE * (MESSAGE_MAX + FIELDS_MAX * FIELD_MAX) + 512];
    int64_t now = clock_unix_ms();
    time_t seconds = now / 1000;
    struct tm date;
    char *at = stpcpy(line, as_json ? "{\"time\":\"" : "");
    at += strftime(at, 32, "%Y-%m-%dT%H:%M:%S", gmtime_r(&seconds, &date));
    at += sprintf(at, as_json ? ".%03dZ\",\"level\":\"%s\",\"message\":\"" : ".%03dZ %s ",
                  (int)(now % 1000), level);
    at = stpcpy(put_escaped(at, message, MESSAGE_MAX, false), as_json ? "\"" : "");
    for (int i = 0; fields && i < FIELDS_MAX && fields[i].name; i++)
        if (fields[i].value)
            at = put_field(at, &fields[i]);
    at = stpcpy(at, as_json ? "}\n" : "\n");
    fwrite(line, 1, (size_t)(at - line), stderr);
}

void log_event(const char *message, const struct log_field *fields)
{
    write_line("info", message, fields);
}

static void log_line(const char *level, const char *format, va_list arguments)
{
    char message[MESSAGE_MAX];
    vsnprintf(message, sizeof message, format, arguments);
    write_line(level, message, NULL);
}

#define DEFINE_LEVEL(function, level)                                                              \
    void function(const char *format, ...)                                                         \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        log_line(level, format, arguments);                                                        \
        va_end(arguments);                                                                         \
    }

DEFINE_LEVEL(log_info, "info")
DEFINE_LEVEL(log_warn, "warn")
DEFINE_LEVEL(log_error, "error")
