/* A line is built on the stack, so that running out of memory can be logged too. The lock that
 * stdio holds on stderr during one fwrite keeps lines apart. */
#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

#include "base/clock.h"

#define MESSAGE_MAX 1024
#define PREFIX_MAX 64
#define ESCAPE_SIZE 4 /* \xNN */

static size_t write_prefix(char *line, const char *level)
{
    int64_t now = clock_unix_ms();
    time_t seconds = now / 1000;
    struct tm date;
    gmtime_r(&seconds, &date);
    size_t size = strftime(line, PREFIX_MAX, "%Y-%m-%dT%H:%M:%S", &date);
    return size + snprintf(line + size, PREFIX_MAX - size, ".%03dZ %s ", (int)(now % 1000), level);
}

static void log_line(const char *level, const char *format, va_list arguments)
{
    char message[MESSAGE_MAX];
    char line[PREFIX_MAX + ESCAPE_SIZE * MESSAGE_MAX];
    vsnprintf(message, sizeof message, format, arguments);

    size_t size = write_prefix(line, level);
    for (const unsigned char *c = (const unsigned char *)message; *c; c++) {
        /* UTF-8 spells the second set of control characters C2 80 to C2 9F. */
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F)
            size += sprintf(line + size, "\\x%02x", *++c);
        else if (*c < ' ' || *c == 0x7F)
            size += sprintf(line + size, "\\x%02x", *c);
        else
            line[size++] = (char)*c;
    }
    line[size++] = '\n';
    fwrite(line, 1, size, stderr);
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
