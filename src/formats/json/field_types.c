/* Each type's reader, and then its writer, which mostly leaves a default unsaid. */
#include "formats/json/field_types.h"

#include <stdlib.h>
#include <string.h>

#include "formats/json/emit.h"
#include "formats/readers.h"

void field_write_object(const struct member *outer, const char *key, const struct field *fields,
                        const void *entry, const void *usual)
{
    struct member member = *outer;
    member.entry = entry;
    emit_open(member.out, key, '{');
    for (const struct field *field = fields; field->name; field++) {
        member.key = field->name;
        member.usual = usual ? (const char *)usual + field->offset : NULL;
        field->write(&member, (const char *)entry + field->offset);
    }
    emit_close(member.out, '}');
}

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

void field_write_switch(const struct member *member, const void *source)
{
    bool on = *(const bool *)source;
    if (!member->usual || on != *(const bool *)member->usual)
        emit_raw(member->out, member->key, on ? "true" : "false");
}

void field_write_string(const struct member *member, const void *source)
{
    emit_string(member->out, member->key, *(char *const *)source);
}

bool field_read_name(const struct value *value, void *target)
{
    struct id name = {0};
    bool ok = value_read_id(value, &name);
    *(char **)target = name.text;
    return ok;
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
