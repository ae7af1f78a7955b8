/* A matrix holds millions of short numbers, for which strtod and printf are several times slower
 * than needed. Digits below 2^53 and a power of ten up to 10^22 are both exact as doubles, so one
 * multiplication or division rounds correctly; libc gets the rest. Amounts never pass through a
 * double, which could not hold their 18 digits. The process must stay in the C locale. */
#include "formats/text/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/problem.h"

#define AMOUNT_PLACES 6
#define EXACT_POWER_MAX 22
#define DIGITS_FULL 1000000000000000000ULL /* from here on, another digit might overflow */
#define NUMBER_SIZE_MAX 400

static const char not_a_number[] = "must be a number";
static const char too_large[] = "is too large";

static const double powers_of_ten[EXACT_POWER_MAX + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
};

/* digits × 10^exponent, cut after 19 significant digits. */
struct decimal {
    bool negative;
    uint64_t digits;
    int exponent;
};

static bool take_sign(struct span *text)
{
    if (text->begin == text->end || (*text->begin != '-' && *text->begin != '+'))
        return false;
    return *text->begin++ == '-';
}

static bool read_exponent(struct span text, int *exponent)
{
    bool negative = take_sign(&text);
    int size = 0;
    for (const char *at = text.begin; at < text.end; at++) {
        if (!text_is_digit(*at))
            return false;
        if (size < 10000)
            size = size * 10 + (*at - '0');
    }
    *exponent += negative ? -size : size;
    return text.begin < text.end;
}

static inline bool read_decimal(struct span text, struct decimal *decimal)
{
    if (span_size(text) > NUMBER_SIZE_MAX)
        return false;
    *decimal = (struct decimal){.negative = take_sign(&text)};
    bool has_digit = false;
    bool in_fraction = false;
    for (const char *at = text.begin; at < text.end; at++) {
        if (text_is_digit(*at)) {
            bool fits = decimal->digits < DIGITS_FULL;
            if (fits)
                decimal->digits = decimal->digits * 10 + (uint64_t)(*at - '0');
            decimal->exponent += !fits - in_fraction;
            has_digit = true;
        } else if (*at == '.' && !in_fraction) {
            in_fraction = true;
        } else {
            return has_digit && (*at == 'e' || *at == 'E') &&
                   read_exponent((struct span){at + 1, text.end}, &decimal->exponent);
        }
    }
    return has_digit;
}

const char *number_read(struct span text, double *value)
{
    struct decimal decimal;
    if (!read_decimal(text, &decimal))
        return not_a_number;
    if (decimal.digits <= 1ULL << 53 && abs(decimal.exponent) <= EXACT_POWER_MAX) {
        double digits = decimal.negative ? -(double)decimal.digits : (double)decimal.digits;
        *value = decimal.exponent < 0 ? digits / powers_of_ten[-decimal.exponent]
                                      : digits * powers_of_ten[decimal.exponent];
        return NULL;
    }
    char copy[NUMBER_SIZE_MAX + 1];
    memcpy(copy, text.begin, span_size(text));
    copy[span_size(text)] = '\0';
    double result = strtod(copy, NULL);
    if (!isfinite(result))
        return too_large;
    *value = result;
    return NULL;
}

const char *number_read_int(struct span text, int *value)
{
    double real = 0;
    const char *wrong = number_read(text, &real);
    if (wrong == not_a_number || real != floor(real))
        return "must be a whole number";
    if (wrong || fabs(real) > INT32_MAX)
        return too_large;
    *value = (int)real;
    return NULL;
}

/* Rounds away the last `places` digits if they are zeros, or only the noise of binary arithmetic:
 * a number printed to a double's full precision that is very near a whole millionth. */
static bool round_noise(uint64_t *digits, int places)
{
    double error = (double)*digits * pow(10, -places); /* in millionths */
    uint64_t rounded = 0;
    if (places <= 19) {
        uint64_t unit = (uint64_t)powers_of_ten[places];
        uint64_t rest = *digits % unit;
        bool up = rest > unit / 2;
        rounded = *digits / unit + up;
        error = (double)(up ? unit - rest : rest) / (double)unit;
    }
    uint64_t significant = *digits;
    while (significant > 0 && significant % 10 == 0)
        significant /= 10;
    bool noise = significant >= 100000000000000ULL && error <= fmax(1e-3, 4e-16 * (double)rounded);
    bool exact = *digits == 0 || (rounded > 0 && error == 0);
    *digits = rounded;
    return exact || noise;
}

const char *number_read_amount(struct span text, int64_t *millionths)
{
    const uint64_t most = (uint64_t)AMOUNT_MAX * AMOUNT_SCALE;
    struct decimal decimal;
    if (!read_decimal(text, &decimal))
        return not_a_number;
    int shift = decimal.exponent + AMOUNT_PLACES;
    if (shift < 0 && !round_noise(&decimal.digits, -shift))
        return "has more than six decimal places";
    for (; shift > 0 && decimal.digits > 0 && decimal.digits <= most; shift--)
        decimal.digits *= 10;
    if (decimal.digits > most)
        return "must be between 0 and 10^12";
    *millionths = decimal.negative ? -(int64_t)decimal.digits : (int64_t)decimal.digits;
    return NULL;
}

void number_write_amount(struct buffer *out, int64_t millionths)
{
    uint64_t digits = millionths < 0 ? -(uint64_t)millionths : (uint64_t)millionths;
    int places = AMOUNT_PLACES;
    for (; places > 0 && digits % 10 == 0; places--)
        digits /= 10;
    char text[32];
    char *at = text + sizeof text;
    for (int written = 0; digits > 0 || written <= places; written++) {
        if (written == places && places > 0)
            *--at = '.';
        *--at = (char)('0' + digits % 10);
        digits /= 10;
    }
    if (millionths < 0)
        *--at = '-';
    buffer_append(out, at, (size_t)(text + sizeof text - at));
}

static void write_real(struct buffer *out, double value, int most_digits)
{
    double millionths = rint(value * AMOUNT_SCALE);
    if (fabs(millionths) < 1e15 && millionths / AMOUNT_SCALE == value) {
        number_write_amount(out, (int64_t)millionths);
        return;
    }
    char text[32];
    int digits = fabs(value) < 1e15 ? 15 : 17; /* a large seed keeps its digits, with no exponent */
    int size = snprintf(text, sizeof text, "%.*g", digits, value);
    while (digits < most_digits && strtod(text, NULL) != value)
        size = snprintf(text, sizeof text, "%.*g", ++digits, value);
    buffer_append(out, text, (size_t)size);
}

void number_write(struct buffer *out, double value)
{
    write_real(out, value, 17);
}

void number_write_rounded(struct buffer *out, double value)
{
    write_real(out, value, 15);
}
