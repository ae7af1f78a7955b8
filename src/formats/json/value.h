/* JSON values that know where they stand, and objects read by a table of their fields. A reader
 * goes on after a fault, so that the user hears of all of them at once. */
#ifndef QVRP_FORMATS_JSON_VALUE_H
#define QVRP_FORMATS_JSON_VALUE_H

#include <stddef.h>

#include "formats/json/syntax.h"

#define FIELDS_MAX 32

struct value {
    struct span text; /* has passed scan_check; none if the value is absent */
    const struct value *parent;
    const char *key; /* within the parent; NULL in an array */
    int index;
    void *context; /* the reader's own, handed down from the root */
    struct faults *faults;
};

/* A field on its way out. */
struct member {
    struct buffer *out;
    const char *key;
    const struct problem *problem;
    bool indexed;      /* whether places name their rows of the matrix */
    const void *entry; /* the struct that the field is in */
    const void *usual; /* the field's default, or NULL to write any value */
};

/* A table of these ends with a NULL name. Both functions are given the struct plus `offset`. `read`
 * is not called for null; `write` is NULL in a table that is only read. */
struct field {
    const char *name;
    bool (*read)(const struct value *value, void *target);
    void (*write)(const struct member *member, const void *source);
    size_t offset;
    bool required;
};

/* Walks an array: `for (struct items i = value_items(v); items_next(&i);)`, using `i.value`. */
struct items {
    struct span rest;
    struct value value;
};

struct items value_items(const struct value *array);
bool items_next(struct items *items);

/* Stands for a member that is absent, or whose text is not at hand, so as to fault it. */
struct value value_member(const struct value *object, const char *key);

/* Adds a fault that points at the value, and returns false. */
bool value_fault(const struct value *value, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Faults the value if a number_read function found it `wrong`. */
bool value_accept(const struct value *value, const char *wrong);

/* Each returns false if it added a fault. */
bool value_expect_array(const struct value *value);
bool value_read_object(const struct value *value, const struct field *fields, void *target);
bool value_read_choice(const struct value *value, const char *const *names, int count, int *choice);

/* For an object whose keys are the user's. `read` gets each member that is not null, and the key
 * lasts only for that call. */
bool value_read_members(const struct value *value,
                        bool (*read)(const struct value *member, void *target), void *target);

/* The number of an array's entries, which may be absent; -1 with a fault if it is above `limit`. */
int value_count(const struct value *array, int limit);

/* Whether an object has this member, and it is not null. */
bool value_has(const struct value *object, const char *key);

/* Readers for a table, with the type of their target. */
bool value_read_number(const struct value *value, void *target); /* double */
bool value_read_int(const struct value *value, void *target);    /* int */
bool value_read_switch(const struct value *value, void *target); /* bool */
bool value_read_amount(const struct value *value, void *target); /* int64_t */
bool value_read_string(const struct value *value, void *target); /* char *, to be freed */
bool value_read_raw(const struct value *value, void *target);    /* the same, as JSON text */
bool value_read_id(const struct value *value, void *target);     /* struct id */
bool value_keep(const struct value *value, void *target);       /* struct value, to be read later */
bool value_keep_array(const struct value *value, void *target); /* the same */

#endif
