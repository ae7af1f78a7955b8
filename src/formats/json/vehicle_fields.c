/* The fields of vehicles, and of the objects within them. Depots and the profiles' names are read
 * before them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/json/emit.h"
#include "formats/json/entries.h"
#include "formats/json/travel.h"
#include "formats/readers.h"
#include "formats/text/names.h"

#define VEHICLE(member) offsetof(struct vehicle, member)
#define BREAK(member) offsetof(struct vehicle_break, member)

/* A depot that is really called "open" wins. */
static bool read_depot(const struct value *value, bool may_be_open, int *target)
{
    struct id id = {0};
    if (!value_read_id(value, &id))
        return false;
    int depot = directory_find(&((struct reading *)value->context)->depots, id.text);
    bool is_open = may_be_open && strcmp(id.text, "open") == 0;
    free(id.text);
    if (depot < 0 && !is_open)
        return value_accept(value, may_be_open ? "must be a depot's id or \"open\""
                                               : "must be a depot's id");
    *target = depot >= 0 ? depot : END_OPEN;
    return true;
}

static bool read_terminus(const struct value *value, void *target)
{
    return read_depot(value, true, target);
}

static void write_terminus(const struct member *member, int depot, int usual)
{
    if (depot == usual)
        return;
    if (depot == END_OPEN)
        emit_string(member->out, member->key, "open");
    else
        emit_id(member->out, member->key, &member->problem->depots[depot].id);
}

static void write_start(const struct member *member, const void *source)
{
    write_terminus(member, *(const int *)source, 0);
}

static void write_end(const struct member *member, const void *source)
{
    write_terminus(member, *(const int *)source, ((const struct vehicle *)member->entry)->start);
}

static bool read_profile(const struct value *value, void *target)
{
    const struct problem *problem = ((struct reading *)value->context)->problem;
    char *name = NULL;
    if (!value_read_string(value, &name))
        return false;
    int profile = profile_named(problem, name);
    if (profile >= 0) {
        *(int *)target = profile;
    } else {
        struct hint hint = {.given = span_of(name)};
        for (int i = 0; i < problem->profile_count; i++)
            hint_offer(&hint, problem->profiles[i].name);
        value_fault(value, "profile must be a key of profiles, which has no \"%.*s\"%s%.*s%s",
                    SPAN_QUOTED(hint.given), hint.nearest ? "; did you mean " : "",
                    SPAN_QUOTED(span_of(hint.nearest ? hint.nearest : "")),
                    hint.nearest ? "?" : "");
    }
    free(name);
    return profile >= 0;
}

static void write_profile(const struct member *member, const void *source)
{
    int profile = *(const int *)source;
    if (profile != NO_PROFILE)
        emit_string(member->out, member->key, member->problem->profiles[profile].name);
}

static const struct field overtime_fields[] = {
    {"after", value_read_number, field_write_number, offsetof(struct overtime, after), true},
    {"cost", value_read_number, field_write_number, offsetof(struct overtime, cost), true},
    {0},
};

static bool read_overtime(const struct value *value, void *target)
{
    return value_read_object(value, overtime_fields, target);
}

static void write_overtime(const struct member *member, const void *source)
{
    const struct overtime *overtime = source;
    if (overtime->after != 0 || overtime->cost != 0)
        field_write_object(member, member->key, overtime_fields, overtime, NULL);
}

static const struct field rest_fields[] = {
    {"after_travel", value_read_number, field_write_number, offsetof(struct rest, after_travel),
     true},
    {"duration", value_read_number, field_write_number, offsetof(struct rest, duration), true},
    {0},
};

static bool read_rest(const struct value *value, void *target)
{
    return value_read_object(value, rest_fields, target);
}

static void write_rest(const struct member *member, const void *source)
{
    if (isfinite(((const struct rest *)source)->after_travel))
        field_write_object(member, member->key, rest_fields, source, NULL);
}

static bool read_max_load(const struct value *value, void *target)
{
    struct vehicle_break *pause = target;
    pause->limits_load = true;
    return field_read_amounts(value, pause->max_load);
}

static void write_max_load(const struct member *member, const void *source)
{
    const struct vehicle_break *pause = source;
    if (pause->limits_load)
        field_write_amounts(member, pause->max_load);
}

static void write_duration(const struct member *member, const void *source)
{
    emit_number(member->out, member->key, *(const double *)source);
}

static const struct field break_fields[] = {
    {"id", value_read_id, field_write_id, BREAK(id), false},
    {"duration", value_read_number, write_duration, BREAK(duration), true},
    {"time_windows", field_read_break_windows, field_write_break_windows, 0, false},
    {"max_load", read_max_load, write_max_load, 0, false},
    {"always", value_read_switch, field_write_switch, BREAK(always), false},
    {0},
};

