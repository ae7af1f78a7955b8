/* The matrices come in square tiles. The first size suits OSRM's default limit, and a server that
 * refuses it gets smaller ones. A list of legs is the diagonal of a table from their starts to
 * their ends, so it takes only the tiles on that diagonal. */
#include <math.h>
#include <stdlib.h>

#include "remote/osrm_call.h"

#define FIRST_TILE 100
#define FAR_METRES 500
#define FAR_NAMED 10 /* places with a warning of their own */

struct table {
    const struct osrm *osrm;
    struct problem *problem;
    const struct osrm_leg *legs; /* NULL for all */
    int size;                    /* places, or legs */
    int side;                    /* of a tile */
    double *distances;
    double *durations;
    double *snapped; /* how far each place is from its road */
};

struct tile {
    int row, rows, column, columns;
};

static const struct place *place_at(const struct problem *problem, int row)
{
    return row < problem->depot_count ? &problem->depots[row]
                                      : &problem->stops[row - problem->depot_count].place;
}

static size_t place_count(const struct problem *problem)
{
    return (size_t)problem->depot_count + (size_t)problem->stop_count;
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
    osrm_begin_url(table->osrm, "table", url);
    for (int i = 0; i < tile.rows + tile.columns; i++)
        osrm_add_place(url, place_at(table->problem,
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
        double *cells =
            &matrix[(size_t)source_of(table, tile.row + i) * place_count(table->problem)];
        ok = json_array_size(row) == (size_t)tile.columns;
        for (int j = 0; ok && j < tile.columns; j++) {
            const json_t *cell = json_array_get(row, (size_t)j);
            ok = json_is_null(cell) ||
                 (json_is_number(cell) && json_number_value(cell) <= MEASURE_MAX);
            if (!table->legs || i == j)
                cells[destination_of(table, tile.column + j)] =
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
           osrm_malformed(table->osrm);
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
        result = osrm_call(table->osrm, urls, count, replies);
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
        const char *id = place_at(problem, row)->id.text;
        if (left > 1 && (named == FAR_NAMED || named + 1 >= room))
            return problem_note(problem, NULL,
                                "%d more places are over %d m from the nearest road; the farthest, "
                                "at %.0f m, is \"%s\".",
                                left, FAR_METRES, table->snapped[row], id);
        ok = problem_note(problem, NULL,
                          "\"%s\" is %.0f m from the nearest road, where it is taken to be. Check "
                          "its coordinates.",
                          id, table->snapped[row]);
        table->snapped[row] = 0;
    }
    return ok;
}

static bool fetch_table(struct table *table)
{
    size_t size = place_count(table->problem);
    struct faults *faults = table->osrm->faults;
    table->side = FIRST_TILE;
    table->distances = calloc(size * size, sizeof(double));
    table->durations = calloc(size * size, sizeof(double));
    table->snapped = calloc(size, sizeof(double));
    enum osrm_result result = OSRM_FAULT;
    if (!table->distances || !table->durations || !table->snapped)
        faults_no_memory(faults);
    else
        while ((result = fetch_tiles(table)) == OSRM_TOO_BIG && table->side > 1)
            table->side /= 2;
    if (result == OSRM_TOO_BIG)
        faults_add(faults, FAULT_UNAVAILABLE, NULL, "OSRM refuses even the smallest table");
    bool ok = result == OSRM_OK && (table->legs || note_strays(table) || faults_no_memory(faults));
    struct travel *travel = &table->problem->travel;
    travel->distances = table->distances;
    travel->durations = table->durations;
    travel->size = (int)size;
    if (ok)
        travel->type = TRAVEL_MATRIX;
    else
        problem_drop_matrices(table->problem);
    free(table->snapped);
    return ok;
}

bool osrm_fetch_matrices(const struct osrm *osrm, struct problem *problem)
{
    return fetch_table(
        &(struct table){.osrm = osrm, .problem = problem, .size = (int)place_count(problem)});
}

bool osrm_fetch_legs(const struct osrm *osrm, struct problem *problem, const struct osrm_leg *legs,
                     int count)
{
    return fetch_table(
        &(struct table){.osrm = osrm, .problem = problem, .legs = legs, .size = count});
}
