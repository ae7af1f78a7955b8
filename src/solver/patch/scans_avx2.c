/* scans.c, 32 nodes at a time. */
#include "solver/patch/scans.h"

#ifdef __x86_64__
#include "solver/patch/avx2.h"

/* A shuffle gives 0 for a negative index, so index i takes from the tables up to i / 16. With each
 * table stored as its XOR with the one before, all but the last cancel out. */
AVX2 void shuffle_for_avx2(struct rough_table *table, const struct patch *patch)
{
    for (int stop = 0; stop < patch->stop_count; stop++) {
        __m256i before = _mm256_setzero_si256();
        for (int node = 0; node < patch->node_count; node += TABLE) {
            __m256i bytes = swap_middle(split(load(&table->from[stop][node])));
            _mm256_storeu_si256((__m256i *)&table->shuffled[stop][node], bytes ^ before);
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

INLINE int cheapest_among(const struct patch *patch, int stop, int blocks)
{
    struct halves onward[BLOCKS];
    look_up_next(patch, patch->rough.shuffled[stop], blocks, onward);
    struct halves penalties =
        packed_route_table(eight_penalties(patch, stop, 0), eight_penalties(patch, stop, 8));
    __m256i energies[2 * BLOCKS];
    UNROLLED for (size_t i = 0; i < 2 * (size_t)blocks; i++)
    {
        __m256i legs = _mm256_add_epi16(load(&patch->rough.into[stop][i * TABLE]),
                                        joined(onward[i / 2], i % 2));
        energies[i] = _mm256_adds_epi16(_mm256_subs_epi16(legs, load(&patch->trial.leg[i * TABLE])),
                                        by_route(patch, penalties, i));
    }
    return first_least(energies, blocks).node;
}

/* With the number of blocks known, everything stays in registers. */
AVX2 static int cheapest(const struct patch *patch, int stop)
{
    if (patch->node_count <= 2 * PATCH_BLOCK)
        return cheapest_among(patch, stop, 2);
    return patch->node_count <= 3 * PATCH_BLOCK ? cheapest_among(patch, stop, 3)
                                                : cheapest_among(patch, stop, BLOCKS);
}

AVX2 static int nearest(const struct patch *patch, const int16_t *from_centre, unsigned routes)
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
            _mm256_blendv_epi8(load(&from_centre[i * TABLE]), _mm256_set1_epi16(INT16_MAX),
                               _mm256_cvtepi8_epi16(barred));
        nodes = _mm_add_epi8(nodes, _mm_set1_epi8(TABLE));
    }
    return first_least(distances, BLOCKS).node;
}

const struct patch_scans patch_scans_avx2 = {shuffle_for_avx2, shuffle_for_avx2, cheapest,
                                             cheapest_with_rules_avx2, nearest};
#endif
