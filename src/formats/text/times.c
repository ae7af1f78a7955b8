#include "formats/text/times.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "formats/text/number.h"

#define DAY 86400

/* Takes one of these characters off the text. */
static bool take(struct span *text, const char *choices)
{
    bool found = span_size(*text) > 0 && strchr(choices, *text->begin);
    text->begin += found;
    return found;
}

static bool take_number(struct span *text, int least_digits, int most_digits, int most, int *number)
{
    int digits = 0;
    for (*number = 0; digits < most_digits && span_size(*text) > 0 && text_is_digit(*text->begin);
         digits++)
        *number = 10 * *number + (*text->begin++ - '0');
    return digits >= least_digits && *number <= most;
}

static bool take_clock(struct span *text, int most_hours, int *seconds)
{
    int hour = 0;
    int minute = 0;
    int second = 0;
    bool valid = take_number(text, 1, 3, most_hours, &hour) && take(text, ":") &&
                 take_number(text, 2, 2, 59, &minute) &&
                 (!take(text, ":") || take_number(text, 2, 2, 60, &second));
    *seconds = 3600 * hour + 60 * minute + second;
    return valid;
}

static bool take_date(struct span *text, time_t *midnight)
{
    int year;
    int month;
    int day;
    if (!(take_number(text, 4, 4, 5000, &year) && take(text, "-") &&
          take_number(text, 2, 2, 12, &month) && take(text, "-") &&
          take_number(text, 2, 2, 31, &day)) ||
        year < 1971)
        return false;
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    *midnight = timegm(&date);
    return date.tm_mon == month - 1; /* it would turn 30 February into March */
}

static const char *read_rfc3339(struct span text, double *time, int *offset)
{
    time_t midnight;
    int seconds;
    if (!take_date(&text, &midnight) || !take(&text, "Tt ") || !take_clock(&text, 23, &seconds))
        return "must be a number of seconds, HH:MM[:SS] or a date like 2026-03-02T08:00:00+01:00";
    double fraction = 0;
    if (take(&text, "."))
        for (int place = 1, digit; take_number(&text, 1, 1, 9, &digit); place++)
            fraction += digit * pow(10, -place);
    int sign = take(&text, "+") ? 1 : take(&text, "-") ? -1 : 0;
    *offset = 0;
    if (!(sign ? take_clock(&text, 23, offset) : take(&text, "Zz")) || span_size(text) > 0 ||
        *offset % 60)
        return "must end in Z or an offset like +01:00";
    *offset *= sign;
    *time = (double)(midnight + seconds - *offset) + fraction;
    return NULL;
}

const char *time_read(struct time_reading *reading, struct span text, double *time)
{
    enum time_form form = TIME_NUMBER;
    struct span rest = text;
    int seconds;
    int offset = 0;
    const char *wrong = NULL;
    if (take_clock(&rest, 999, &seconds) && span_size(rest) == 0) {
        form = TIME_CLOCK;
        *time = seconds;
    } else if (number_read(text, time)) {
        form = TIME_RFC3339;
        wrong = read_rfc3339(text, time, &offset);
    } else if (*time < 0 || *time > MEASURE_MAX) {
        wrong = "must be from 0 to 10^13";
    }
    static const char *const mixed[] = {
        [TIME_NUMBER] = "must be a number, like the times before it",
        [TIME_CLOCK] = "must be HH:MM[:SS], like the times before it",
        [TIME_RFC3339] = "must be an RFC 3339 date, like the times before it",
    };
    if (wrong || (reading->count > 0 && form != reading->form))
        return wrong ? wrong : mixed[reading->form];
    if (reading->count == 0 || *time < reading->earliest)
        *reading = (struct time_reading){reading->count, form, *time, offset};
    reading->count++;
    return NULL;
}

static void count_from(double origin, struct window *window)
{
    window->earliest = fmax(0, round(1000 * (window->earliest - origin)) / 1000);
    window->latest = round(1000 * (window->latest - origin)) / 1000;
}

void times_settle(const struct time_reading *reading, struct problem *problem)
{
    problem->time_form = reading->form;
    if (reading->form != TIME_RFC3339)
        return;
    double origin = DAY * floor((reading->earliest + reading->offset) / DAY) - reading->offset;
    problem->time_origin = (int64_t)origin;
    problem->time_offset = reading->offset;
    for (int i = 0; i < problem->vehicle_count; i++)
        count_from(origin, &problem->vehicles[i].shift);
    for (int i = 0; i < problem->stop_count; i++)
        for (int w = 0; w < problem->stops[i].window_count; w++)
            count_from(origin, &problem->stops[i].windows[w]);
}
