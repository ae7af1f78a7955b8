#include "cli/report.h"

#include <stdarg.h>
#include <stdio.h>

/* Ids and file names are the user's text, and must not steer the terminal. 0xC2 0x80 to 0x9F are
 * the C1 controls in UTF-8. */
void report_escaped(FILE *out, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at < 0x20 || *at == 0x7F)
            fprintf(out, "\\x%02x", *at);
        else if (*at == 0xC2 && at[1] >= 0x80 && at[1] <= 0x9F)
            fprintf(out, "\\u%04x", *++at);
        else
            fputc(*at, out);
    }
}

enum exit_code report(enum exit_code code, const char *format, ...)
{
    char line[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fputs("qvrp: ", stderr);
    report_escaped(stderr, line);
    fputc('\n', stderr);
    return code;
}

void report_fault(const char *path, const char *label, const struct fault *fault)
{
    char line[16] = "";
    if (fault->line > 0)
        snprintf(line, sizeof line, ":%d", fault->line);
    report(CODE_OK, "%s%s: %s%s%s%s", path, line, label, fault->pointer,
           fault->pointer[0] ? ": " : "", fault->detail);
}

enum exit_code report_code_for(enum fault_kind kind)
{
    if (kind == FAULT_UNREADABLE)
        return CODE_UNREADABLE;
    return kind == FAULT_INVALID || kind == FAULT_TOO_LARGE ? CODE_INVALID : CODE_FAILED;
}
