/* Numbers as spreadsheets write them, with a decimal point or a decimal comma. In 1,250 the mark
 * could also group thousands, so that is read only if the rest of the file settles it. */
#ifndef QVRP_FORMATS_SHEET_CSV_NUMBER_H
#define QVRP_FORMATS_SHEET_CSV_NUMBER_H

#include "formats/text/text.h"

#define CSV_NUMBER_SIZE 64

/* Which marks have been seen where they can only be decimal. Starts zeroed. */
struct decimal_marks {
    bool point;
    bool comma;
};

/* `is_small` says that it cannot reach 1,000, as a latitude cannot. */
void decimal_marks_learn(struct decimal_marks *marks, struct span cell, bool is_small);

/* Rewrites the cell for number_read. Returns NULL, or what is wrong as that does. */
const char *decimal_marks_apply(struct decimal_marks marks, char separator, struct span cell,
                                bool is_small, char plain[CSV_NUMBER_SIZE]);

#endif
