/* The 256-bit vectors that avx2.c and avx_vnni.c share. */
#include <immintrin.h>

#define LANES 8
#define LEVEL_SHIFT 0
#include "vectors.h"

INLINE Floats load_codes(const int8_t *codes) {
    return _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(_mm_loadl_epi64((const void *)codes)));
}

INLINE void store_low_bytes(uint8_t *to, Ints values) {
    __m256i low = (__m256i)(values & 255);
    __m128i shorts = _mm_packs_epi32(_mm256_castsi256_si128(low), _mm256_extracti128_si256(low, 1));
    _mm_storel_epi64((void *)to, _mm_packus_epi16(shorts, shorts));
}

INLINE float total(Floats values) {
    __m128 four = _mm256_castps256_ps128(values) + _mm256_extractf128_ps(values, 1);
    __m128 two = four + _mm_movehl_ps(four, four);
    return two[0] + two[1];
}

INLINE Floats at_least(Floats values, float low) { return _mm256_max_ps(values, all(low)); }
INLINE Floats at_most(Floats values, float high) { return _mm256_min_ps(values, all(high)); }
