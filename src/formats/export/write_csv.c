/* A driver's sheet. The byte-order mark makes spreadsheets read it as UTF-8. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/export/writers.h"
#include "formats/json/syntax.h"
#include "formats/text/number.h"
#include "model/drive.h"
#include "model/times.h"

/* A spreadsheet would run text that opens like a formula, unless an apostrophe comes first. */
static void put_text(struct buffer *out, const char *text)
{
    char first = text[strspn(text, " \t\r\n")];
    buffer_print(out, "%s", first && strchr("=+-@", first) ? ",\"'" : ",\"");
    for (; *text; text++)
        buffer_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_append(out, "\"", 1);
}

static void put_id(struct buffer *out, const struct id *id)
{
    if (id->is_integer)
        buffer_print(out, ",%s", id->text);
    else
        put_text(out, id->text);
}

static void put_number(struct buffer *out, double number)
{
    buffer_append(out, ",", 1);
    if (!isnan(number))
        number_write_rounded(out, number);
}

static void put_time(struct buffer *out, const struct problem *problem, double time)
{
    if (isnan(time) || problem->time_form == TIME_NUMBER)
        put_number(out, round(100 * time) / 100);
    else
        buffer_print(out, ",%s", time_in_words(problem, time).text);
}

static void put_amounts(struct buffer *out, const struct problem *problem, const int64_t *amounts)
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

/* An object as "address: 1 High St; door: B". */
static void put_metadata(struct buffer *out, const char *json)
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
    put_text(out, words.data ? words.data : "");
    out->failed |= words.failed;
    buffer_free(&words);
}

struct sheet_row {
    const char *type;
    const struct place *place;
    const struct stop *stop;            /* NULL at a depot */
    double arrival, waiting, departure; /* NAN for none */
    const int64_t *load;
    const char *note;
};

/* After its route, vehicle and position. */
static void put_row(struct buffer *out, const struct problem *problem, struct sheet_row row)
{
    const struct location *at = &row.place->location;
    buffer_print(out, ",%s", row.type);
    put_id(out, &row.place->id);
    put_number(out, !at->known ? NAN : problem->geographic ? at->y : at->x);
    put_number(out, !at->known ? NAN : problem->geographic ? at->x : at->y);
    put_time(out, problem, row.arrival);
    put_number(out, round(100 * row.waiting) / 100);
    put_time(out, problem, row.departure);
    put_amounts(out, problem, row.stop ? row.stop->demand : NULL);
    put_amounts(out, problem, row.stop ? row.stop->pickup : NULL);
    put_amounts(out, problem, row.load);
    put_metadata(out, row.stop ? row.stop->metadata : NULL);
    put_text(out, row.note ? row.note : "");
    buffer_print(out, "\r\n");
}

static struct sheet_row row_at(const struct problem *problem, const struct solution_route *route,
                               int at)
{
    const struct place *place = drive_place(problem, route, at);
    if (at < 0)
        return (struct sheet_row){"start",          place,       NULL, NAN, NAN,
                                  route->departure, route->load, NULL};
    if (at == route->length)
        return (struct sheet_row){"end", place, NULL, route->arrival, NAN, NAN, NULL, NULL};
    const struct solution_visit *visit = &route->visits[at];
    return (struct sheet_row){"stop",
                              place,
                              &problem->stops[visit->stop],
                              visit->arrival,
                              visit->waiting,
                              visit->departure,
                              visit->load,
                              NULL};
}

bool write_csv(const struct problem *problem, const struct solution *solution, struct buffer *out,
               struct faults *faults)
{
    static const char *const amounts[] = {"demand", "pickup", "load"};
    buffer_print(out,
                 "\xEF\xBB\xBF"
                 "route,vehicle,position,type,id,%s,arrival,waiting,departure",
                 problem->geographic ? "lat,lon" : "x,y");
    for (int i = 0; i < 3 * problem->dimensions; i++)
        buffer_print(out, problem->dimensions > 1 ? ",%s_%d" : ",%s%.0d",
                     amounts[i / problem->dimensions],
                     problem->dimensions > 1 ? i % problem->dimensions + 1 : 0);
    buffer_print(out, ",metadata,note\r\n");
    for (int r = 0; r < solution->route_count; r++) {
        const struct solution_route *route = &solution->routes[r];
        for (int at = -1; at <= route->length && drive_place(problem, route, at); at++) {
            buffer_print(out, "%d", r + 1);
            put_id(out, &problem->vehicles[route->vehicle].id);
            buffer_print(out, ",%d", at + 1);
            put_row(out, problem, row_at(problem, route, at));
        }
    }
    for (int i = 0; i < solution->unassigned_count; i++) {
        const struct stop *stop = &problem->stops[solution->unassigned[i].stop];
        buffer_print(out, ",,");
        put_row(out, problem,
                (struct sheet_row){"unassigned", &stop->place, stop, NAN, NAN, NAN, NULL,
                                   solution->unassigned[i].detail});
    }
    return !out->failed || faults_no_memory(faults);
}
