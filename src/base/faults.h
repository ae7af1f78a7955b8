/* What went wrong, in words for the user. A function that can fail takes a `struct faults *` last,
 * adds to it, and returns false or NULL. */
#ifndef QVRP_BASE_FAULTS_H
#define QVRP_BASE_FAULTS_H

#include <stdbool.h>

#define FAULTS_MAX 20

/* In rising order of gravity. */
enum fault_kind {
    FAULT_NONE,
    FAULT_INVALID,     /* readable, but wrong */
    FAULT_UNREADABLE,  /* not the format that it seems to be */
    FAULT_TOO_LARGE,   /* past a limit that the operator set */
    FAULT_UNAVAILABLE, /* something that we depend on is down; trying again may work */
    FAULT_NO_MEMORY,
    FAULT_INTERNAL,
};

struct fault {
    char pointer[128]; /* a JSON pointer such as /stops/3/demand, or empty */
    int line;          /* in a text file, from 1; else 0 */
    char detail[320];  /* never cut in the middle of a UTF-8 character */
};

/* Starts zeroed and owns no memory. Faults past FAULTS_MAX only raise `kind` and `omitted`. */
struct faults {
    enum fault_kind kind; /* the gravest so far */
    int count;
    int omitted;
    struct fault list[FAULTS_MAX];
};

/* Each returns false, so that a caller can `return faults_add(...)`. `pointer` may be NULL. */
bool faults_add(struct faults *faults, enum fault_kind kind, const char *pointer,
                const char *format, ...) __attribute__((format(printf, 4, 5)));
bool faults_add_line(struct faults *faults, enum fault_kind kind, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
bool faults_no_memory(struct faults *faults);

#endif
