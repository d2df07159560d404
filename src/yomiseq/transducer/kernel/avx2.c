/* The search for x86 processors with AVX2: nearly all since 2013. */
#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2,fma")))
#define LANES 8
#define TILE_ROWS 4
#define LEVEL_SHIFT 0
#include "vectors.h"

/* Weights have seven bits, so the sum of two products fits in 16. */
INLINE Ints add_products(Ints sums, Ints levels, Ints codes) {
    return sums + (Ints)_mm256_madd_epi16(_mm256_maddubs_epi16((__m256i)levels, (__m256i)codes), _mm256_set1_epi16(1));
}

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

#include "search.h"

static bool is_supported(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }

const Instructions avx2 = {"avx2", LANES, is_supported, run};
#endif
