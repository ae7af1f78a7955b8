#include "formats/json/directory.h"

#include <stdlib.h>
#include <string.h>

struct directory_entry {
    const char *id;
    int index;
};

static int by_id(const void *a, const void *b)
{
    return strcmp(((const struct directory_entry *)a)->id, ((const struct directory_entry *)b)->id);
}

bool directory_init(struct directory *directory, const struct id *first, size_t stride, int count)
{
    *directory = (struct directory){calloc((size_t)count + 1, sizeof *directory->entries), 0};
    if (!directory->entries)
        return false;
    for (int i = 0; i < count; i++) {
        const struct id *id = (const void *)((const char *)first + (size_t)i * stride);
        if (id->text)
            directory->entries[directory->count++] = (struct directory_entry){id->text, i};
    }
    qsort(directory->entries, directory->count, sizeof *directory->entries, by_id);
    return true;
}

void directory_free(struct directory *directory)
{
    free(directory->entries);
}

int directory_find(const struct directory *directory, const char *id)
{
    const struct directory_entry *entry =
        bsearch(&(struct directory_entry){.id = id}, directory->entries, directory->count,
                sizeof *entry, by_id);
    return entry ? entry->index : -1;
}
