#include "base/faults.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Truncation can split a character, and JSON writers refuse the half that is left. */
static void drop_split_character(char *text)
{
    size_t end = strlen(text);
    size_t lead = end;
    while (lead > 0 && ((unsigned char)text[lead - 1] & 0xC0) == 0x80)
        lead--;
    if (lead == 0 || (unsigned char)text[lead - 1] < 0xC0)
        return;
    unsigned char first = (unsigned char)text[--lead];
    size_t width = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
    if (end - lead < width)
        text[lead] = '\0';
}

static void record(struct faults *faults, enum fault_kind kind, const char *pointer, int line,
                   const char *format, va_list arguments)
{
    if (kind > faults->kind)
        faults->kind = kind;
    if (faults->count == FAULTS_MAX) {
        faults->omitted++;
        return;
    }
    struct fault *fault = &faults->list[faults->count++];
    fault->line = line;
    snprintf(fault->pointer, sizeof fault->pointer, "%s", pointer ? pointer : "");
    vsnprintf(fault->detail, sizeof fault->detail, format, arguments);
    drop_split_character(fault->pointer);
    drop_split_character(fault->detail);
}

bool faults_add(struct faults *faults, enum fault_kind kind, const char *pointer,
                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(faults, kind, pointer, 0, format, arguments);
    va_end(arguments);
    return false;
}

bool faults_add_line(struct faults *faults, enum fault_kind kind, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(faults, kind, NULL, line, format, arguments);
    va_end(arguments);
    return false;
}

bool faults_no_memory(struct faults *faults)
{
    return faults_add(faults, FAULT_NO_MEMORY, NULL, "out of memory");
}
