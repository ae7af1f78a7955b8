/* Each kind of entry has a table, and a new field is a new row. */
#include "formats/json/entries.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/readers.h"
#include "formats/text/number.h"

#define WINDOWS_MAX 100

static const struct field coordinate_fields[] = {
    {"x", value_keep, 0 * sizeof(struct value), false},
    {"y", value_keep, 1 * sizeof(struct value), false},
    {"lon", value_keep, 2 * sizeof(struct value), false},
    {"lat", value_keep, 3 * sizeof(struct value), false},
    {0},
};

static bool read_location(const struct value *value, void *target)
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

static bool read_index(const struct value *value, void *target)
{
    ((struct reading *)value->context)->index_count++;
    return value_read_int(value, target);
}

static bool read_count(const struct value *value, void *target)
{
    if (*value->text.begin != '"')
        return value_read_int(value, target);
    bool unlimited = scan_says(value->text, "unlimited");
    *(int *)target = COUNT_UNLIMITED;
    return value_accept(value, unlimited ? NULL : "must be a whole number or \"unlimited\"");
}

static bool read_amounts(const struct value *value, void *target)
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

static bool read_window(const struct value *value, void *target)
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

static bool read_windows(const struct value *value, void *stop)
{
    if (!value_expect_array(value))
        return false;
    if (scan_count(value->text) > WINDOWS_MAX)
        return value_fault(value, "a stop may have at most %d windows", WINDOWS_MAX);
    bool ok = true;
    for (struct items i = value_items(value); ok && items_next(&i);) {
        struct window window = {0};
        ok = read_window(&i.value, &window) &&
             (stop_add_window(stop, window) || faults_no_memory(value->faults));
    }
    return ok;
}

static bool read_skills(const struct value *value, void *target)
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

/* The depots are read first. One that is really called "open" wins. */
static bool read_depot_id(const struct value *value, void *target)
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

const struct field depot_fields[] = {
    {"id", value_read_id, offsetof(struct place, id), true},
    {"location", read_location, offsetof(struct place, location), false},
    {"index", read_index, offsetof(struct place, row), false},
    {0},
};

const struct field vehicle_fields[] = {
    {"id", value_read_id, offsetof(struct vehicle, id), true},
    {"count", read_count, offsetof(struct vehicle, count), false},
    {"capacity", read_amounts, offsetof(struct vehicle, capacity), false},
    {"start", read_depot_id, offsetof(struct vehicle, start), false},
    {"end", read_depot_id, offsetof(struct vehicle, end), false},
    {"shift", read_window, offsetof(struct vehicle, shift), false},
    {"skills", read_skills, offsetof(struct vehicle, skills), false},
    {"max_duration", value_read_number, offsetof(struct vehicle, max_duration), false},
    {"max_distance", value_read_number, offsetof(struct vehicle, max_distance), false},
    {"max_stops", value_read_int, offsetof(struct vehicle, max_stops), false},
    {"fixed_cost", value_read_number, offsetof(struct vehicle, fixed_cost), false},
    {"cost_per_distance", value_read_number, offsetof(struct vehicle, cost_per_distance), false},
    {"cost_per_duration", value_read_number, offsetof(struct vehicle, cost_per_duration), false},
    {"metadata", value_read_raw, offsetof(struct vehicle, metadata), false},
    {0},
};

const struct field stop_fields[] = {
    {"id", value_read_id, offsetof(struct stop, place.id), true},
    {"location", read_location, offsetof(struct stop, place.location), false},
    {"index", read_index, offsetof(struct stop, place.row), false},
    {"demand", read_amounts, offsetof(struct stop, demand), false},
    {"pickup", read_amounts, offsetof(struct stop, pickup), false},
    {"service", value_read_number, offsetof(struct stop, service), false},
    {"skills", read_skills, offsetof(struct stop, skills), false},
    {"priority", value_read_int, offsetof(struct stop, priority), false},
    {"time_windows", read_windows, 0, false},
    {"metadata", value_read_raw, offsetof(struct stop, metadata), false},
    {0},
};
