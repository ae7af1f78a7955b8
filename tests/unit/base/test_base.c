#include <string.h>

#include "base/buffer.h"
#include "base/faults.h"
#include "base/random.h"
#include "unit.h"

TEST(faults_keep_the_gravest_kind_past_their_limit)
{
    struct faults faults = {0};
    for (int i = 0; i < FAULTS_MAX + 5; i++)
        faults_add(&faults, FAULT_INVALID, "/stops", "fault %d", i);
    faults_no_memory(&faults);
    ck_assert_int_eq(faults.count, FAULTS_MAX);
    ck_assert_int_eq(faults.kind, FAULT_NO_MEMORY);
    ck_assert_str_eq(faults.list[3].detail, "fault 3");
}

TEST(a_long_detail_is_cut_between_characters)
{
    struct buffer text = {0};
    for (int i = 0; i < 200; i++)
        buffer_print(&text, "€");
    struct faults faults = {0};
    faults_add(&faults, FAULT_INVALID, text.data, "%s", text.data);
    ck_assert_uint_eq(strlen(faults.list[0].detail), 318);
    ck_assert_uint_eq(strlen(faults.list[0].pointer), 126);
    buffer_free(&text);
}

TEST(a_buffer_stays_failed)
{
    struct buffer buffer = {0};
    ck_assert(buffer_print(&buffer, "%s-%d", "van", 3));
    ck_assert(!buffer_reserve(&buffer, SIZE_MAX));
    ck_assert(!buffer_append(&buffer, "x", 1));
    ck_assert_str_eq(buffer.data, "van-3");
    buffer_free(&buffer);
}

TEST(random_numbers_are_even_and_repeatable)
{
    struct random first = random_from_seed(1, 0);
    struct random again = random_from_seed(1, 0);
    struct random other = random_from_seed(1, 1);
    ck_assert(random_bits(&first) == random_bits(&again));
    ck_assert(random_bits(&first) != random_bits(&other));
    int counts[7] = {0};
    for (int i = 0; i < 70000; i++)
        counts[random_below(&first, 7)]++;
    for (int i = 0; i < 7; i++)
        ck_assert_double_eq_tol(counts[i], 10000, 400);
}
