#include "model/memberships.h"

#include <stdlib.h>

bool memberships_init(struct memberships *lists, const struct problem *problem)
{
    size_t total = 0;
    for (int r = 0; r < problem->relation_count; r++)
        total += (size_t)problem->relations[r].count;
    *lists = (struct memberships){
        .first = calloc((size_t)problem->stop_count + 1, sizeof *lists->first),
        .all = calloc(total + 1, sizeof *lists->all),
    };
    if (!lists->first || !lists->all)
        return false;
    for (int r = 0; r < problem->relation_count; r++)
        for (int i = 0; i < problem->relations[r].count; i++)
            lists->first[problem->relations[r].stops[i]]++;
    for (int stop = 0; total > 0 && stop < problem->stop_count; stop++)
        lists->first[stop + 1] += lists->first[stop];
    for (int r = problem->relation_count - 1; r >= 0; r--)
        for (int i = 0; i < problem->relations[r].count; i++)
            lists->all[--lists->first[problem->relations[r].stops[i]]] = (struct membership){r, i};
    return true;
}

void memberships_free(struct memberships *lists)
{
    free(lists->first);
    free(lists->all);
}
