/* A spreadsheet's text: rows and cells as RFC 4180 has them, with any of the usual separators, and
 * the header that says what the columns are. Nothing is allocated but by csv_text. */
#ifndef QVRP_FORMATS_SHEET_CSV_H
#define QVRP_FORMATS_SHEET_CSV_H

#include "formats/text/text.h"

#define CSV_MAX_COLUMNS 256

struct csv_row {
    struct span rest; /* of the file */
    char separator;
    int line; /* on which the row begins */
    int next_line;
    int count;                          /* up to the last cell that is not empty */
    const char *wrong;                  /* or NULL */
    struct span cells[CSV_MAX_COLUMNS]; /* trimmed, and without their outer quotes */
    bool quoted[CSV_MAX_COLUMNS];
};

/* Moves to the next row that is not empty. */
bool csv_next(struct csv_row *row);

/* What a cell says, for the caller to free; NULL without memory. */
char *csv_text(const struct csv_row *row, int column);

enum csv_field {
    CSV_ID,
    CSV_LAT,
    CSV_LON,
    CSV_X,
    CSV_Y,
    CSV_DEMAND,
    CSV_PICKUP,
    CSV_SERVICE,
    CSV_PRIORITY,
    CSV_EARLIEST,
    CSV_LATEST,
    CSV_WINDOW,
    CSV_TYPE,
    CSV_DEPOT,
    CSV_FIELD_COUNT,
};

struct csv_header {
    struct csv_row row;
    int columns[CSV_FIELD_COUNT]; /* -1 where there is none */
    int rivals[CSV_FIELD_COUNT];  /* another column with as good a claim, or -1 */
    double service_unit;          /* in seconds; 0 if it is not one that we know */
};

/* Finds the first of the opening rows that names coordinates. */
bool csv_find_header(struct span text, struct csv_header *header);

#endif
