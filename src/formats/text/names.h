/* Helping someone who gave a name that we do not know. */
#ifndef QVRP_FORMATS_TEXT_NAMES_H
#define QVRP_FORMATS_TEXT_NAMES_H

#include "formats/text/text.h"

/* Start with `given` alone, and offer each known name in turn. */
struct hint {
    struct span given;
    const char *nearest; /* NULL while no name is close */
    int distance;
    char text[240]; /* to end a message: "did you mean capacity?" or "expected one of: a, b" */
};

void hint_offer(struct hint *hint, const char *name);

/* The index of `hint->given` among the names. If it is not there, -1, and all were offered. */
int hint_find(struct hint *hint, const char *const *names, int count);

#endif
