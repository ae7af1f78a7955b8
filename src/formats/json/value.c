/* A value points to its parent, so a JSON pointer is only spelled out when there is a fault. */
#include "formats/json/value.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/names.h"
#include "formats/text/number.h"
#include "model/problem.h"

struct value value_member(const struct value *object, const char *key)
{
    return (struct value){
        .parent = object, .key = key, .context = object->context, .faults = object->faults};
}

struct items value_items(const struct value *array)
{
    struct items items = {scan_inside(array->text), value_member(array, NULL)};
    items.value.index = -1;
    return items;
}

bool items_next(struct items *items)
{
    items->value.index++;
    return scan_next(&items->rest, &items->value.text);
}

static void spell_pointer(const struct value *value, struct buffer *out)
{
    if (!value->parent)
        return;
    spell_pointer(value->parent, out);
    if (!value->key) {
        buffer_print(out, "/%d", value->index);
        return;
    }
    buffer_append(out, "/", 1);
    for (const char *at = value->key; *at && out->size < 256 && !out->failed; at++) {
        if (*at == '~' || *at == '/')
            buffer_append(out, *at == '~' ? "~0" : "~1", 2);
        else
            buffer_append(out, at, 1);
    }
}

bool value_fault(const struct value *value, const char *format, ...)
{
    if (value->faults->count == FAULTS_MAX)
        return faults_add(value->faults, FAULT_INVALID, NULL, "too many faults to list");
    char detail[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    struct buffer pointer = {0};
    spell_pointer(value, &pointer);
    if (pointer.failed)
        faults_no_memory(value->faults);
    else
        faults_add(value->faults, FAULT_INVALID, pointer.data, "%s", detail);
    buffer_free(&pointer);
    return false;
}

bool value_accept(const struct value *value, const char *wrong)
{
    if (!wrong)
        return true;
    const char *subject = value->key ? value->key : value->parent ? "this entry" : "the body";
    char first = *value->text.begin;
    struct span found = first == '{'   ? span_of("an object")
                        : first == '[' ? span_of("an array")
                                       : value->text;
    return value_fault(value, "%.*s %s; found %.*s", SPAN_QUOTED(span_of(subject)), wrong,
                       SPAN_QUOTED(found));
}

static bool expect(const struct value *value, char first, const char *wrong)
{
    return value_accept(value, *value->text.begin == first ? NULL : wrong);
}

bool value_expect_array(const struct value *value)
{
    return expect(value, '[', "must be an array");
}

/* What has been met of each field of one object. */
struct progress {
    bool seen[FIELDS_MAX];
    bool given[FIELDS_MAX]; /* not null; or misspelled, which is fault enough */
};

static bool refuse_unknown(const struct value *object, struct span key, const struct field *fields,
                           struct progress *progress)
{
    char *name = scan_string(key);
    if (!name)
        return faults_no_memory(object->faults);
    struct value member = value_member(object, name);
    struct hint hint = {.given = span_of(name)};
    for (int i = 0; fields[i].name; i++)
        hint_offer(&hint, fields[i].name);
    for (int i = 0; fields[i].name; i++)
        progress->given[i] |= fields[i].name == hint.nearest;
    value_fault(&member, "unknown field \"%.*s\"; %s", SPAN_QUOTED(hint.given), hint.text);
    free(name);
    return false;
}

static int find_field(const struct field *fields, struct span key)
{
    for (int i = 0; fields[i].name; i++) {
        assert(i < FIELDS_MAX);
        if (scan_says(key, fields[i].name))
            return i;
    }
    return -1;
}

bool value_read_object(const struct value *value, const struct field *fields, void *target)
{
    if (!expect(value, '{', "must be an object"))
        return false;
    bool ok = true;
    struct progress progress = {0};
    struct span rest = scan_inside(value->text);
    for (struct span key, text; scan_next(&rest, &key) && scan_next(&rest, &text);) {
        if (value->faults->count == FAULTS_MAX)
            return false;
        int i = find_field(fields, key);
        if (i < 0) {
            ok = refuse_unknown(value, key, fields, &progress);
            continue;
        }
        struct value member = value_member(value, fields[i].name);
        member.text = text;
        if (progress.seen[i]) {
            ok = value_fault(&member, "duplicate key \"%s\"", member.key);
        } else if (*text.begin != 'n') {
            progress.given[i] = true;
            ok &= fields[i].read(&member, (char *)target + fields[i].offset);
        }
        progress.seen[i] = true;
    }
    for (int i = 0; fields[i].name; i++) {
        if (fields[i].required && !progress.given[i]) {
            struct value member = value_member(value, fields[i].name);
            ok = value_fault(&member, "%s is required", member.key);
        }
    }
    return ok;
}

bool value_read_members(const struct value *value,
                        bool (*read)(const struct value *member, void *target), void *target)
{
    if (!expect(value, '{', "must be an object"))
        return false;
    bool ok = true;
    struct span rest = scan_inside(value->text);
    for (struct span key, text; ok && scan_next(&rest, &key) && scan_next(&rest, &text);) {
        char *name = scan_string(key);
        struct value member = value_member(value, name);
        member.text = text;
        ok = name ? *text.begin == 'n' || read(&member, target) : faults_no_memory(value->faults);
        free(name);
    }
    return ok;
}

int value_count(const struct value *array, int limit)
{
    size_t count = array->text.begin ? scan_count(array->text) : 0;
    if (count <= (size_t)limit)
        return (int)count;
    value_fault(array, "%s has too many entries: %zu, where the limit is %d", array->key, count,
                limit);
    return -1;
}

bool value_has(const struct value *object, const char *key)
{
    struct span member = scan_member(object->text, key);
    return member.begin && *member.begin != 'n';
}

bool value_read_choice(const struct value *value, const char *const *names, int count, int *choice)
{
    char *name = NULL;
    if (!value_read_string(value, &name))
        return false;
    struct hint hint = {.given = span_of(name)};
    int index = hint_find(&hint, names, count);
    if (index < 0)
        value_fault(value, "\"%.*s\" is unknown; %s", SPAN_QUOTED(hint.given), hint.text);
    else
        *choice = index;
    free(name);
    return index >= 0;
}

bool value_read_number(const struct value *value, void *target)
{
    return value_accept(value, number_read(value->text, target));
}

bool value_read_int(const struct value *value, void *target)
{
    return value_accept(value, number_read_int(value->text, target));
}

bool value_read_switch(const struct value *value, void *target)
{
    *(bool *)target = span_is(value->text, "true");
    return value_accept(
        value, *(bool *)target || span_is(value->text, "false") ? NULL : "must be true or false");
}

bool value_read_amount(const struct value *value, void *target)
{
    return value_accept(value, number_read_amount(value->text, target));
}

static bool store_string(const struct value *value, char *string, char **target)
{
    *target = string;
    if (!string)
        faults_no_memory(value->faults);
    return string != NULL;
}

bool value_read_string(const struct value *value, void *target)
{
    return expect(value, '"', "must be a string") &&
           store_string(value, scan_string(value->text), target);
}

bool value_read_raw(const struct value *value, void *target)
{
    return store_string(value, scan_compact(value->text), target);
}

bool value_read_id(const struct value *value, void *target)
{
    struct id *id = target;
    if (*value->text.begin == '"')
        return value_read_string(value, &id->text);
    id->is_integer = true;
    const char *at = value->text.begin + (*value->text.begin == '-');
    while (at < value->text.end && text_is_digit(*at))
        at++;
    if (at == value->text.end)
        return value_read_raw(value, &id->text);
    double number = 0;
    if (number_read(value->text, &number) || number != floor(number) || fabs(number) >= 0x1p53)
        return value_accept(value, "must be a string or an integer");
    char digits[24];
    snprintf(digits, sizeof digits, "%.0f", number);
    return store_string(value, strdup(digits), &id->text);
}

bool value_keep(const struct value *value, void *target)
{
    *(struct value *)target = *value;
    return true;
}

bool value_keep_array(const struct value *value, void *target)
{
    return value_expect_array(value) && value_keep(value, target);
}
