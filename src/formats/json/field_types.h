/* The types that a field of a depot, a vehicle or a stop can have, beyond those of value.h. */
#ifndef QVRP_FORMATS_JSON_FIELD_TYPES_H
#define QVRP_FORMATS_JSON_FIELD_TYPES_H

#include "formats/json/directory.h"
#include "formats/json/value.h"
#include "formats/text/times.h"

/* What the entries have shown so far; the context of every value. */
struct reading {
    struct problem *problem;
    struct directory depots; /* once they are read */
    bool has_location;
    bool has_amounts;
    int index_count;
    struct time_reading times;
};

typedef bool field_reader(const struct value *value, void *target);
typedef void field_writer(const struct member *member, const void *source);

/* For a table, with the type of their target or source. */
field_reader field_read_location;      /* struct location */
field_reader field_read_index;         /* int */
field_reader field_read_count;         /* int, or COUNT_UNLIMITED */
field_reader field_read_amounts;       /* int64_t[MAX_DIMENSIONS] */
field_reader field_read_name;          /* char *, from a string or an integer */
field_reader field_read_time;          /* double */
field_reader field_read_window;        /* struct window */
field_reader field_read_windows;       /* the whole struct stop */
field_reader field_read_break_windows; /* the whole struct vehicle_break */
field_reader field_read_skills;        /* struct skills */

/* The same, and those of value.h's readers. */
field_writer field_write_location, field_write_index, field_write_count, field_write_amounts,
    field_write_nonzero_amounts, field_write_time, field_write_window, field_write_windows,
    field_write_break_windows, field_write_skills, field_write_number, field_write_int,
    field_write_switch, field_write_string, field_write_id, field_write_raw;

/* Writes a struct by its table. `usual` is one with every default, or NULL to write them too. */
void field_write_object(const struct member *outer, const char *key, const struct field *fields,
                        const void *entry, const void *usual);

#endif
