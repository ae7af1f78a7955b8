/* One row of a sheet. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/answer.h"
#include "formats/readers.h"
#include "formats/sheet/csv_sheet.h"
#include "formats/text/number.h"

#define EN_DASH "\xE2\x80\x93"

static const char *const yes[] = {"1", "true", "yes", "y", "x", "depot"};
static const char *const no[] = {"", "0", "false", "no", "n"};
static const char *const plain_types[] = {"", "depot", "stop", "customer", "delivery"};

struct span sheet_cell(const struct sheet *sheet, enum csv_field field)
{
    int column = sheet->header.columns[field];
    return column >= 0 && column < sheet->row.count ? sheet->row.cells[column] : span_of("");
}

static bool is_one_of(struct span cell, const char *const *words, int count)
{
    while (count > 0 && !span_is_any_case(cell, words[count - 1]))
        count--;
    return count > 0;
}

bool sheet_row_is_depot(const struct sheet *sheet)
{
    const int *columns = sheet->header.columns;
    if (columns[CSV_DEPOT] >= 0)
        return is_one_of(sheet_cell(sheet, CSV_DEPOT), yes, LENGTH(yes));
    return span_is_any_case(sheet_cell(sheet, CSV_TYPE), "depot") ||
           span_is_any_case(sheet_cell(sheet, CSV_ID), "depot");
}

bool sheet_row_has_own_type(const struct sheet *sheet)
{
    return !is_one_of(sheet_cell(sheet, CSV_TYPE), plain_types, LENGTH(plain_types));
}

bool sheet_keeps(const struct sheet *sheet, int column)
{
    for (int field = 0; field < CSV_FIELD_COUNT; field++)
        if (sheet->header.columns[field] == column)
            return field == CSV_TYPE && sheet->has_own_types;
    return true;
}

static bool accept(const struct sheet *sheet, enum csv_field field, const char *wrong)
{
    return !wrong ||
           faults_add_line(sheet->faults, FAULT_INVALID, sheet->row.line, "%.*s %s; found \"%.*s\"",
                           SPAN_QUOTED(sheet->header.row.cells[sheet->header.columns[field]]),
                           wrong, SPAN_QUOTED(sheet_cell(sheet, field)));
}

/* False if the cell is empty or wrong. */
static bool get_number(const struct sheet *sheet, enum csv_field field, char plain[CSV_NUMBER_SIZE])
{
    struct span cell = sheet_cell(sheet, field);
    return span_size(cell) > 0 &&
           accept(sheet, field,
                  decimal_marks_apply(sheet->marks, sheet->row.separator, cell,
                                      field == CSV_LAT || field == CSV_LON, plain));
}

static void read_numbers(const struct sheet *sheet, struct stop *stop)
{
    char text[CSV_NUMBER_SIZE];
    struct location *location = &stop->place.location;
    bool geographic = sheet->header.columns[CSV_LAT] >= 0;
    location->known = true;
    for (int axis = 0; axis < 2; axis++) {
        enum csv_field field = geographic ? CSV_LON - axis : CSV_X + axis;
        if (accept(sheet, field,
                   span_size(sheet_cell(sheet, field)) > 0 ? NULL : "must not be empty") &&
            get_number(sheet, field, text))
            accept(sheet, field, number_read(span_of(text), axis ? &location->y : &location->x));
    }
    if (get_number(sheet, CSV_DEMAND, text))
        accept(sheet, CSV_DEMAND, number_read_amount(span_of(text), stop->demand));
    if (get_number(sheet, CSV_PICKUP, text))
        accept(sheet, CSV_PICKUP, number_read_amount(span_of(text), stop->pickup));
    if (get_number(sheet, CSV_PRIORITY, text))
        accept(sheet, CSV_PRIORITY, number_read_int(span_of(text), &stop->priority));
    if (get_number(sheet, CSV_SERVICE, text))
        accept(sheet, CSV_SERVICE, number_read(span_of(text), &stop->service));
    stop->service *= sheet->header.service_unit;
}

