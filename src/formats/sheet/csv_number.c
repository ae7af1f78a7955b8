#include "formats/sheet/csv_number.h"

#include <string.h>

#define MINUS_SIGN "\xE2\x88\x92"

static const char *find_mark(struct span cell, int *count)
{
    const char *mark = NULL;
    *count = 0;
    for (const char *at = cell.begin; at < cell.end; at++)
        if (*at == '.' || *at == ',') {
            mark = at;
            ++*count;
        }
    return mark;
}

static bool could_group(struct span cell, const char *mark)
{
    const char *first = mark;
    while (first > cell.begin && text_is_digit(first[-1]))
        first--;
    return cell.end - mark == 4 && text_is_digit(mark[2]) && mark > first && mark - first <= 3 &&
           *first != '0';
}

void decimal_marks_learn(struct decimal_marks *marks, struct span cell, bool is_small)
{
    int count;
    const char *mark = find_mark(cell, &count);
    if (count == 1 && (is_small || !could_group(cell, mark)))
        *(*mark == '.' ? &marks->point : &marks->comma) = true;
}

const char *decimal_marks_apply(struct decimal_marks marks, char separator, struct span cell,
                                bool is_small, char plain[CSV_NUMBER_SIZE])
{
    int count;
    const char *mark = find_mark(cell, &count);
    if (span_size(cell) >= CSV_NUMBER_SIZE)
        return "must be a number";
    if (count > 1)
        return "must be a number without thousands separators";
    /* Where semicolons separate, a spreadsheet groups with points. */
    bool settled = mark && *mark == ',' ? marks.comma && !marks.point
                                        : !marks.comma && (marks.point || separator != ';');
    if (mark && !is_small && !settled && could_group(cell, mark))
        return "could be a decimal or have a thousands separator; save it without one, or with a "
               "fourth decimal";
    if (span_size(cell) > strlen(MINUS_SIGN) &&
        memcmp(cell.begin, MINUS_SIGN, strlen(MINUS_SIGN)) == 0) {
        cell.begin += strlen(MINUS_SIGN);
        *plain++ = '-';
    }
    for (; cell.begin < cell.end; cell.begin++)
        *plain++ = (char)(*cell.begin == ',' ? '.' : *cell.begin);
    *plain = '\0';
    return NULL;
}
