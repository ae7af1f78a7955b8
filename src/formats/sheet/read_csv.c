/* A sheet of stops. One pass counts the rows and learns the decimal mark; a second reads them. The
 * fleet comes from the settings: one kind of vehicle at each depot. */
#include <stdlib.h>
#include <string.h>

#include "formats/readers.h"
#include "formats/sheet/csv_sheet.h"

static bool check_header(const struct sheet *sheet)
{
    const struct csv_header *header = &sheet->header;
    const struct span *cells = header->row.cells;
    for (int field = 0; field < CSV_FIELD_COUNT; field++)
        if (header->rivals[field] >= 0)
            return faults_add_line(sheet->faults, FAULT_INVALID, header->row.line,
                                   "the columns \"%.*s\" and \"%.*s\" mean the same here; rename "
                                   "the one that is not meant",
                                   SPAN_QUOTED(cells[header->columns[field]]),
                                   SPAN_QUOTED(cells[header->rivals[field]]));
    return header->service_unit > 0 ||
           faults_add_line(sheet->faults, FAULT_INVALID, header->row.line,
                           "the unit of \"%.*s\" must be s, min or h",
                           SPAN_QUOTED(cells[header->columns[CSV_SERVICE]]));
}

static bool survey(struct sheet *sheet, size_t *depots, size_t *stops)
{
    struct csv_row *row = &sheet->row;
    for (*row = sheet->header.row; csv_next(row);) {
        if (row->wrong)
            return faults_add_line(sheet->faults, FAULT_UNREADABLE, row->line, "%s", row->wrong);
        if (row->count > sheet->header.row.count)
            return faults_add_line(sheet->faults, FAULT_INVALID, row->line,
                                   "this row has %d cells, but the header has %d; a value with a "
                                   "'%c' in it needs quotes",
                                   row->count, sheet->header.row.count, row->separator);
        for (int field = CSV_LAT; field <= CSV_SERVICE; field++)
            decimal_marks_learn(&sheet->marks, sheet_cell(sheet, field), field <= CSV_LON);
        ++*(sheet_row_is_depot(sheet) ? depots : stops);
        sheet->has_own_types |= sheet_row_has_own_type(sheet);
    }
    if (*depots > DEPOTS_MAX)
        return faults_add_line(sheet->faults, FAULT_INVALID, sheet->header.row.line,
                               "there are too many depots: %zu, where the limit is %d", *depots,
                               DEPOTS_MAX);
    return *depots > 0 ||
           faults_add_line(
               sheet->faults, FAULT_INVALID, sheet->header.row.line,
               "no row is marked as the depot; write depot in its id, or in a column called type");
}

static void read_depot(struct sheet *sheet, int number, struct problem *problem, int index)
{
    struct stop row = {0};
    struct vehicle *vehicle = &problem->vehicles[index];
    sheet_read_place(sheet, number, &row);
    problem->depots[index] = row.place;
    vehicle->start = vehicle->end = index;
    if (row.window_count > 0)
        vehicle->shift = row.windows[0];
    if (row.demand[0] || row.pickup[0] || row.service != 0 || row.priority)
        faults_add_line(sheet->faults, FAULT_INVALID, sheet->row.line,
                        "a depot's demand, pickup, service and priority must be 0 or empty");
    /* A depot has no metadata of its own, so its vehicles carry it. */
    vehicle->metadata = row.metadata;
    vehicle->id.text =
        strdup(problem->depot_count > 1 && row.place.id.text ? row.place.id.text : "vehicle");
    if (!vehicle->id.text)
        faults_no_memory(sheet->faults);
    free(row.windows);
}

