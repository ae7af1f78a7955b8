/* A driver's sheet. The byte-order mark makes spreadsheets read it as UTF-8. */
#include <math.h>
#include <stdlib.h>

#include "formats/export/cell.h"
#include "formats/export/unserved.h"
#include "formats/export/writers.h"
#include "model/drive.h"

/* The columns after `note`. Each is there only if some stop has something to put in it. */
struct extra_columns {
    bool setup, lateness, penalty, group, shipment_metadata;
};

struct sheet {
    const struct problem *problem;
    struct buffer *out;
    struct extra_columns has;
};

/* A number is NAN for an empty cell. */
struct sheet_row {
    const char *type;
    const struct id *id; /* NULL for a rest */
    struct location at;
    const struct stop *stop; /* NULL at a depot, and for a pause */
    double arrival, waiting, departure;
    const int64_t *load;
    const char *note;
    double setup, lateness, penalty;
};

static struct extra_columns columns_for(const struct problem *problem,
                                        const struct solution *solution)
{
    struct extra_columns has = {0};
    for (const struct stop *stop = problem->stops; stop < problem->stops + problem->stop_count;
         stop++) {
        has.setup |= stop->setup > 0 || stop->setup_by_type.count > 0;
        has.lateness |= stop->max_lateness > 0;
        has.penalty |= stop->optional;
        has.group |= stop->group != NULL;
        has.shipment_metadata |= stop->shipment_metadata != NULL;
    }
    for (int r = 0; r < solution->route_count; r++)
        for (int at = 0; at < solution->routes[r].length; at++)
            has.lateness |= solution->routes[r].visits[at].lateness > 0;
    return has;
}

static void put_headings(const struct sheet *sheet)
{
    static const char *const amounts[] = {"demand", "pickup", "load"};
    const struct extra_columns *has = &sheet->has;
    int dimensions = sheet->problem->dimensions;
    buffer_print(sheet->out,
                 "\xEF\xBB\xBF"
                 "route,vehicle,position,type,id,%s,arrival,waiting,departure",
                 sheet->problem->geographic ? "lat,lon" : "x,y");
    for (int i = 0; i < 3 * dimensions; i++)
        buffer_print(sheet->out, dimensions > 1 ? ",%s_%d" : ",%s%.0d", amounts[i / dimensions],
                     dimensions > 1 ? i % dimensions + 1 : 0);
    buffer_print(sheet->out, ",metadata,note%s%s%s%s%s\r\n", has->setup ? ",setup" : "",
                 has->lateness ? ",lateness" : "", has->penalty ? ",penalty" : "",
                 has->group ? ",group" : "", has->shipment_metadata ? ",shipment_metadata" : "");
}

static void put_extra_cells(const struct sheet *sheet, const struct sheet_row *row)
{
    const struct stop *stop = row->stop;
    if (sheet->has.setup)
        cell_duration(sheet->out, row->setup);
    if (sheet->has.lateness)
        cell_duration(sheet->out, row->lateness);
    if (sheet->has.penalty)
        cell_number(sheet->out, row->penalty);
    if (sheet->has.group)
        cell_text(sheet->out, stop && stop->group ? stop->group : "");
    if (sheet->has.shipment_metadata)
        cell_metadata(sheet->out, stop ? shipment_metadata_of(sheet->problem, stop) : NULL);
}

/* After its route, vehicle and position. */
static void put_row(const struct sheet *sheet, struct sheet_row row)
{
    const struct problem *problem = sheet->problem;
    struct buffer *out = sheet->out;
    buffer_print(out, ",%s", row.type);
    if (row.id)
        cell_id(out, row.id);
    else
        cell_text(out, "");
    cell_number(out, !row.at.known ? NAN : problem->geographic ? row.at.y : row.at.x);
    cell_number(out, !row.at.known ? NAN : problem->geographic ? row.at.x : row.at.y);
    cell_time(out, problem, row.arrival);
    cell_duration(out, row.waiting);
    cell_time(out, problem, row.departure);
    cell_amounts(out, problem, row.stop ? row.stop->demand : NULL);
    cell_amounts(out, problem, row.stop ? row.stop->pickup : NULL);
    cell_amounts(out, problem, row.load);
    cell_metadata(out, row.stop ? row.stop->metadata : NULL);
    cell_text(out, row.note ? row.note : "");
    put_extra_cells(sheet, &row);
    buffer_print(out, "\r\n");
}