static bool read_breaks(const struct value *value, void *target)
{
    struct vehicle *vehicle = target;
    int count = value_expect_array(value) ? value_count(value, MAX_BREAKS) : -1;
    if (count <= 0)
        return count == 0;
    if (!(vehicle->breaks = calloc((size_t)count, sizeof *vehicle->breaks)))
        return faults_no_memory(value->faults);
    vehicle->break_count = count;
    bool ok = true;
    for (struct items i = value_items(value); items_next(&i);) {
        struct vehicle_break *pause = &vehicle->breaks[i.value.index];
        ok &= value_read_object(&i.value, break_fields, pause);
        if (!pause->id.text && !read_numbered_id(&pause->id, i.value.index + 1))
            return faults_no_memory(value->faults);
    }
    return ok;
}

static void write_breaks(const struct member *member, const void *source)
{
    static const struct vehicle_break usual;
    const struct vehicle *vehicle = source;
    if (vehicle->break_count == 0)
        return;
    emit_open(member->out, member->key, '[');
    for (int i = 0; i < vehicle->break_count; i++)
        field_write_object(member, NULL, break_fields, &vehicle->breaks[i], &usual);
    emit_close(member->out, ']');
}

static bool read_reload_depots(const struct value *value, void *target)
{
    struct reloads *reloads = target;
    int count = value_expect_array(value) ? value_count(value, DEPOTS_MAX) : -1;
    if (count <= 0)
        return count == 0 &&
               value_fault(value, "name at least one depot, or leave depots out for the start");
    if (!(reloads->depots = calloc((size_t)count, sizeof *reloads->depots)))
        return faults_no_memory(value->faults);
    for (struct items i = value_items(value); items_next(&i); reloads->depot_count++)
        if (!read_depot(&i.value, false, &reloads->depots[i.value.index]))
            return false;
    return true;
}

static void write_reload_depots(const struct member *member, const void *source)
{
    const struct reloads *reloads = source;
    if (reloads->depot_count == 0)
        return;
    emit_open(member->out, member->key, '[');
    for (int i = 0; i < reloads->depot_count; i++)
        emit_id(member->out, NULL, &member->problem->depots[reloads->depots[i]].id);
    emit_close(member->out, ']');
}

static const struct field reload_fields[] = {
    {"depots", read_reload_depots, write_reload_depots, 0, false},
    {"service", value_read_number, field_write_number, offsetof(struct reloads, service), false},
    {"max", value_read_int, field_write_int, offsetof(struct reloads, max), false},
    {0},
};

static bool read_reloads(const struct value *value, void *target)
{
    ((struct reloads *)target)->allowed = true;
    return value_read_object(value, reload_fields, target);
}

static void write_reloads(const struct member *member, const void *source)
{
    if (((const struct reloads *)source)->allowed)
        field_write_object(member, member->key, reload_fields, source, member->usual);
}

#define NUMBER(name)                                                                               \
    {                                                                                              \
#name, value_read_number, field_write_number, VEHICLE(name), false                         \
    }

const struct field vehicle_fields[] = {
    {"id", value_read_id, field_write_id, VEHICLE(id), true},
    {"count", field_read_count, field_write_count, VEHICLE(count), false},
    {"capacity", field_read_amounts, field_write_amounts, VEHICLE(capacity), false},
    {"start", read_terminus, write_start, VEHICLE(start), false},
    {"end", read_terminus, write_end, VEHICLE(end), false},
    {"shift", field_read_window, field_write_window, VEHICLE(shift), false},
    {"skills", field_read_skills, field_write_skills, VEHICLE(skills), false},
    NUMBER(max_duration),
    NUMBER(max_distance),
    {"max_stops", value_read_int, field_write_int, VEHICLE(max_stops), false},
    NUMBER(fixed_cost),
    NUMBER(cost_per_distance),
    NUMBER(cost_per_duration),
    {"metadata", value_read_raw, field_write_raw, VEHICLE(metadata), false},
    {"type", field_read_name, field_write_string, VEHICLE(type), false},
    {"profile", read_profile, write_profile, VEHICLE(profile), false},
    NUMBER(speed_factor),
    NUMBER(max_travel_time),
    NUMBER(cost_per_travel_time),
    NUMBER(cost_per_service_time),
    {"overtime", read_overtime, write_overtime, VEHICLE(overtime), false},
    {"breaks", read_breaks, write_breaks, 0, false},
    {"rest", read_rest, write_rest, VEHICLE(rest), false},
    {"reloads", read_reloads, write_reloads, VEHICLE(reloads), false},
    {0},
};
