/* Each type's reader, and then its writer, which mostly leaves a default unsaid. */
#include "formats/json/field_types.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/json/emit.h"
#include "formats/readers.h"
#include "formats/text/number.h"
#include "model/times.h"

#define WINDOWS_MAX 100

void field_write_number(const struct member *member, const void *source)
{
    double number = *(const double *)source;
    if (!member->usual || number != *(const double *)member->usual)
        emit_number(member->out, member->key, number);
}

void field_write_int(const struct member *member, const void *source)
{
    int number = *(const int *)source;
    if (!member->usual || number != *(const int *)member->usual)
        emit_number(member->out, member->key, number);
}

void field_write_id(const struct member *member, const void *source)
{
    emit_id(member->out, member->key, source);
}

void field_write_raw(const struct member *member, const void *source)
{
    emit_raw(member->out, member->key, *(char *const *)source);
}

static const struct field coordinate_fields[] = {
    {"x", value_keep, NULL, 0 * sizeof(struct value), false},
    {"y", value_keep, NULL, 1 * sizeof(struct value), false},
    {"lon", value_keep, NULL, 2 * sizeof(struct value), false},
    {"lat", value_keep, NULL, 3 * sizeof(struct value), false},
    {0},
};

bool field_read_location(const struct value *value, void *target)
{
    struct reading *reading = value->context;
    struct location *location = target;
    struct value parts[4] = {0};
    if (!value_read_object(value, coordinate_fields, parts))
        return false;
    bool planar = parts[0].text.begin || parts[1].text.begin;
    bool geographic = parts[2].text.begin || parts[3].text.begin;
    const struct value *pair = geographic ? &parts[2] : &parts[0];
    if (planar == geographic || !pair[0].text.begin || !pair[1].text.begin)
        return value_fault(value, "a location needs either lat and lon, or x and y");
    if (reading->has_location && geographic != reading->problem->geographic)
        return value_fault(value, "this location has %s, but an earlier one has %s; keep to one",
                           planar ? "x and y" : "lat and lon", planar ? "lat and lon" : "x and y");
    reading->has_location = true;
    reading->problem->geographic = geographic;
    location->known = value_read_number(&pair[0], &location->x);
    location->known &= value_read_number(&pair[1], &location->y);
    return location->known;
}

void field_write_location(const struct member *member, const void *source)
{
    const struct location *location = source;
    bool geographic = member->problem->geographic;
    if (!location->known)
        return;
    emit_open(member->out, member->key, '{');
    emit_number(member->out, geographic ? "lat" : "x", geographic ? location->y : location->x);
    emit_number(member->out, geographic ? "lon" : "y", geographic ? location->x : location->y);
    emit_close(member->out, '}');
}

bool field_read_index(const struct value *value, void *target)
{
    ((struct reading *)value->context)->index_count++;
    return value_read_int(value, target);
}

void field_write_index(const struct member *member, const void *source)
{
    if (member->indexed)
        emit_number(member->out, member->key, *(const int *)source);
}

bool field_read_count(const struct value *value, void *target)
{
    if (*value->text.begin != '"')
        return value_read_int(value, target);
    bool unlimited = scan_says(value->text, "unlimited");
    *(int *)target = COUNT_UNLIMITED;
    return value_accept(value, unlimited ? NULL : "must be a whole number or \"unlimited\"");
}

void field_write_count(const struct member *member, const void *source)
{
    if (*(const int *)source == COUNT_UNLIMITED)
        emit_string(member->out, member->key, "unlimited");
    else
        emit_number(member->out, member->key, *(const int *)source);
}

bool field_read_amounts(const struct value *value, void *target)
{
    struct reading *reading = value->context;
    bool is_list = *value->text.begin == '[';
    size_t count = is_list ? scan_count(value->text) : 1;
    if (count < 1 || count > MAX_DIMENSIONS)
        return value_fault(value, "%s must list 1 to %d amounts, not %zu", value->key,
                           MAX_DIMENSIONS, count);
    if (reading->has_amounts && (int)count != reading->problem->dimensions)
        return value_fault(
            value, "%s has %zu amount%s, but those before it have %d; give each the same number",
            value->key, count, count == 1 ? "" : "s", reading->problem->dimensions);
    reading->has_amounts = true;
    reading->problem->dimensions = (int)count;
    if (!is_list)
        return value_read_amount(value, target);
    bool ok = true;
    for (struct items i = value_items(value); items_next(&i);)
        ok &= value_read_amount(&i.value, (int64_t *)target + i.value.index);
    return ok;
}

void field_write_amounts(const struct member *member, const void *source)
{
    emit_amounts(member->out, member->key, member->problem, source);
}

void field_write_nonzero_amounts(const struct member *member, const void *source)
{
    if (memcmp(source, member->usual, (size_t)member->problem->dimensions * sizeof(int64_t)) != 0)
        field_write_amounts(member, source);
}

