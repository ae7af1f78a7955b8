/* VEHICLES_ALLOWED_CLIENTS_SECTION as skills. Stops that the same vehicles may serve form a group,
 * and a group needs one skill unless every vehicle may serve it. The groups are found by partition
 * refinement, in time that is in proportion to the section. */
#include <stdio.h>
#include <stdlib.h>

#include "formats/vrplib/vrplib_reading.h"

struct group {
    int size;
    int vehicles; /* how many may serve it */
    int in_row;   /* how many of its stops the row names */
    int target;   /* the group that those go to, itself or a new one; -1 between rows */
    int skill;    /* counted from 1; 0 for none */
};

struct partition {
    const struct vrplib_reading *reading;
    struct group *groups;
    int group_count;
    int *group_of; /* by stop */
    bool *in_row;  /* by stop */
    int *row;      /* the stops that one vehicle may serve, each once */
    int row_length;
};

static bool read_row(struct partition *p, int vehicle)
{
    const struct vrplib_reading *r = p->reading;
    struct vrplib_part row = r->allowed[vehicle];
    while (p->row_length > 0)
        p->in_row[p->row[--p->row_length]] = false;
    for (struct span word; span_size(word = span_word(&row.text)) > 0;) {
        int node = 0;
        if (!vrplib_read_index(&r->file, VRPLIB_DIMENSION, r->size, word, row.line, &node) ||
            !vrplib_accept(&r->file, row.line, "an allowed client", word,
                           r->entries[node] < 0 ? "must not be a depot" : NULL))
            return false;
        int stop = r->entries[node];
        if (!p->in_row[stop])
            p->row[p->row_length++] = stop;
        p->in_row[stop] = true;
    }
    return true;
}

/* Splits each group of which the row names only a part. */
static void refine(struct partition *p)
{
    for (int i = 0; i < p->row_length; i++)
        p->groups[p->group_of[p->row[i]]].in_row++;
    for (int i = 0; i < p->row_length; i++) {
        int *index = &p->group_of[p->row[i]];
        struct group *group = &p->groups[*index];
        if (group->target < 0) {
            group->target = group->in_row == group->size ? *index : p->group_count++;
            p->groups[group->target].vehicles = group->vehicles + 1;
        }
        *index = group->target;
        group->size--;
        p->groups[*index].size++;
        if (--group->in_row == 0)
            group->target = -1;
    }
}

/* A skill is named after the first node that needs it. */
static bool give_stops_skills(struct partition *p)
{
    const struct vrplib_file *file = &p->reading->file;
    struct problem *problem = p->reading->problem;
    for (int i = 0; i < problem->stop_count; i++) {
        struct group *group = &p->groups[p->group_of[i]];
        struct stop *stop = &problem->stops[i];
        if (group->vehicles == problem->vehicle_count)
            continue;
        char name[32];
        snprintf(name, sizeof name, "site-%s", stop->place.id.text);
        if (!problem_add_skill(problem, &stop->skills,
                               group->skill ? problem->skills[group->skill - 1] : name))
            return faults_no_memory(file->faults);
        group->skill = stop->skills.list[0] + 1;
        if (problem->skill_count > SKILLS_MAX)
            return faults_add_line(file->faults, FAULT_INVALID,
                                   file->parts[VRPLIB_VEHICLES_ALLOWED_CLIENTS_SECTION].line,
                                   "the clients may have at most %d different sets of vehicles",
                                   SKILLS_MAX);
    }
    return true;
}

static bool give_vehicle_skills(const struct partition *p, struct vehicle *vehicle)
{
    for (int i = 0; i < p->row_length; i++) {
        int skill = p->groups[p->group_of[p->row[i]]].skill;
        if (skill && !skills_add(&vehicle->skills, skill - 1))
            return faults_no_memory(p->reading->file.faults);
    }
    return true;
}

void vrplib_read_allowed(const struct vrplib_reading *r)
{
    struct problem *problem = r->problem;
    size_t room = (size_t)problem->stop_count + 1;
    struct partition p = {
        .reading = r,
        .groups = calloc(room, sizeof *p.groups),
        .group_count = 1,
        .group_of = calloc(room, sizeof *p.group_of),
        .in_row = calloc(room, sizeof *p.in_row),
        .row = calloc(room, sizeof *p.row),
    };
    bool ok = p.groups && p.group_of && p.in_row && p.row;
    if (!ok)
        faults_no_memory(r->file.faults);
    for (size_t i = 0; ok && i < room; i++)
        p.groups[i] = (struct group){.size = i == 0 ? problem->stop_count : 0, .target = -1};
    for (int i = 0; ok && i < problem->vehicle_count; i++)
        if ((ok = read_row(&p, i)))
            refine(&p);
    ok = ok && give_stops_skills(&p);
    for (int i = 0; ok && i < problem->vehicle_count; i++)
        ok = read_row(&p, i) && give_vehicle_skills(&p, &problem->vehicles[i]);
    free(p.groups);
    free(p.group_of);
    free(p.in_row);
    free(p.row);
}
