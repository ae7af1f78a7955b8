/* The matrices come in square tiles. The first size suits OSRM's default limit, and a server that
 * refuses it gets smaller ones. A list of legs is the diagonal of a table from their starts to
 * their ends, so it takes only the tiles on that diagonal. */
#include <math.h>
#include <stdlib.h>

#include "formats/travels.h"
#include "remote/osrm_call.h"

#define FIRST_TILE 100
#define FAR_METRES 500
#define FAR_NAMED 10 /* places with a warning of their own */

struct table {
    const struct osrm_link *link;
    struct problem *problem;
    const struct osrm_leg *legs; /* NULL for all */
    int size;                    /* places, or legs */
    int side;                    /* of a tile */
    size_t rows;                 /* of the matrices */
    double *distances;
    double *durations;
    double *snapped; /* how far each place is from its road */
};

struct tile {
    int row, rows, column, columns;
};

const struct place *osrm_place(const struct problem *problem, int number)
{
    return number < problem->depot_count ? &problem->depots[number]
                                         : &problem->stops[number - problem->depot_count].place;
}

static int place_count(const struct problem *problem)
{
    return problem->depot_count + problem->stop_count;
}

size_t osrm_matrix_size(const struct problem *problem)
{
    size_t size = 1; /* a day without depots may have no place, and a matrix cannot be empty */
    for (int i = 0; i < place_count(problem); i++)
        if ((size_t)osrm_place(problem, i)->row >= size)
            size = (size_t)osrm_place(problem, i)->row + 1;
    return size;
}

static size_t row_of(const struct table *table, int place)
{
    return (size_t)osrm_place(table->problem, place)->row;
}

static int source_of(const struct table *table, int row)
{
    return table->legs ? table->legs[row].from : row;
}

static int destination_of(const struct table *table, int column)
{
    return table->legs ? table->legs[column].to : column;
}

static int tiles_across(const struct table *table)
{
    return (table->size + table->side - 1) / table->side;
}

static struct tile tile_at(const struct table *table, int number)
{
    int row = (table->legs ? number : number / tiles_across(table)) * table->side;
    int column = number % tiles_across(table) * table->side;
    return (struct tile){row, (int)fmin(table->side, table->size - row), column,
                         (int)fmin(table->side, table->size - column)};
}

static void write_url(const struct table *table, struct tile tile, struct buffer *url)
{
    osrm_begin_url(table->link, "table", url);
    for (int i = 0; i < tile.rows + tile.columns; i++)
        osrm_add_place(url, osrm_place(table->problem,
                                       i < tile.rows
                                           ? source_of(table, tile.row + i)
                                           : destination_of(table, tile.column + i - tile.rows)));
    for (int i = 0; i < tile.rows + tile.columns; i++)
        buffer_print(url, "%s%d",
                     i == 0           ? "?sources="
                     : i == tile.rows ? "&destinations="
                                      : ";",
                     i);
    buffer_print(url, "&annotations=duration,distance");
}

/* Between places on one spot OSRM can give a little less than 0. */
static bool read_cells(const struct table *table, struct tile tile, const json_t *rows,
                       double *matrix)
{
    bool ok = json_array_size(rows) == (size_t)tile.rows;
    for (int i = 0; ok && i < tile.rows; i++) {
        const json_t *row = json_array_get(rows, (size_t)i);
        double *cells = &matrix[row_of(table, source_of(table, tile.row + i)) * table->rows];
        ok = json_array_size(row) == (size_t)tile.columns;
        for (int j = 0; ok && j < tile.columns; j++) {
            const json_t *cell = json_array_get(row, (size_t)j);
            ok = json_is_null(cell) ||
                 (json_is_number(cell) && json_number_value(cell) <= MEASURE_MAX);
            if (!table->legs || i == j)
                cells[row_of(table, destination_of(table, tile.column + j))] =
                    json_is_null(cell) ? INFINITY : fmax(0, json_number_value(cell));
        }
    }
    return ok;
}

static bool read_tile(const struct table *table, struct tile tile, const json_t *reply)
{
    const json_t *sources = json_object_get(reply, "sources");
    for (int i = 0; i < tile.rows; i++)
        table->snapped[source_of(table, tile.row + i)] =
            json_number_value(json_object_get(json_array_get(sources, (size_t)i), "distance"));
    return (read_cells(table, tile, json_object_get(reply, "distances"), table->distances) &&
            read_cells(table, tile, json_object_get(reply, "durations"), table->durations)) ||
           osrm_malformed(table->link);
}

