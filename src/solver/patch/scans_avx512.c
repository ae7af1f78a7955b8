/* scans.c with AVX-512. A row of a table fits in four registers, so a permutation looks it up. */
#include "solver/patch/scans.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX512 __attribute__((target("avx512bw")))
#define INLINE AVX512 __attribute__((always_inline)) static inline
#define UNROLLED _Pragma("GCC unroll 4")
#define BLOCKS (PATCH_NODES / PATCH_BLOCK)

INLINE __m512i numbers_at(const int16_t *numbers, size_t block)
{
    return _mm512_loadu_si512(&numbers[block * PATCH_BLOCK]);
}

INLINE __m512i bytes_at(const uint8_t *bytes, size_t block)
{
    return _mm512_cvtepu8_epi16(_mm256_loadu_si256((const __m256i *)&bytes[block * PATCH_BLOCK]));
}

INLINE __m512i look_up(const int16_t *row, __m512i nodes, size_t blocks)
{
    __m512i low = _mm512_permutex2var_epi16(numbers_at(row, 0), nodes, numbers_at(row, 1));
    if (blocks <= 2)
        return low;
    __m512i high = _mm512_permutex2var_epi16(numbers_at(row, 2), nodes, numbers_at(row, 3));
    __mmask32 is_high = _mm512_test_epi16_mask(nodes, _mm512_set1_epi16(2 * PATCH_BLOCK));
    return _mm512_mask_blend_epi16(is_high, low, high);
}

INLINE __m512 grown(__m512 overloads)
{
    __m512 stops = _mm512_max_ps(overloads, _mm512_setzero_ps());
    return stops * (1 + (float)OVERLOAD_GROWTH * stops);
}

INLINE __m512i penalty_table(const struct patch *patch, int stop)
{
    __m512 overloads = _mm512_loadu_ps(patch->trial.overload);
    __m512 penalties = _mm512_loadu_ps(patch->rough_load_penalty) *
                       (grown(overloads + patch->size[stop]) - grown(overloads));
    __m512i whole =
        _mm512_cvttps_epi32(_mm512_min_ps(penalties, _mm512_set1_ps(ROUGH_MAX_PENALTY)));
    return _mm512_castsi256_si512(_mm512_cvtepi32_epi16(whole));
}

/* Where the least of the numbers first stands; NONE if that is INT16_MAX. */
INLINE int first_least(const __m512i *numbers, size_t blocks)
{
    __m512i least = numbers[0];
    UNROLLED for (size_t block = 1; block < blocks; block++) least =
        _mm512_min_epi16(least, numbers[block]);
    __m256i half =
        _mm256_min_epi16(_mm512_castsi512_si256(least), _mm512_extracti64x4_epi64(least, 1));
    __m128i quarter =
        _mm_min_epi16(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
    __m128i sign = _mm_set1_epi16(INT16_MIN);
    __m128i lowest = _mm_minpos_epu16(quarter ^ sign) ^ sign;
    if (_mm_extract_epi16(lowest, 0) == INT16_MAX)
        return NONE;
    uint64_t found[2] = {0};
    UNROLLED for (size_t block = 0; block < blocks; block++)
    {
        uint64_t equal = _mm512_cmpeq_epi16_mask(numbers[block], _mm512_broadcastw_epi16(lowest));
        found[block / 2] |= equal << block % 2 * PATCH_BLOCK;
    }
    return patch_first_bit(found[0], found[1]);
}

INLINE int cheapest_among(const struct patch *patch, int stop, size_t blocks)
{
    const struct patch_state *trial = &patch->trial;
    __m512i penalties = penalty_table(patch, stop);
    __m512i energies[BLOCKS];
    UNROLLED for (size_t block = 0; block < blocks; block++)
    {
        __m512i onward = look_up(patch->rough.from[stop], bytes_at(trial->next, block), blocks);
        __m512i legs = _mm512_add_epi16(numbers_at(patch->rough.into[stop], block), onward);
        __m512i penalty = _mm512_permutexvar_epi16(bytes_at(trial->route, block), penalties);
        energies[block] =
            _mm512_adds_epi16(_mm512_subs_epi16(legs, numbers_at(trial->leg, block)), penalty);
    }
    return first_least(energies, blocks);
}

AVX512 static int cheapest(const struct patch *patch, int stop)
{
    return patch->node_count <= 2 * PATCH_BLOCK ? cheapest_among(patch, stop, 2)
                                                : cheapest_among(patch, stop, BLOCKS);
}

AVX512 static int nearest(const struct patch *patch, const int16_t *from_centre, unsigned routes)
{
    __uint128_t stops = ((__uint128_t)1 << patch->stop_count) - 1;
    __m512i distances[BLOCKS];
    UNROLLED for (size_t block = 0; block < BLOCKS; block++)
    {
        __m512i bits = _mm512_sllv_epi16(_mm512_set1_epi16(1), bytes_at(patch->now.route, block));
        __mmask32 open = _mm512_mask_testn_epi16_mask((__mmask32)(stops >> block * PATCH_BLOCK),
                                                      bits, _mm512_set1_epi16((int16_t)routes));
        distances[block] = _mm512_mask_blend_epi16(open, _mm512_set1_epi16(INT16_MAX),
                                                   numbers_at(from_centre, block));
    }
    return first_least(distances, BLOCKS);
}

const struct patch_scans patch_scans_avx512 = {
    .prepare_with_rules = shuffle_for_avx2,
    .cheapest = cheapest,
    .cheapest_with_rules = cheapest_with_rules_avx2,
    .nearest = nearest,
};
#endif
