/* A VRPLIB file cut into its keywords and sections, which can then be read in any order. */
#ifndef QVRP_FORMATS_VRPLIB_VRPLIB_H
#define QVRP_FORMATS_VRPLIB_VRPLIB_H

#include "formats/readers.h"

enum vrplib_key {
    VRPLIB_NAME,
    VRPLIB_COMMENT,
    VRPLIB_TYPE,
    VRPLIB_DIMENSION,
    VRPLIB_CAPACITY,
    VRPLIB_VEHICLES,
    VRPLIB_DISTANCE,
    VRPLIB_SERVICE_TIME,
    VRPLIB_VEHICLES_MAX_DURATION,
    VRPLIB_VEHICLES_MAX_DISTANCE,
    VRPLIB_VEHICLES_MAX_RELOADS,
    VRPLIB_EDGE_WEIGHT_TYPE,
    VRPLIB_EDGE_WEIGHT_FORMAT,
    VRPLIB_NODE_COORD_TYPE,
    VRPLIB_DISPLAY_DATA_TYPE,
    VRPLIB_NODE_COORD_SECTION, /* the sections, from here on */
    VRPLIB_DISPLAY_DATA_SECTION,
    VRPLIB_EDGE_WEIGHT_SECTION,
    VRPLIB_DEMAND_SECTION,
    VRPLIB_DEPOT_SECTION,
    VRPLIB_SERVICE_TIME_SECTION,
    VRPLIB_TIME_WINDOW_SECTION,
    VRPLIB_CAPACITY_SECTION,
    VRPLIB_VEHICLES_DEPOT_SECTION,
    VRPLIB_VEHICLES_FIXED_COST_SECTION,
    VRPLIB_VEHICLES_UNIT_DISTANCE_COST_SECTION,
    VRPLIB_VEHICLES_MAX_DURATION_SECTION,
    VRPLIB_VEHICLES_MAX_DISTANCE_SECTION,
    VRPLIB_VEHICLES_ALLOWED_CLIENTS_SECTION,
    VRPLIB_VEHICLES_RELOAD_DEPOT_SECTION,
    VRPLIB_VEHICLES_MAX_RELOADS_SECTION,
    VRPLIB_RELEASE_TIME_SECTION,
    VRPLIB_PRIZE_SECTION,
    VRPLIB_MUTUALLY_EXCLUSIVE_GROUP_SECTION,
    VRPLIB_KEY_COUNT,
};

/* The keywords of a format with VRPLIB's syntax; at most VRPLIB_KEY_COUNT. Below, a key is an index
 * into those that the file was split by. */
struct vrplib_keywords {
    const char *const *names;
    int count;
    int first_section;
    int comment; /* which may be repeated */
};

struct vrplib_part {
    const char *name;
    int line;         /* of the keyword; 0 if the file does not have it */
    struct span text; /* its value, or its section, which starts on that line */
};

struct vrplib_file {
    struct vrplib_part parts[VRPLIB_KEY_COUNT];
    int last_line;
    struct faults *faults;
};

/* Walks the lines that are neither blank nor comments. */
struct vrplib_rows {
    struct span rest;
    struct span row;
    int line;
};

struct vrplib_rows vrplib_rows(const struct vrplib_part *part);
bool vrplib_next_row(struct vrplib_rows *rows);

bool vrplib_recognises(struct span text);

/* Each of these returns false if it added a fault to the file's. */
bool vrplib_split(struct span text, struct vrplib_file *file);
bool vrplib_split_by(const struct vrplib_keywords *keywords, struct span text,
                     struct vrplib_file *file);
bool vrplib_require(const struct vrplib_file *file, int key);

/* Faults `text`, which is the value of `what`, if a number_read function found it `wrong`. */
bool vrplib_accept(const struct vrplib_file *file, int line, const char *what, struct span text,
                   const char *wrong);

/* The index of a keyword's value among `names`: 0 if the keyword is absent, -1 after a fault. */
int vrplib_choose(const struct vrplib_file *file, int key, const char *const *names, int count);

#define VRPLIB_WORDS_MAX 2

/* A section with a row for each node, or for each vehicle. */
struct vrplib_table {
    enum vrplib_key key;
    int words; /* after the row's number; with 0 there may be any number, all in `words[0]` */
    const char *shape;
    const char *field; /* in the model's pointers */
    void (*read)(const void *context, int index, const struct span *words, int line);
};

/* Whether the section is absent, or has as many rows as the keyword `counter` says. */
bool vrplib_count_rows(const struct vrplib_file *file, int key, int counter, int count);

/* Reads each row, and notes its line. */
void vrplib_read_table(const struct vrplib_file *file, const struct vrplib_table *table,
                       enum vrplib_key counter, int count, const void *context, int *lines);

/* Reads a number from 1 to `count`, and gives it less 1. */
bool vrplib_read_index(const struct vrplib_file *file, enum vrplib_key counter, int count,
                       struct span word, int line, int *index);
bool vrplib_read_positive(const struct vrplib_file *file, int key, int *number);

/* A time, a length or a cost. */
bool vrplib_read_measure(const struct vrplib_file *file, int line, const char *what,
                         struct span word, double *measure);

/* Each reads two words. */
bool vrplib_read_window(const struct vrplib_file *file, int line, const struct span *words,
                        struct window *window);
void vrplib_read_location(const struct vrplib_file *file, int line, const struct span *words,
                          struct location *location);

/* Cuts a row into exactly `count` words, which `shape` names. */
bool vrplib_split_row(const struct vrplib_file *file, const struct vrplib_rows *rows,
                      const char *shape, struct span *words, int count);

/* An empty name is none. */
bool vrplib_name_problem(struct problem *problem, struct span name, struct faults *faults);

/* Lays the settings `vehicles` and `capacity` over a file's only kind of vehicle. */
void vrplib_override_fleet(const struct overrides *overrides, struct vehicle *vehicle);

/* The size × size matrix, for the caller to free; NULL after a fault. The first is VRPLIB's, in any
 * layout; the second is the section `key`, whose size the keyword `counter` gave. */
double *vrplib_read_matrix(const struct vrplib_file *file, int size);
double *vrplib_read_full_matrix(const struct vrplib_file *file, int key, int counter, int size);

#endif
