#include "formats/export/unserved.h"

#include <math.h>
#include <stdlib.h>

/* Kept at a group's leader. A stop without a group is a group of one. */
struct group {
    const struct stop *served;
    const struct stop *dearest;
    bool required;
};

static void survey(const struct problem *problem, const struct solution *solution,
                   const int *leaders, struct group *groups)
{
    for (int i = 0; i < problem->stop_count; i++) {
        const struct stop *stop = &problem->stops[i];
        struct group *group = &groups[leaders[i]];
        group->required |= !stop->optional;
        if (!group->dearest || stop->penalty > group->dearest->penalty)
            group->dearest = stop;
    }
    for (int r = 0; r < solution->route_count; r++)
        for (int at = 0; at < solution->routes[r].length; at++) {
            int stop = solution->routes[r].visits[at].stop;
            if (!visit_is_reload(stop))
                groups[leaders[stop]].served = &problem->stops[stop];
        }
}

struct unserved *unserved_list(const struct problem *problem, const struct solution *solution)
{
    size_t room = (size_t)problem->stop_count + 1;
    int *leaders = problem_group_leaders(problem);
    struct group *groups = calloc(room, sizeof *groups);
    struct unserved *list = leaders && groups ? calloc(room, sizeof *list) : NULL;
    if (!list)
        goto done;
    survey(problem, solution, leaders, groups);
    struct unserved *next = list;
    for (int i = 0; i < solution->unassigned_count; i++) {
        const struct unassigned *entry = &solution->unassigned[i];
        const struct stop *stop = &problem->stops[entry->stop];
        const struct group *group = &groups[leaders[entry->stop]];
        bool pays = !group->required && group->dearest == stop;
        *next++ = (struct unserved){stop, entry, NULL, pays ? stop->penalty : NAN};
    }
    for (int i = 0; i < problem->stop_count; i++) {
        const struct stop *served = groups[leaders[i]].served;
        if (served && served != &problem->stops[i])
            *next++ = (struct unserved){&problem->stops[i], NULL, served, NAN};
    }
done:
    free(leaders);
    free(groups);
    return list;
}

const char *unserved_kind(const struct unserved *entry)
{
    return entry->unassigned ? "unassigned" : "alternative";
}

void unserved_explain(const struct unserved *entry, struct buffer *out)
{
    if (entry->unassigned)
        buffer_print(out, "%s", entry->unassigned->detail);
    else
        buffer_print(out, "Its group is served at \"%s\".", entry->served->place.id.text);
}
