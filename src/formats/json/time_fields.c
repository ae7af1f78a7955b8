/* The types of field that hold times of day. */
#include <math.h>
#include <stdlib.h>

#include "formats/json/emit.h"
#include "formats/json/field_types.h"
#include "formats/text/number.h"

#define WINDOWS_MAX 100

/* null leaves the time as it is. */
bool field_read_time(const struct value *value, void *time)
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

void field_write_time(const struct member *member, const void *source)
{
    double time = *(const double *)source;
    if (!isnan(time) && (!member->usual || time != *(const double *)member->usual))
        emit_exact_time(member->out, member->key, member->problem, time);
}

bool field_read_window(const struct value *value, void *target)
{
    if (*value->text.begin != '[' || scan_count(value->text) != 2)
        return value_accept(value, "must be a pair, [earliest, latest]");
    struct window window = {0, INFINITY};
    bool ok = true;
    for (struct items i = value_items(value); items_next(&i);)
        ok &= field_read_time(&i.value, i.value.index ? &window.latest : &window.earliest);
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
    emit_exact_time(member->out, NULL, member->problem, window.earliest);
    emit_exact_time(member->out, NULL, member->problem, window.latest);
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

/* Into the stop, or else into the break. */
static bool read_windows(const struct value *value, struct stop *stop, struct vehicle_break *pause)
{
    if (!value_expect_array(value))
        return false;
    if (scan_count(value->text) > WINDOWS_MAX)
        return value_fault(value, "a %s may have at most %d windows", stop ? "stop" : "break",
                           WINDOWS_MAX);
    bool ok = true;
    for (struct items i = value_items(value); ok && items_next(&i);) {
        struct window window = {0};
        ok = field_read_window(&i.value, &window) &&
             ((stop ? stop_add_window(stop, window) : break_add_window(pause, window)) ||
              faults_no_memory(value->faults));
    }
    return ok;
}

static void write_windows(const struct member *member, const struct window *windows, int count)
{
    if (count == 0)
        return;
    emit_open(member->out, member->key, '[');
    for (int i = 0; i < count; i++)
        write_window(member, NULL, windows[i]);
    emit_close(member->out, ']');
}

bool field_read_windows(const struct value *value, void *stop)
{
    return read_windows(value, stop, NULL);
}

void field_write_windows(const struct member *member, const void *source)
{
    const struct stop *stop = source;
    write_windows(member, stop->windows, stop->window_count);
}

bool field_read_break_windows(const struct value *value, void *pause)
{
    return read_windows(value, NULL, pause);
}

void field_write_break_windows(const struct member *member, const void *source)
{
    const struct vehicle_break *pause = source;
    write_windows(member, pause->windows, pause->window_count);
}
