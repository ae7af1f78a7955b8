/* scans.c, 32 nodes at a time. A gather is slow, so numbers are looked up by byte shuffles instead:
 * their low and high bytes apart, from tables of 16. */
#include "solver/patch/scans.h"

#ifdef __x86_64__
#include <immintrin.h>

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

/* A shuffle gives 0 for a negative index, so index i takes from the tables up to i / 16. With each
 * table stored as its XOR with the one before, all but the last cancel out. */
AVX2 static void prepare(struct patch *patch)
{
    for (int stop = 0; stop < patch->stop_count; stop++) {
        __m256i before = _mm256_setzero_si256();
        for (int node = 0; node < patch->node_count; node += TABLE) {
            __m256i bytes = swap_middle(split(load(&patch->rough_from[stop][node])));
            _mm256_storeu_si256((__m256i *)&patch->shuffled_from[stop][node], bytes ^ before);
            before = bytes;
        }
    }
}

INLINE __m256 grown(__m256 overloads)
{
    __m256 stops = _mm256_max_ps(overloads, _mm256_setzero_ps());
    return stops * (1 + (float)OVERLOAD_GROWTH * stops);
}

INLINE __m256i eight_penalties(const struct patch *patch, int stop, int route)
{
    __m256 overloads = _mm256_loadu_ps(&patch->trial.overload[route]);
    __m256 penalties = _mm256_loadu_ps(&patch->rough_load_penalty[route]) *
                       (grown(overloads + patch->size[stop]) - grown(overloads));
    return _mm256_cvttps_epi32(_mm256_min_ps(penalties, _mm256_set1_ps(ROUGH_MAX_PENALTY)));
}

INLINE struct halves penalty_table(const struct patch *patch, int stop)
{
    _Static_assert(PATCH_ROUTES == TABLE, "the penalties make one table");
    __m256i bytes =
        split(_mm256_packs_epi32(eight_penalties(patch, stop, 0), eight_penalties(patch, stop, 8)));
    return (struct halves){
        _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 0, 4, 1, 5)),
        _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(2, 6, 3, 7, 2, 6, 3, 7))};
}

/* Where the least of the numbers first stands; NONE if that is INT16_MAX. */
INLINE int first_least(const __m256i *numbers, int blocks)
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
    if (_mm256_extract_epi16(least, 0) == INT16_MAX)
        return NONE;
    return patch_first_bit(found[0], found[1]);
}

INLINE int cheapest_among(const struct patch *patch, int stop, int blocks)
{
    const struct patch_state *trial = &patch->trial;
    __m256i indices[BLOCKS];
    struct halves onward[BLOCKS] = {0};
    UNROLLED for (size_t block = 0; block < (size_t)blocks; block++) indices[block] =
        swap_middle(load(&trial->next[block * PATCH_BLOCK]));
    const __m128i *table = (const __m128i *)patch->shuffled_from[stop];
    for (int i = 0; i < 2 * blocks; i++, table += 2) {
        __m256i low = _mm256_broadcastsi128_si256(table[0]);
        __m256i high = _mm256_broadcastsi128_si256(table[1]);
        UNROLLED for (int block = 0; block < blocks; block++)
        {
            onward[block].low ^= _mm256_shuffle_epi8(low, indices[block]);
            onward[block].high ^= _mm256_shuffle_epi8(high, indices[block]);
            indices[block] = _mm256_sub_epi8(indices[block], _mm256_set1_epi8(TABLE));
        }
    }
    struct halves penalties = penalty_table(patch, stop);
    __m256i energies[2 * BLOCKS];
    UNROLLED for (size_t i = 0; i < 2 * (size_t)blocks; i++)
    {
        __m256i routes = swap_middle(load(&trial->route[i / 2 * PATCH_BLOCK]));
        struct halves penalty = {_mm256_shuffle_epi8(penalties.low, routes),
                                 _mm256_shuffle_epi8(penalties.high, routes)};
        __m256i legs = _mm256_add_epi16(load(&patch->rough_into[stop][i * TABLE]),
                                        joined(onward[i / 2], i % 2));
        energies[i] = _mm256_adds_epi16(_mm256_subs_epi16(legs, load(&trial->leg[i * TABLE])),
                                        joined(penalty, i % 2));
    }
    return first_least(energies, blocks);
}

/* With the number of blocks known, everything stays in registers. */
AVX2 static int cheapest(const struct patch *patch, int stop)
{
    if (patch->node_count <= 2 * PATCH_BLOCK)
        return cheapest_among(patch, stop, 2);
    return patch->node_count <= 3 * PATCH_BLOCK ? cheapest_among(patch, stop, 3)
                                                : cheapest_among(patch, stop, BLOCKS);
}

AVX2 static int nearest(const struct patch *patch, int stop, unsigned routes)
{
    __m128i bits = _mm_set1_epi64x((int64_t)0x8040201008040201U);
    __m128i spread =
        _mm_shuffle_epi8(_mm_cvtsi32_si128((int)routes), _mm_set_epi64x(0x0101010101010101, 0));
    __m128i is_taken = _mm_cmpeq_epi8(spread & bits, bits);
    __m128i nodes = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m256i distances[2 * BLOCKS];
    UNROLLED for (size_t i = 0; i < 2 * (size_t)BLOCKS; i++)
    {
        __m128i barred =
            _mm_shuffle_epi8(is_taken,
                             _mm_loadu_si128((const __m128i *)&patch->now.route[i * TABLE])) |
            _mm_cmpgt_epi8(nodes, _mm_set1_epi8((char)(patch->stop_count - 1)));
        distances[i] =
            _mm256_blendv_epi8(load(&patch->rough_into[stop][i * TABLE]),
                               _mm256_set1_epi16(INT16_MAX), _mm256_cvtepi8_epi16(barred));
        nodes = _mm_add_epi8(nodes, _mm_set1_epi8(TABLE));
    }
    return first_least(distances, BLOCKS);
}

const struct patch_scans patch_scans_avx2 = {prepare, cheapest, nearest};
#endif