/* `place` may be NULL. */
static struct sheet_row blank_row(const char *type, const struct place *place)
{
    return (struct sheet_row){.type = type,
                              .id = place ? &place->id : NULL,
                              .at = place ? place->location : (struct location){0},
                              .arrival = NAN,
                              .waiting = NAN,
                              .departure = NAN,
                              .setup = NAN,
                              .lateness = NAN,
                              .penalty = NAN};
}

static struct sheet_row row_at(const struct problem *problem, const struct solution_route *route,
                               int at)
{
    struct sheet_row row = blank_row(at < 0 ? "start" : "end", drive_place(problem, route, at));
    if (at < 0) {
        row.departure = route->departure;
        row.load = route->load;
        return row;
    }
    if (at == route->length) {
        row.arrival = route->arrival;
        return row;
    }
    const struct solution_visit *visit = &route->visits[at];
    row.type = "reload";
    row.arrival = visit->arrival;
    row.waiting = visit->waiting;
    row.departure = visit->departure;
    row.load = visit->load;
    if (!visit_is_reload(visit->stop)) {
        row.stop = &problem->stops[visit->stop];
        row.type = end_name(row.stop) ? end_name(row.stop) : "stop";
        row.setup = visit->setup;
        row.lateness = visit->lateness;
    }
    return row;
}

static struct sheet_row pause_row(const struct vehicle *vehicle, const struct pause *pause)
{
    struct sheet_row row = blank_row(pause->which == PAUSE_REST ? "rest" : "break", NULL);
    row.id = pause->which == PAUSE_REST ? NULL : &vehicle->breaks[pause->which].id;
    row.arrival = pause->start;
    row.departure = pause->end;
    return row;
}

/* A pause has no position, so that a visit's is the same as in the other formats. */
static void put_route(const struct sheet *sheet, const struct solution_route *route, int number)
{
    const struct vehicle *vehicle = &sheet->problem->vehicles[route->vehicle];
    int pause = 0;
    for (int at = -1; at <= route->length; at++) {
        for (; pause < route->pause_count && route->pauses[pause].after <= at; pause++) {
            buffer_print(sheet->out, "%d", number);
            cell_id(sheet->out, &vehicle->id);
            buffer_print(sheet->out, ",");
            put_row(sheet, pause_row(vehicle, &route->pauses[pause]));
        }
        if (!drive_place(sheet->problem, route, at))
            continue;
        buffer_print(sheet->out, "%d", number);
        cell_id(sheet->out, &vehicle->id);
        buffer_print(sheet->out, ",%d", at + 1);
        put_row(sheet, row_at(sheet->problem, route, at));
    }
}

static void put_unserved(const struct sheet *sheet, const struct unserved *entry)
{
    struct sheet_row row = blank_row(unserved_kind(entry), &entry->stop->place);
    struct buffer note = {0};
    unserved_explain(entry, &note);
    row.stop = entry->stop;
    row.note = note.data;
    row.penalty = entry->penalty;
    buffer_print(sheet->out, ",,");
    put_row(sheet, row);
    sheet->out->failed |= note.failed;
    buffer_free(&note);
}

bool write_csv(const struct problem *problem, const struct solution *solution, struct buffer *out,
               struct faults *faults)
{
    struct sheet sheet = {problem, out, columns_for(problem, solution)};
    struct unserved *unserved = unserved_list(problem, solution);
    if (!unserved)
        return faults_no_memory(faults);
    put_headings(&sheet);
    for (int r = 0; r < solution->route_count; r++)
        put_route(&sheet, &solution->routes[r], r + 1);
    for (const struct unserved *entry = unserved; entry->stop; entry++)
        put_unserved(&sheet, entry);
    free(unserved);
    return !out->failed || faults_no_memory(faults);
}
