#include "model/rules/rule.h"

#include <assert.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/times.h"

/* Leaves room in a pointer for its entry, or for a cell of a matrix. */
#define KEYED_POINTER_MAX 88

struct entry entry_of_stop(const struct stop *stop, int index)
{
    if (stop->role == ROLE_STOP)
        return entry_of("stops", index);
    return (struct entry){"shipments", index, stop->role == ROLE_PICKUP ? "/pickup" : "/delivery"};
}

struct pointer entry_pointer(struct entry entry, const char *field)
{
    struct pointer pointer;
    const char *part = entry.part ? entry.part : "";
    int length = entry.index < 0 ? snprintf(pointer.text, sizeof pointer.text, "/%s%s%s",
                                            entry.list, part, field)
                                 : snprintf(pointer.text, sizeof pointer.text, "/%s/%d%s%s",
                                            entry.list, entry.index, part, field);
    assert(length < (int)sizeof pointer.text);
    (void)length;
    return pointer;
}

struct pointer pointer_with_key(const char *before, const char *key)
{
    struct pointer pointer;
    size_t used = (size_t)snprintf(pointer.text, sizeof pointer.text, "%s/", before);
    for (; *key && used < KEYED_POINTER_MAX + (((unsigned char)*key & 0xC0) == 0x80 ? 3 : 0);
         key++) {
        if (*key == '~' || *key == '/') {
            pointer.text[used++] = '~';
            pointer.text[used++] = *key == '~' ? '0' : '1';
        } else {
            pointer.text[used++] = *key;
        }
    }
    pointer.text[used] = '\0';
    return pointer;
}

void rule_refuse(struct validation *validation, struct entry entry, const char *field,
                 const char *format, ...)
{
    /* Longer than a fault's, so that faults_add does the cutting, between characters. */
    char detail[2 * sizeof validation->faults->list[0].detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    validation->valid = faults_add(validation->faults, FAULT_INVALID,
                                   entry_pointer(entry, field).text, "%s", detail);
}

void rule_require_range(struct validation *validation, struct entry entry, const char *field,
                        double value, double min, double max)
{
    if (!(value >= min && value <= max))
        rule_refuse(validation, entry, field, "%s must be from %g to %g, not %.15g",
                    strrchr(field, '/') + 1, min, max, value);
}

void rule_require_window(struct validation *validation, struct entry entry, const char *field,
                         struct window window)
{
    rule_require_range(validation, entry, field, window.earliest, 0, MEASURE_MAX);
    if (!(window.latest >= window.earliest))
        rule_refuse(validation, entry, field, "%s must not end before it begins",
                    strrchr(field, '/') + 1);
}

static bool make_room_for_violation(struct check *check)
{
    struct solution *solution = check->solution;
    if (solution->violation_count < check->violation_room)
        return true;
    if (check->violation_room > INT_MAX / 4)
        return false;
    int room = 2 * check->violation_room + 8;
    struct violation *grown = realloc(solution->violations, (size_t)room * sizeof *grown);
    if (!grown)
        return false;
    solution->violations = grown;
    check->violation_room = room;
    return true;
}

void rule_violate(struct check *check, enum violation_kind kind, int stop, const char *format, ...)
{
    struct solution *solution = check->solution;
    check->violated = true;
    if (!solution)
        return;
    struct violation violation = {
        .kind = kind, .route = check->route, .stop = visit_is_reload(stop) ? NO_STOP : stop};
    va_list arguments;
    va_start(arguments, format);
    if (make_room_for_violation(check) && vasprintf(&violation.detail, format, arguments) >= 0)
        solution->violations[solution->violation_count++] = violation;
    else
        check->out_of_memory = true;
    va_end(arguments);
}

const char *stop_in_words(const struct stop *stop)
{
    static const char *const words[] = {
        [ROLE_STOP] = "Stop", [ROLE_PICKUP] = "The pickup of", [ROLE_DELIVERY] = "The delivery of"};
    return words[stop->role];
}

const char *trip_in_words(const struct trip *trip)
{
    return trip->by_detour ? "Serving it by the best detours" : "Serving it alone";
}

bool rule_explain(struct unassigned *entry, enum reason reason, const char *format, ...)
{
    entry->reason = reason;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&entry->detail, format, arguments) < 0)
        entry->detail = NULL;
    va_end(arguments);
    return entry->detail != NULL;
}

bool rule_explain_more(struct unassigned *entry, const char *format, ...)
{
    char *before = entry->detail;
    char *more;
    va_list arguments;
    va_start(arguments, format);
    bool written = vasprintf(&more, format, arguments) >= 0;
    va_end(arguments);
    if (!written)
        return false;
    written = rule_explain(entry, entry->reason, "%s %s", before, more);
    free(before);
    free(more);
    return written;
}

bool rule_explain_hold(const struct trip *trip, struct unassigned *entry)
{
    bool is_now = trip->hold == HOLD_NOW;
    return trip->hold == HOLD_SHIFT ||
           rule_explain_more(
               entry, "It cannot set out before %s, which is %s.",
               is_now ? "now" : "the stop's release",
               time_in_words(trip->problem, is_now ? trip->problem->now : trip->stop->release)
                   .text);
}

bool rule_explain_limit(const struct trip *trip, struct unassigned *entry, const char *field,
                        double taken, double limit)
{
    return rule_explain(entry, REASON_ROUTE_LIMIT,
                        "%s takes %.10g, but \"%s\" has a %s of %.10g. Raise that, "
                        "or serve it from a nearer depot.",
                        trip_in_words(trip), taken, trip->vehicle->id.text, field, limit);
}
