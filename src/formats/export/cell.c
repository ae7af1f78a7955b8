#include "formats/export/cell.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/json/syntax.h"
#include "formats/text/number.h"
#include "model/times.h"

/* A spreadsheet would run text that opens like a formula, unless an apostrophe comes first. */
void cell_text(struct buffer *out, const char *text)
{
    char first = text[strspn(text, " \t\r\n")];
    buffer_print(out, "%s", first && strchr("=+-@", first) ? ",\"'" : ",\"");
    for (; *text; text++)
        buffer_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_append(out, "\"", 1);
}

void cell_id(struct buffer *out, const struct id *id)
{
    if (id->is_integer)
        buffer_print(out, ",%s", id->text);
    else
        cell_text(out, id->text);
}

void cell_number(struct buffer *out, double number)
{
    buffer_append(out, ",", 1);
    if (!isnan(number))
        number_write_rounded(out, number);
}

void cell_duration(struct buffer *out, double duration)
{
    cell_number(out, round(100 * duration) / 100);
}

void cell_time(struct buffer *out, const struct problem *problem, double time)
{
    if (isnan(time) || problem->time_form == TIME_NUMBER)
        cell_duration(out, time);
    else
        buffer_print(out, ",%s", time_in_words(problem, time).text);
}

void cell_amounts(struct buffer *out, const struct problem *problem, const int64_t *amounts)
{
    for (int d = 0; d < problem->dimensions; d++) {
        buffer_append(out, ",", 1);
        if (amounts)
            number_write_amount(out, amounts[d]);
    }
}

static void append_value(struct buffer *words, struct span value)
{
    char *text = *value.begin == '"' ? scan_string(value) : scan_compact(value);
    words->failed |= !text;
    buffer_print(words, "%s", text ? text : "");
    free(text);
}

void cell_metadata(struct buffer *out, const char *json)
{
    struct buffer words = {0};
    struct span rest = json && *json == '{' ? scan_inside(span_of(json)) : span_of("");
    for (struct span key, value;
         span_size(rest) > 0 && scan_next(&rest, &key) && scan_next(&rest, &value);) {
        buffer_print(&words, "%s", words.size ? "; " : "");
        append_value(&words, key);
        buffer_print(&words, ": ");
        append_value(&words, value);
    }
    if (json && *json != '{')
        append_value(&words, span_of(json));
    cell_text(out, words.data ? words.data : "");
    out->failed |= words.failed;
    buffer_free(&words);
}