static enum osrm_result fetch_tiles(const struct table *table)
{
    int total = tiles_across(table) * (table->legs ? 1 : tiles_across(table));
    enum osrm_result result = OSRM_OK;
    for (int first = 0; result == OSRM_OK && first < total; first += CALLS_MAX) {
        struct buffer urls[CALLS_MAX] = {0};
        json_t *replies[CALLS_MAX] = {0};
        int count = total - first < CALLS_MAX ? total - first : CALLS_MAX;
        for (int i = 0; i < count; i++)
            write_url(table, tile_at(table, first + i), &urls[i]);
        result = osrm_call(table->link, urls, count, replies);
        for (int i = 0; i < count; i++) {
            if (result == OSRM_OK && !read_tile(table, tile_at(table, first + i), replies[i]))
                result = OSRM_FAULT;
            json_decref(replies[i]);
        }
    }
    return result;
}

static int farthest(const struct table *table)
{
    int found = 0;
    for (int row = 1; row < table->size; row++)
        if (table->snapped[row] > table->snapped[found])
            found = row;
    return found;
}

/* OSRM takes the nearest road however far that is, so wrong coordinates would pass unseen. The
 * farthest come first, and the last note sums up the rest. */
static bool note_strays(const struct table *table)
{
    struct problem *problem = table->problem;
    int room = FAULTS_MAX - (problem->notes ? problem->notes->count : 0);
    int left = 0;
    for (int row = 0; row < table->size; row++)
        left += table->snapped[row] > FAR_METRES;
    bool ok = true;
    for (int named = 0; ok && left > 0; named++, left--) {
        int row = farthest(table);
        const char *id = osrm_place(problem, row)->id.text;
        if (left > 1 && (named == FAR_NAMED || named + 1 >= room))
            return problem_note(
                problem, NULL,
                "%d more places are over %d m from the nearest road%s; the farthest, "
                "at %.0f m, is \"%s\".",
                left, FAR_METRES, table->link->naming, table->snapped[row], id);
        ok =
            problem_note(problem, NULL,
                         "\"%s\" is %.0f m from the nearest road%s, where it is taken to be. Check "
                         "its coordinates.",
                         id, table->snapped[row], table->link->naming);
        table->snapped[row] = 0;
    }
    return ok;
}

static bool fetch_table(struct table *table)
{
    struct faults *faults = table->link->faults;
    if (!table->distances || !table->durations || !table->snapped)
        return faults_no_memory(faults);
    enum osrm_result result;
    while ((result = fetch_tiles(table)) == OSRM_TOO_BIG && table->side > 1)
        table->side /= 2;
    if (result == OSRM_TOO_BIG)
        faults_add(faults, FAULT_UNAVAILABLE, NULL, "OSRM refuses even the smallest table%s",
                   table->link->naming);
    return result == OSRM_OK && (table->legs || note_strays(table) || faults_no_memory(faults));
}

bool osrm_fetch_legs(const struct osrm *osrm, struct problem *problem, int profile,
                     const struct osrm_leg *legs, int count)
{
    struct osrm_link link;
    if (!osrm_link(&link, osrm, problem, profile))
        return false;
    size_t rows = osrm_matrix_size(problem);
    struct table table = {
        .link = &link,
        .problem = problem,
        .legs = legs,
        .size = legs ? count : place_count(problem),
        .side = FIRST_TILE,
        .rows = rows,
        .distances = calloc(rows * rows, sizeof(double)),
        .durations = calloc(rows * rows, sizeof(double)),
        .snapped = calloc((size_t)place_count(problem) + 1, sizeof(double)),
    };
    bool ok = fetch_table(&table);
    if (ok) {
        struct travel *travel = travel_to_change(problem, profile);
        travel->type = TRAVEL_MATRIX;
        travel->size = (int)rows;
        travel->distances = table.distances;
        travel->durations = table.durations;
    } else {
        free(table.distances);
        free(table.durations);
    }
    free(table.snapped);
    return ok;
}
