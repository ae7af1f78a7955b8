/* detour_on_plane, eight positions at a time. */
#include "solver/moves/detour.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

/* Visit i in the lower half and visit i + 4 in the upper. */
AVX2 static inline __m256 load_pair(const struct visit *visit)
{
    return _mm256_loadu2_m128(&visit[4].x, &visit[0].x);
}

/* {before[7], now[0], ..., now[6]} */
AVX2 static inline __m256 shift_in(__m256 before, __m256 now)
{
    __m256i straddle = _mm256_castps_si256(_mm256_permute2f128_ps(before, now, 0x21));
    return _mm256_castsi256_ps(_mm256_alignr_epi8(_mm256_castps_si256(now), straddle, 12));
}

AVX2 static inline __m128 least_everywhere(__m128 low, __m128 high)
{
    __m128 least = _mm_min_ps(low, high);
    least = _mm_min_ps(least, _mm_shuffle_ps(least, least, 0x4E));
    return _mm_min_ps(least, _mm_shuffle_ps(least, least, 0xB1));
}

/* The least detour of the eight lanes, at the earliest position that has it. */
AVX2 static inline struct detour reduce(__m256 detours, __m256 positions)
{
    __m128 low = _mm256_castps256_ps128(detours);
    __m128 high = _mm256_extractf128_ps(detours, 1);
    __m128 least = least_everywhere(low, high);
    __m128 never = _mm_set1_ps(INFINITY);
    __m128 earliest = least_everywhere(
        _mm_blendv_ps(never, _mm256_castps256_ps128(positions), _mm_cmpeq_ps(low, least)),
        _mm_blendv_ps(never, _mm256_extractf128_ps(positions, 1), _mm_cmpeq_ps(high, least)));
    return (struct detour){_mm_cvtss_f32(least), _mm_cvttss_si32(earliest)};
}

AVX2 struct detour detour_on_plane_avx2(const struct instance *instance, const struct visit *visits,
                                        int first, int last, int stop)
{
    const struct node *node = &instance->nodes[stop];
    __m256 x = _mm256_set1_ps(node->x);
    __m256 y = _mm256_set1_ps(node->y);
    __m256 rounder = _mm256_set1_ps(instance->rounder);
    __m256 end = _mm256_set1_ps((float)last);
    __m256 best_positions = _mm256_set1_ps((float)first);
    __m256 positions = best_positions + _mm256_setr_ps(0, 1, 2, 3, 4, 5, 6, 7);
    __m256 best = _mm256_set1_ps(INFINITY);
    __m256 before = _mm256_set1_ps(detour_distance(&visits[first - 1], node, instance->rounder));
    for (int at = first; at <= last; at += 8) {
        __m256 a = load_pair(&visits[at]);
        __m256 b = load_pair(&visits[at + 1]);
        __m256 c = load_pair(&visits[at + 2]);
        __m256 d = load_pair(&visits[at + 3]);
        __m256 ab = _mm256_shuffle_ps(a, b, 0x44);
        __m256 cd = _mm256_shuffle_ps(c, d, 0x44);
        __m256 dx = _mm256_shuffle_ps(ab, cd, 0x88) - x;
        __m256 dy = _mm256_shuffle_ps(ab, cd, 0xDD) - y;
        __m256 legs =
            _mm256_shuffle_ps(_mm256_shuffle_ps(a, b, 0xAA), _mm256_shuffle_ps(c, d, 0xAA), 0x88);

        __m256 back = (_mm256_sqrt_ps(dx * dx + dy * dy) + rounder) - rounder;
        __m256 detours = shift_in(before, back) + back - legs;
        __m256 shorter = _mm256_and_ps(_mm256_cmp_ps(detours, best, _CMP_LT_OQ),
                                       _mm256_cmp_ps(positions, end, _CMP_LE_OQ));
        best = _mm256_blendv_ps(best, detours, shorter);
        best_positions = _mm256_blendv_ps(best_positions, positions, shorter);
        positions += _mm256_set1_ps(8);
        before = back;
    }
    return reduce(best, best_positions);
}
#endif
