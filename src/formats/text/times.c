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

static void count_from(double origin, double *time)
{
    *time = round(1000 * (*time - origin)) / 1000;
}

/* For a time whose 0 means that none was given. */
static void count_bound_from(double origin, double *time)
{
    if (*time > 0)
        count_from(origin, time);
}

static void count_windows_from(double origin, struct window *windows, int count)
{
    for (int i = 0; i < count; i++) {
        count_bound_from(origin, &windows[i].earliest);
        count_from(origin, &windows[i].latest);
    }
}

static void count_routes_from(double origin, struct plan *plan)
{
    for (struct plan_route *route = plan->routes; route < plan->routes + plan->route_count;
         route++) {
        count_from(origin, &route->departure);
        count_from(origin, &route->left_at);
        for (int i = 0; i < route->pause_count; i++) {
            count_from(origin, &route->pauses[i].start);
            count_from(origin, &route->pauses[i].end);
        }
    }
    for (int i = 0; plan->past && i < plan->visit_count; i++) {
        count_from(origin, &plan->past[i].arrival);
        count_from(origin, &plan->past[i].departure);
    }
}

static void move_origin(struct problem *problem, double by)
{
    problem->time_origin += (int64_t)by;
    for (int i = 0; i < problem->vehicle_count; i++) {
        struct vehicle *vehicle = &problem->vehicles[i];
        count_windows_from(by, &vehicle->shift, 1);
        for (int b = 0; b < vehicle->break_count; b++)
            count_windows_from(by, vehicle->breaks[b].windows, vehicle->breaks[b].window_count);
    }
    for (int i = 0; i < problem->stop_count; i++) {
        count_windows_from(by, problem->stops[i].windows, problem->stops[i].window_count);
        count_bound_from(by, &problem->stops[i].release);
    }
    if (problem->has_now)
        count_from(by, &problem->now);
    if (problem->routes)
        count_routes_from(by, problem->routes);
}

void times_settle(const struct time_reading *reading, struct problem *problem)
{
    problem->time_form = reading->form;
    if (reading->form != TIME_RFC3339)
        return;
    problem->time_offset = reading->offset;
    move_origin(problem,
                DAY * floor((reading->earliest + reading->offset) / DAY) - reading->offset);
}

void times_reach_back(struct problem *problem, double time)
{
    if (time < 0)
        move_origin(problem, DAY * floor(time / DAY));
}
