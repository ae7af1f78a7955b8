#include "model/amount.h"

#include <inttypes.h>
#include <stdio.h>

struct amount_words amount_in_words(int64_t amount)
{
    struct amount_words words;
    int end = snprintf(words.text, sizeof words.text, "%" PRId64 ".%06d", amount / AMOUNT_SCALE,
                       (int)((uint64_t)amount % AMOUNT_SCALE));
    while (words.text[end - 1] == '0')
        end--;
    if (words.text[end - 1] == '.')
        end--;
    words.text[end] = '\0';
    return words;
}

struct amount_words dimension_in_words(const struct problem *problem, int dimension)
{
    struct amount_words words = {""};
    if (problem->dimensions > 1)
        snprintf(words.text, sizeof words.text, " in dimension %c", '1' + dimension);
    return words;
}
