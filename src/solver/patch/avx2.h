/* What the AVX2 scans share. A gather is slow, so numbers are looked up by byte shuffles instead:
 * their low and high bytes apart, from tables of 16. */
#ifndef QVRP_SOLVER_PATCH_AVX2_H
#define QVRP_SOLVER_PATCH_AVX2_H

#include <immintrin.h>

#include "solver/patch/scans.h"

#define AVX2 __attribute__((target("avx2")))
#define INLINE AVX2 __attribute__((always_inline)) static inline
#define UNROLLED _Pragma("GCC unroll 8")
#define BLOCKS (PATCH_NODES / PATCH_BLOCK)
#define TABLE 16

/* The bytes of some numbers of 16 bits. */
struct halves {
    __m256i low;
    __m256i high;
};

INLINE __m256i load(const void *from)
{
    return _mm256_loadu_si256(from);
}

/* Unpacking and packing go by halves of a register; this makes up for either. */
INLINE __m256i swap_middle(__m256i bytes)
{
    return _mm256_permute4x64_epi64(bytes, 0xD8);
}

/* Each half of the register becomes the low bytes of its numbers, then their high bytes. */
INLINE __m256i split(__m256i numbers)
{
    return _mm256_shuffle_epi8(numbers, _mm256_broadcastsi128_si256(_mm_setr_epi8(
                                            0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15)));
}

/* The first or second 16 numbers. */
INLINE __m256i joined(struct halves halves, bool second)
{
    return second ? _mm256_unpackhi_epi8(halves.low, halves.high)
                  : _mm256_unpacklo_epi8(halves.low, halves.high);
}

/* Each node's number in a row of a shuffled table, at the node that follows it in the trial. */
INLINE void look_up_next(const struct patch *patch, const int16_t *row, int blocks,
                         struct halves *numbers)
{
    __m256i indices[BLOCKS];
    UNROLLED for (size_t block = 0; block < (size_t)blocks; block++)
    {
        indices[block] = swap_middle(load(&patch->trial.next[block * PATCH_BLOCK]));
        numbers[block] = (struct halves){0};
    }
    const __m128i *table = (const __m128i *)row;
    for (int i = 0; i < 2 * blocks; i++, table += 2) {
        __m256i low = _mm256_broadcastsi128_si256(table[0]);
        __m256i high = _mm256_broadcastsi128_si256(table[1]);
        UNROLLED for (int block = 0; block < blocks; block++)
        {
            numbers[block].low ^= _mm256_shuffle_epi8(low, indices[block]);
            numbers[block].high ^= _mm256_shuffle_epi8(high, indices[block]);
            indices[block] = _mm256_sub_epi8(indices[block], _mm256_set1_epi8(TABLE));
        }
    }
}

/* A number for each route, as a table; from 16 bits and from 32. */
INLINE struct halves route_table(const int16_t *numbers)
{
    _Static_assert(PATCH_ROUTES == TABLE, "the routes make one table");
    __m256i bytes = split(load(numbers));
    return (struct halves){_mm256_permute4x64_epi64(bytes, 0x88),
                           _mm256_permute4x64_epi64(bytes, 0xDD)};
}

INLINE struct halves packed_route_table(__m256i first, __m256i second)
{
    __m256i bytes = split(_mm256_packs_epi32(first, second));
    return (struct halves){
        _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 0, 4, 1, 5)),
        _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(2, 6, 3, 7, 2, 6, 3, 7))};
}

/* The numbers of the routes that the i-th 16 nodes of the trial are on. */
INLINE __m256i by_route(const struct patch *patch, struct halves table, size_t i)
{
    __m256i routes = swap_middle(load(&patch->trial.route[i / 2 * PATCH_BLOCK]));
    return joined((struct halves){_mm256_shuffle_epi8(table.low, routes),
                                  _mm256_shuffle_epi8(table.high, routes)},
                  i % 2);
}

/* Where the least of the numbers first stands; NONE if that is INT16_MAX. */
INLINE struct place_found first_least(const __m256i *numbers, int blocks)
{
    __m256i least = numbers[0];
    UNROLLED for (int i = 1; i < 2 * blocks; i++) least = _mm256_min_epi16(least, numbers[i]);
    __m128i sign = _mm_set1_epi16(INT16_MIN);
    __m128i half = _mm_min_epi16(_mm256_castsi256_si128(least), _mm256_extracti128_si256(least, 1));
    least = _mm256_broadcastw_epi16(_mm_minpos_epu16(half ^ sign) ^ sign);
    uint64_t found[2] = {0};
    UNROLLED for (int block = 0; block < blocks; block++, numbers += 2)
    {
        __m256i equal = _mm256_packs_epi16(_mm256_cmpeq_epi16(numbers[0], least),
                                           _mm256_cmpeq_epi16(numbers[1], least));
        found[block / 2] |= (uint64_t)(uint32_t)_mm256_movemask_epi8(swap_middle(equal))
                            << block % 2 * 32;
    }
    int number = (int16_t)_mm256_extract_epi16(least, 0);
    return (struct place_found){number == INT16_MAX ? NONE : patch_first_bit(found[0], found[1]),
                                number};
}

#endif
