/* The search for x86 processors with AVX-512 and VNNI: Intel's servers from Cascade Lake, and AMD from Zen 4. */
#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,fma")))
#define LANES 16
#define TILE_ROWS 8
#define LEVEL_SHIFT 0
#include "vectors.h"

INLINE Ints add_products(Ints sums, Ints levels, Ints codes) {
    /* Given the intrinsic for this instruction, GCC copies the sums to other registers and back at every turn. */
    __asm__("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(levels), "v"(codes));
    return sums;
}

INLINE Floats load_codes(const int8_t *codes) {
    return _mm512_cvtepi32_ps(_mm512_cvtepi8_epi32(_mm_loadu_si128((const void *)codes)));
}

INLINE void store_low_bytes(uint8_t *to, Ints values) {
    _mm_storeu_si128((void *)to, _mm512_cvtepi32_epi8((__m512i)values));
}

INLINE float total(Floats values) { return _mm512_reduce_add_ps(values); }
INLINE Floats at_least(Floats values, float low) { return _mm512_max_ps(values, all(low)); }
INLINE Floats at_most(Floats values, float high) { return _mm512_min_ps(values, all(high)); }

#include "search.h"

static bool is_supported(void) {
    return __builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
}

const Instructions avx512_vnni = {"avx512-vnni", LANES, is_supported, run};
#endif
