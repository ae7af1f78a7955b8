/* What read_csv.c, which reads the sheet as a whole, shares with csv_place.c. */
#ifndef QVRP_FORMATS_SHEET_CSV_SHEET_H
#define QVRP_FORMATS_SHEET_CSV_SHEET_H

#include "formats/sheet/csv.h"
#include "formats/sheet/csv_number.h"
#include "formats/text/times.h"

struct sheet {
    struct csv_header header;
    struct csv_row row;
    struct decimal_marks marks;
    struct time_reading times;
    bool has_own_types; /* such as "pharmacy", so that the column is kept too */
    struct faults *faults;
};

/* Of the current row; empty if there is no such column. */
struct span sheet_cell(const struct sheet *sheet, enum csv_field field);

bool sheet_row_is_depot(const struct sheet *sheet);
bool sheet_row_has_own_type(const struct sheet *sheet);

/* Whether the column's cells go into the stops' metadata. */
bool sheet_keeps(const struct sheet *sheet, int column);

/* Reads the current row, a depot's too. `number` is its id if the sheet has none. */
void sheet_read_place(struct sheet *sheet, int number, struct stop *stop);

#endif
