/* Nearness is edit distance, blind to case. A name that is far from all gets the list instead. */
#include "formats/text/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define NAME_SIZE_MAX 40

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours each count 1. */
static int edit_distance(const char *a, int a_size, const char *b, int b_size)
{
    int cost[NAME_SIZE_MAX + 1][NAME_SIZE_MAX + 1] = {{0}};
    for (int i = 0; i <= a_size; i++) {
        for (int j = 0; j <= b_size; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            int best = smaller(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = smaller(best, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = smaller(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_size][b_size];
}

void hint_offer(struct hint *hint, const char *name)
{
    int given_size = span_quoted_size(hint->given);
    int size = smaller((int)strlen(name), NAME_SIZE_MAX);
    int distance = edit_distance(hint->given.begin, smaller(given_size, NAME_SIZE_MAX), name, size);
    int shorter = smaller(given_size, size);
    bool abbreviates = shorter >= 3 && strncmp(hint->given.begin, name, (size_t)shorter) == 0;
    bool close = abbreviates || distance <= (size + 1) / 3;
    if (close && (!hint->nearest || distance < hint->distance)) {
        hint->nearest = name;
        hint->distance = distance;
        snprintf(hint->text, sizeof hint->text, "did you mean %s?", name);
    } else if (!hint->nearest) {
        size_t used = strlen(hint->text);
        snprintf(hint->text + used, sizeof hint->text - used, "%s%s",
                 used ? ", " : "expected one of: ", name);
    }
}

int hint_find(struct hint *hint, const char *const *names, int count)
{
    for (int i = 0; i < count; i++) {
        if (span_is(hint->given, names[i]))
            return i;
        hint_offer(hint, names[i]);
    }
    return -1;
}
