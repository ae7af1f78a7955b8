/* EDGE_WEIGHT_SECTION: a stream of numbers, wrapped anywhere, in one of TSPLIB's nine layouts. */
#include <stdlib.h>

#include "formats/readers.h"
#include "formats/text/number.h"
#include "formats/vrplib/vrplib.h"

/* Which cells of each row the file lists. A triangle is symmetric, so one listed by columns is
 * the other listed by rows. */
static const struct layout {
    const char *name;
    bool lower, diagonal, upper;
} layouts[] = {
    {"FULL_MATRIX", true, true, true},     {"LOWER_ROW", true, false, false},
    {"UPPER_COL", true, false, false},     {"UPPER_ROW", false, false, true},
    {"LOWER_COL", false, false, true},     {"LOWER_DIAG_ROW", true, true, false},
    {"UPPER_DIAG_COL", true, true, false}, {"UPPER_DIAG_ROW", false, true, true},
    {"LOWER_DIAG_COL", false, true, true},
};

static const struct layout *find_layout(const struct vrplib_file *file)
{
    const char *names[LENGTH(layouts)];
    for (int i = 0; i < LENGTH(layouts); i++)
        names[i] = layouts[i].name;
    int index = vrplib_choose(file, VRPLIB_EDGE_WEIGHT_FORMAT, names, LENGTH(layouts));
    return index < 0 ? NULL : &layouts[index];
}

/* Empty at the end of the section. */
static struct span next_word(struct vrplib_rows *rows)
{
    if (rows->row.begin == rows->row.end && !vrplib_next_row(rows))
        return span_of("");
    return span_word(&rows->row);
}

static bool check_count(const struct vrplib_file *file, int key, int counter,
                        const struct layout *layout, size_t size)
{
    const struct vrplib_part *section = &file->parts[key];
    size_t needed = size * (size - 1) / 2 * (size_t)(layout->lower + layout->upper) +
                    (layout->diagonal ? size : 0);
    size_t count = 0;
    for (struct vrplib_rows rows = vrplib_rows(section); vrplib_next_row(&rows);)
        while (span_size(span_word(&rows.row)) > 0)
            count++;
    return count == needed ||
           faults_add_line(file->faults, FAULT_INVALID, section->line,
                           "%s has %zu numbers, but %s with %s %zu needs %zu", section->name, count,
                           layout->name, file->parts[counter].name, size, needed);
}

static bool fill(const struct vrplib_file *file, int key, const struct layout *layout, size_t size,
                 double *cells)
{
    bool ok = true;
    struct vrplib_rows rows = vrplib_rows(&file->parts[key]);
    for (size_t from = 0; from < size; from++) {
        size_t first = layout->lower ? 0 : from + !layout->diagonal;
        size_t end = layout->upper ? size : from + layout->diagonal;
        for (size_t to = first; to < end; to++) {
            struct span word = next_word(&rows);
            double cell = 0;
            const char *wrong = number_read(word, &cell);
            /* The model checks this too, but cannot tell the line. */
            if (from != to && (cell < 0 || cell > MEASURE_MAX))
                wrong = "must be between 0 and 10^13";
            ok &= vrplib_accept(file, rows.line, "a distance", word, wrong);
            cells[from * size + to] = cell;
            if (layout->lower != layout->upper)
                cells[to * size + from] = cell;
        }
    }
    return ok;
}

static double *read_cells(const struct vrplib_file *file, int key, int counter,
                          const struct layout *layout, int size)
{
    if (!check_count(file, key, counter, layout, (size_t)size))
        return NULL;
    double *cells = calloc((size_t)size * (size_t)size, sizeof *cells);
    if (!cells) {
        faults_no_memory(file->faults);
    } else if (!fill(file, key, layout, (size_t)size, cells)) {
        free(cells);
        return NULL;
    }
    return cells;
}

double *vrplib_read_matrix(const struct vrplib_file *file, int size)
{
    if (!vrplib_require(file, VRPLIB_EDGE_WEIGHT_FORMAT) ||
        !vrplib_require(file, VRPLIB_EDGE_WEIGHT_SECTION))
        return NULL;
    const struct layout *layout = find_layout(file);
    return layout ? read_cells(file, VRPLIB_EDGE_WEIGHT_SECTION, VRPLIB_DIMENSION, layout, size)
                  : NULL;
}

double *vrplib_read_full_matrix(const struct vrplib_file *file, int key, int counter, int size)
{
    return read_cells(file, key, counter, &layouts[0], size);
}