static void apply_settings(const struct sheet *sheet, const struct overrides *overrides,
                           struct problem *problem)
{
    bool has_load = false;
    for (int i = 0; i < problem->stop_count; i++)
        has_load |= problem->stops[i].demand[0] || problem->stops[i].pickup[0];
    if (has_load && !overrides->has_capacity)
        faults_add(sheet->faults, FAULT_INVALID, NULL,
                   "the setting capacity is needed, since stops have demands");
    if (problem->depot_count > 1 && overrides->has_vehicles &&
        overrides->vehicles != COUNT_UNLIMITED)
        faults_add(sheet->faults, FAULT_INVALID, NULL,
                   "the setting vehicles cannot say how many each of several depots has; convert "
                   "the sheet to JSON");
    for (int i = 0; i < problem->vehicle_count; i++) {
        problem->vehicles[i].count =
            overrides->has_vehicles ? overrides->vehicles : COUNT_UNLIMITED;
        problem->vehicles[i].capacity[0] = overrides->capacity;
    }
    problem->geographic = sheet->header.columns[CSV_LAT] >= 0;
    if (!problem->geographic)
        problem->travel.rounding = overrides->rounding;
    else if (overrides->has_rounding)
        faults_add(sheet->faults, FAULT_INVALID, NULL,
                   "the setting rounding has no meaning for lat and lon");
    else
        problem->travel = (struct travel){
            .type = TRAVEL_HAVERSINE, .speed = DEFAULT_SPEED_KMH, .detour_factor = 1};
}

static double kept_heading_bytes(const struct sheet *sheet)
{
    double bytes = 0;
    for (int column = 0; column < sheet->header.row.count; column++)
        if (sheet_keeps(sheet, column))
            bytes += (double)span_size(sheet->header.row.cells[column]);
    return bytes;
}

static void note_kept_columns(const struct sheet *sheet, struct problem *problem)
{
    const struct csv_row *header = &sheet->header.row;
    for (int column = 0; column < header->count; column++)
        if (sheet_keeps(sheet, column) &&
            !problem_note(problem, NULL,
                          "The column \"%.*s\" %s, and is kept in each stop's metadata.",
                          SPAN_QUOTED(header->cells[column]),
                          column == sheet->header.columns[CSV_TYPE]
                              ? "has types that are taken as plain stops"
                              : "plays no part in the plan"))
            faults_no_memory(sheet->faults);
}

static int line_of(const void *context, const char *pointer)
{
    struct sheet sheet = *(const struct sheet *)context;
    const char *number = strchr(pointer + 1, '/');
    long left = number ? strtol(number + 1, NULL, 10) : -1;
    bool wants_depot = !strstr(pointer, "/stops");
    for (sheet.row = sheet.header.row; left >= 0 && csv_next(&sheet.row);)
        left -= sheet_row_is_depot(&sheet) == wants_depot;
    return sheet.row.line;
}

void read_csv(struct span text, const struct overrides *overrides, struct request *request,
              struct faults *faults)
{
    struct sheet sheet = {.faults = faults};
    size_t depots = 0;
    size_t stops = 0;
    if (!csv_find_header(text, &sheet.header) || !check_header(&sheet) ||
        !survey(&sheet, &depots, &stops) || !read_allows_stops(overrides, stops, faults) ||
        !read_allows_repeats(overrides, kept_heading_bytes(&sheet) * (double)(depots + stops),
                             stops, "the headings that each stop's metadata repeats", faults))
        return;
    struct problem *problem = request->problem = problem_new((int)depots, (int)depots, (int)stops);
    if (!problem) {
        faults_no_memory(faults);
        return;
    }
    sheet.row = sheet.header.row;
    for (int depot = 0, stop = 0, number = 1; faults->count < FAULTS_MAX && csv_next(&sheet.row);
         number++) {
        if (sheet_row_is_depot(&sheet))
            read_depot(&sheet, number, problem, depot++);
        else
            sheet_read_place(&sheet, number, &problem->stops[stop++]);
    }
    times_settle(&sheet.times, problem);
    apply_settings(&sheet, overrides, problem);
    note_kept_columns(&sheet, problem);
    read_validate(problem, line_of, &sheet, faults);
}
