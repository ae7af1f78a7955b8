#include "formats/sheet/csv.h"

#include <stdlib.h>
#include <string.h>

static size_t blank_at(const char *at, size_t room)
{
    if (room >= 2 && memcmp(at, "\xC2\xA0", 2) == 0)
        return 2;
    return room >= 1 && text_is_space(*at);
}

/* As span_trim, and no-break spaces too. */
static struct span trimmed(struct span span)
{
    for (size_t size; (size = blank_at(span.begin, span_size(span)));)
        span.begin += size;
    while (span_size(span) > 0 && (text_is_space(span.end[-1]) ||
                                   (span_size(span) >= 2 && blank_at(span.end - 2, 2) == 2)))
        span.end -= text_is_space(span.end[-1]) ? 1 : 2;
    return span;
}

static struct span take_plain(struct csv_row *row)
{
    struct span cell = {row->rest.begin, row->rest.begin};
    while (cell.end < row->rest.end && *cell.end != row->separator && *cell.end != '\n')
        cell.end++;
    row->rest.begin = cell.end;
    return trimmed(cell);
}

static struct span take_quoted(struct csv_row *row)
{
    const char *end = row->rest.end;
    struct span cell = {row->rest.begin + 1, row->rest.begin + 1};
    for (; cell.end < end && (*cell.end != '"' || (cell.end + 1 < end && cell.end[1] == '"'));
         cell.end++) {
        row->next_line += *cell.end == '\n';
        cell.end += *cell.end == '"';
    }
    row->rest.begin = cell.end + (cell.end < end);
    if (cell.end == end)
        row->wrong = "a quote is never closed";
    else if (span_size(take_plain(row)) > 0)
        row->wrong = "text follows a closing quote; within quotes, write a quote twice";
    return trimmed(cell);
}

static void take_row(struct csv_row *row)
{
    row->line = ++row->next_line;
    for (int column = 0;; column++) {
        while (span_size(row->rest) > 0 && *row->rest.begin == ' ')
            row->rest.begin++;
        bool quoted = span_size(row->rest) > 0 && *row->rest.begin == '"';
        struct span cell = quoted ? take_quoted(row) : take_plain(row);
        if (column < CSV_MAX_COLUMNS) {
            row->cells[column] = cell;
            row->quoted[column] = quoted;
            row->count = span_size(cell) > 0 ? column + 1 : row->count;
        } else if (span_size(cell) > 0) {
            row->wrong = "a row may have at most 256 cells";
        }
        if (span_size(row->rest) == 0 || *row->rest.begin++ == '\n')
            return;
    }
}

bool csv_next(struct csv_row *row)
{
    row->count = 0;
    row->wrong = NULL;
    while (row->count == 0 && !row->wrong && span_size(row->rest) > 0)
        take_row(row);
    return row->count > 0 || row->wrong;
}

char *csv_text(const struct csv_row *row, int column)
{
    struct span cell = row->cells[column];
    char *text = malloc(span_size(cell) + 1);
    if (!text)
        return NULL;
    char *to = text;
    for (const char *at = cell.begin; at < cell.end; at += 1 + (row->quoted[column] && *at == '"'))
        if (*at != '\r')
            *to++ = *at;
    *to = '\0';
    return text;
}