static bool read_time(struct sheet *sheet, enum csv_field field, struct span cell, double *time)
{
    char text[CSV_NUMBER_SIZE];
    if (span_size(cell) == 0)
        return true;
    const char *wrong = decimal_marks_apply(sheet->marks, sheet->row.separator, cell, false, text);
    return accept(sheet, field, wrong ? wrong : time_read(&sheet->times, span_of(text), time));
}

static bool read_range(struct sheet *sheet, struct window *window)
{
    struct span cell = sheet_cell(sheet, CSV_WINDOW);
    const char *long_dash = memmem(cell.begin, span_size(cell), EN_DASH, strlen(EN_DASH));
    const char *dash = long_dash ? long_dash : memchr(cell.begin, '-', span_size(cell));
    if (!dash)
        return accept(sheet, CSV_WINDOW, "must be a range like 08:00-10:00");
    return read_time(sheet, CSV_WINDOW, span_trim((struct span){cell.begin, dash}),
                     &window->earliest) &&
           read_time(sheet, CSV_WINDOW,
                     span_trim((struct span){dash + (long_dash ? strlen(EN_DASH) : 1), cell.end}),
                     &window->latest);
}

static void read_window(struct sheet *sheet, struct stop *stop)
{
    struct window window = {0, INFINITY};
    struct span earliest = sheet_cell(sheet, CSV_EARLIEST);
    struct span latest = sheet_cell(sheet, CSV_LATEST);
    bool has_range = span_size(sheet_cell(sheet, CSV_WINDOW)) > 0;
    bool has_ends = span_size(earliest) + span_size(latest) > 0;
    bool ok = has_range
                  ? accept(sheet, CSV_WINDOW,
                           has_ends ? "must be empty where the window's ends have their own columns"
                                    : NULL) &&
                        read_range(sheet, &window)
                  : has_ends && read_time(sheet, CSV_EARLIEST, earliest, &window.earliest) &&
                        read_time(sheet, CSV_LATEST, latest, &window.latest);
    if (ok && !stop_add_window(stop, window))
        faults_no_memory(sheet->faults);
}

static bool read_metadata(const struct sheet *sheet, struct stop *stop)
{
    const struct csv_row *header = &sheet->header.row;
    json_t *object = json_object();
    bool ok = object != NULL;
    for (int column = 0; ok && column < sheet->row.count; column++) {
        if (span_size(sheet->row.cells[column]) == 0 || !sheet_keeps(sheet, column))
            continue;
        char *heading = csv_text(header, column);
        char *text = csv_text(&sheet->row, column);
        struct buffer key = {0};
        ok = heading && text &&
             (*heading && !json_object_get(object, heading)
                  ? buffer_print(&key, "%s", heading)
                  : buffer_print(&key, "%s#%d", heading, column + 1)) &&
             json_object_set_new(object, key.data, json_string(text)) == 0;
        buffer_free(&key);
        free(heading);
        free(text);
    }
    struct buffer json = {0};
    ok = ok && (json_object_size(object) == 0 || answer_dump(object, &json));
    stop->metadata = json.data;
    json_decref(object);
    return ok;
}

void sheet_read_place(struct sheet *sheet, int number, struct stop *stop)
{
    int id_column = sheet->header.columns[CSV_ID];
    struct span mark = sheet_cell(sheet, CSV_DEPOT);
    accept(sheet, CSV_DEPOT,
           is_one_of(mark, yes, LENGTH(yes)) || is_one_of(mark, no, LENGTH(no))
               ? NULL
               : "must be yes, no or empty");
    read_numbers(sheet, stop);
    read_window(sheet, stop);
    bool named = id_column < 0 ? read_numbered_id(&stop->place.id, number)
                               : id_column >= sheet->row.count ||
                                     (stop->place.id.text = csv_text(&sheet->row, id_column));
    if (!named || !read_metadata(sheet, stop))
        faults_no_memory(sheet->faults);
}
