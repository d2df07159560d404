/* The search for x86 processors with AVX2: nearly all since 2013. */
#ifdef __x86_64__
#define TARGET __attribute__((target("avx2,fma")))
#define TILE_ROWS 4
#include "avx.h"

/* Weights have seven bits, so the sum of two products fits in 16. */
INLINE Ints add_products(Ints sums, Ints levels, Ints codes) {
    return sums + (Ints)_mm256_madd_epi16(_mm256_maddubs_epi16((__m256i)levels, (__m256i)codes), _mm256_set1_epi16(1));
}

#include "search.h"

static bool is_supported(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }

const Instructions avx2 = {"avx2", LANES, is_supported, run};
#endif