/* null leaves the time as it is. */
static bool read_time(const struct value *value, double *time)
{
    struct reading *reading = value->context;
    char *text = NULL;
    if (*value->text.begin == 'n' ||
        (*value->text.begin == '"' && !value_read_string(value, &text)))
        return *value->text.begin == 'n';
    double number;
    const char *wrong = text && !number_read(span_of(text), &number)
                            ? "must be a number without quotes"
                            : time_read(&reading->times, text ? span_of(text) : value->text, time);
    free(text);
    return value_accept(value, wrong);
}

bool field_read_window(const struct value *value, void *target)
{
    if (*value->text.begin != '[' || scan_count(value->text) != 2)
        return value_accept(value, "must be a pair, [earliest, latest]");
    struct window window = {0, INFINITY};
    bool ok = true;
    for (struct items i = value_items(value); items_next(&i);)
        ok &= read_time(&i.value, i.value.index ? &window.latest : &window.earliest);
    if (ok && window.latest < window.earliest)
        return value_fault(value, "this ends before it begins%s",
                           ((struct reading *)value->context)->times.form == TIME_CLOCK
                               ? "; after midnight, count on from 24:00"
                               : "");
    if (ok)
        *(struct window *)target = window;
    return ok;
}

static void write_window(const struct member *member, const char *key, struct window window)
{
    emit_open(member->out, key, '[');
    for (int i = 0; i < 2; i++) {
        double time = i ? window.latest : window.earliest;
        if (member->problem->time_form == TIME_NUMBER || isinf(time))
            emit_number(member->out, NULL, time);
        else
            emit_string(member->out, NULL, time_in_full(member->problem, time).text);
    }
    emit_close(member->out, ']');
}

/* A shift from midnight may be all that gives the request its form of time. */
void field_write_window(const struct member *member, const void *source)
{
    const struct window *window = source;
    if (window->earliest > 0 || isfinite(window->latest) ||
        member->problem->time_form != TIME_NUMBER)
        write_window(member, member->key, *window);
}

bool field_read_windows(const struct value *value, void *stop)
{
    if (!value_expect_array(value))
        return false;
    if (scan_count(value->text) > WINDOWS_MAX)
        return value_fault(value, "a stop may have at most %d windows", WINDOWS_MAX);
    bool ok = true;
    for (struct items i = value_items(value); ok && items_next(&i);) {
        struct window window = {0};
        ok = field_read_window(&i.value, &window) &&
             (stop_add_window(stop, window) || faults_no_memory(value->faults));
    }
    return ok;
}

void field_write_windows(const struct member *member, const void *source)
{
    const struct stop *stop = source;
    if (stop->window_count == 0)
        return;
    emit_open(member->out, member->key, '[');
    for (int i = 0; i < stop->window_count; i++)
        write_window(member, NULL, stop->windows[i]);
    emit_close(member->out, ']');
}

bool field_read_skills(const struct value *value, void *target)
{
    struct problem *problem = ((struct reading *)value->context)->problem;
    if (!value_expect_array(value))
        return false;
    bool ok = true;
    for (struct items i = value_items(value); ok && items_next(&i);) {
        struct id name = {0};
        ok = value_read_id(&i.value, &name) &&
             (problem_add_skill(problem, target, name.text) || faults_no_memory(value->faults));
        free(name.text);
        if (problem->skill_count > SKILLS_MAX)
            return value_fault(value, "a request may name at most %d different skills", SKILLS_MAX);
    }
    return ok;
}

void field_write_skills(const struct member *member, const void *source)
{
    const struct skills *skills = source;
    if (skills->count == 0)
        return;
    emit_open(member->out, member->key, '[');
    for (int i = 0; i < skills->count; i++)
        emit_string(member->out, NULL, member->problem->skills[skills->list[i]]);
    emit_close(member->out, ']');
}

/* The depots are read first. One that is really called "open" wins. */
bool field_read_depot_id(const struct value *value, void *target)
{
    struct id id = {0};
    if (!value_read_id(value, &id))
        return false;
    int depot = directory_find(&((struct reading *)value->context)->depots, id.text);
    bool is_end = strcmp(value->key, "end") == 0;
    bool is_open = is_end && strcmp(id.text, "open") == 0;
    free(id.text);
    if (depot < 0 && !is_open)
        return value_accept(value,
                            is_end ? "must be a depot's id or \"open\"" : "must be a depot's id");
    *(int *)target = depot >= 0 ? depot : END_OPEN;
    return true;
}

void field_write_start(const struct member *member, const void *source)
{
    int depot = *(const int *)source;
    if (depot != 0)
        emit_id(member->out, member->key, &member->problem->depots[depot].id);
}

void field_write_end(const struct member *member, const void *source)
{
    int depot = *(const int *)source;
    if (depot == END_OPEN)
        emit_string(member->out, member->key, "open");
    else if (depot != ((const struct vehicle *)member->entry)->start)
        emit_id(member->out, member->key, &member->problem->depots[depot].id);
}
