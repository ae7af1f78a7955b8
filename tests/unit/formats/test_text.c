#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "formats/text/number.h"
#include "support.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t size;
    const char *text; /* NULL if it is refused, on its second line */
    bool copied;
} encodings[] = {
    {BYTES("é\r\nx"), "é\r\nx", false},
    {BYTES("\xEF\xBB\xBFé"), "é", false},
    {BYTES("a\rb\r\r"), "a\nb\n\n", true},
    {BYTES("\xE9\x80\rx"), "é€\nx", true},
    {BYTES("\xFF\xFEx\0\xE9\0"), "xé", true},
    {BYTES("\xFE\xFF\0x\0\xE9"), "xé", true},
    {BYTES("x\0\xE9\0"), "xé", true},
    {BYTES("\0x\0\xE9"), "xé", true},
    {BYTES("\xFF\xFE\0\0x\0\0\0"), "x", true},
    {BYTES("é\n\xE9"), NULL, false},
    {BYTES("é\n\xED\xA0\x80"), NULL, false},
    {BYTES("\xEF\xBB\xBFx\n\xE9"), NULL, false},
    {BYTES("x\n\xD1\xEA\xEB\xE0\xE4"), NULL, false},
    {BYTES("x\n\x81"), NULL, false},
    {BYTES("\xFF\xFE\n\0x"), NULL, false},
    {BYTES("ab\n\0"), NULL, false},
};

TEST_LOOP(text_is_decoded_or_refused_with_its_line, COUNT_OF(encodings))
{
    struct span text = {encodings[_i].bytes, encodings[_i].bytes + encodings[_i].size};
    struct buffer storage = {0};
    struct faults faults = {0};
    ck_assert(text_decode(text, &text, &storage, &faults) == (encodings[_i].text != NULL));
    if (encodings[_i].text) {
        ck_assert(span_is(text, encodings[_i].text));
        ck_assert((storage.data != NULL) == encodings[_i].copied);
    } else {
        ck_assert_int_eq(faults.list[0].line, 2);
    }
    buffer_free(&storage);
}

static const struct {
    const char *text;
    int64_t millionths; /* -1 if it is refused */
} amounts[] = {
    {"0.6", 600000},
    {"1e-6", 1},
    {"2.50000000000000000000000", 2500000},
    {"0.0000000", 0},
    {"1e12", 1000000000000000000},
    {"0.30000000000000004", 300000},
    {"0.7999999999999999", 800000},
    {"0.09999999999999432", 100000},
    {"5.551115123125783e-17", 0},
    {"123456789.10000001", 123456789100000},
    {"0.0000001", -1},
    {"1.0000000001", -1},
    {"1e-30", -1},
    {"0.3333333333333333", -1},
    {"100000000.0000004", -1},
    {"1000000000000.000001", -1},
    {"1e99999999999", -1},
    {"1e", -1},
    {".", -1},
    {"0x10", -1},
};

TEST_LOOP(amounts_are_exact_or_refused, COUNT_OF(amounts))
{
    int64_t millionths = -1;
    const char *wrong = number_read_amount(span_of(amounts[_i].text), &millionths);
    ck_assert_int_eq(millionths, amounts[_i].millionths);
    ck_assert((wrong != NULL) == (millionths == -1));
}

TEST(numbers_read_as_in_libc_and_are_written_exactly)
{
    struct random random = random_from_seed(2, 0);
    for (int i = 0; i < 20000; i++) {
        double number = (random_unit(&random) - 0.5) * pow(10, random_below(&random, 60) - 30);
        char text[64];
        snprintf(text, sizeof text, "%.*g", 1 + random_below(&random, 24), number);
        struct buffer out = {0};
        bool same = !number_read(span_of(text), &number) && number == strtod(text, NULL);
        number_write(&out, number);
        if (!same || strtod(out.data, NULL) != number)
            ck_abort_msg("%s came back as %s", text, out.data);
        buffer_free(&out);
    }
}
