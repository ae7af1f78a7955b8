/* Jansson escapes the strings that need it; numbers are number.c's. */
#include "formats/json/emit.h"

#include <math.h>
#include <string.h>

#include "formats/answer.h"
#include "formats/text/number.h"
#include "model/times.h"

static void put(struct buffer *out, const char *text)
{
    buffer_append(out, text, strlen(text));
}

static void start_value(struct buffer *out, const char *key)
{
    if (out->failed)
        return;
    char last = out->data[out->size - 1];
    if (last != '{' && last != '[' && last != ':')
        put(out, ",");
    if (key) {
        put(out, "\"");
        put(out, key);
        put(out, "\":");
    }
}

void emit_begin(struct buffer *out)
{
    put(out, "{");
}

void emit_open(struct buffer *out, const char *key, char bracket)
{
    start_value(out, key);
    buffer_append(out, &bracket, 1);
}

void emit_close(struct buffer *out, char bracket)
{
    buffer_append(out, &bracket, 1);
}

void emit_string(struct buffer *out, const char *key, const char *string)
{
    if (!string)
        return;
    start_value(out, key);
    json_t *value = json_string(string);
    if (!value || !answer_dump(value, out))
        out->failed = true;
    json_decref(value);
}

void emit_key(struct buffer *out, const char *name)
{
    emit_string(out, NULL, name);
    put(out, ":");
}

void emit_raw(struct buffer *out, const char *key, const char *json)
{
    if (!json)
        return;
    start_value(out, key);
    put(out, json);
}

static void emit_real(struct buffer *out, const char *key, double number,
                      void (*write)(struct buffer *out, double value))
{
    start_value(out, key);
    if (isfinite(number))
        write(out, number);
    else
        put(out, "null");
}

void emit_number(struct buffer *out, const char *key, double number)
{
    emit_real(out, key, number, number_write);
}

void emit_rounded(struct buffer *out, const char *key, double number)
{
    emit_real(out, key, number, number_write_rounded);
}

void emit_amount(struct buffer *out, const char *key, int64_t millionths)
{
    start_value(out, key);
    number_write_amount(out, millionths);
}

void emit_amounts(struct buffer *out, const char *key, const struct problem *problem,
                  const int64_t *amounts)
{
    if (problem->dimensions == 1) {
        emit_amount(out, key, amounts[0]);
        return;
    }
    emit_open(out, key, '[');
    for (int d = 0; d < problem->dimensions; d++)
        emit_amount(out, NULL, amounts[d]);
    emit_close(out, ']');
}

void emit_time(struct buffer *out, const char *key, const struct problem *problem, double time)
{
    if (problem->time_form == TIME_NUMBER)
        emit_rounded(out, key, time);
    else
        emit_string(out, key, time_in_words(problem, time).text);
}

void emit_exact_time(struct buffer *out, const char *key, const struct problem *problem,
                     double time)
{
    if (problem->time_form == TIME_NUMBER || isinf(time))
        emit_number(out, key, time);
    else
        emit_string(out, key, time_in_full(problem, time).text);
}

void emit_pauses(struct buffer *out, const struct problem *problem, const struct vehicle *vehicle,
                 const struct pause *pauses, int count, time_emitter *emit)
{
    emit_open(out, "breaks", '[');
    for (int i = 0; i < count; i++) {
        emit_open(out, NULL, '{');
        if (pauses[i].which == PAUSE_REST)
            emit_raw(out, "id", "null");
        else
            emit_id(out, "id", &vehicle->breaks[pauses[i].which].id);
        emit_number(out, "after", pauses[i].after);
        emit(out, "start", problem, pauses[i].start);
        emit(out, "end", problem, pauses[i].end);
        emit_close(out, '}');
    }
    emit_close(out, ']');
}

void emit_id(struct buffer *out, const char *key, const struct id *id)
{
    if (id->is_integer)
        emit_raw(out, key, id->text);
    else
        emit_string(out, key, id->text);
}
