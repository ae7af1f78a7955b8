/* One of a problem's lists, sorted by id. */
#ifndef QVRP_FORMATS_JSON_DIRECTORY_H
#define QVRP_FORMATS_JSON_DIRECTORY_H

#include <stddef.h>

#include "model/problem.h"

struct directory {
    struct directory_entry *entries;
    size_t count;
};

/* `first` is the id of the list's first entry, and `stride` the size of an entry. Those without an
 * id are left out. False without memory; directory_free is safe either way. */
bool directory_init(struct directory *directory, const struct id *first, size_t stride, int count);
void directory_free(struct directory *directory);

/* The index of an entry with this id, or -1. */
int directory_find(const struct directory *directory, const char *id);

#endif
