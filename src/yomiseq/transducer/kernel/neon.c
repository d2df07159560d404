/* The search for 64-bit ARM processors whose NEON has dot products, such as Apple's and Graviton from the second. */
#ifdef __aarch64__
#include <arm_neon.h>
#ifdef __linux__
#include <sys/auxv.h>
#endif

#if defined __ARM_FEATURE_DOTPROD
#define TARGET
#elif defined __clang__
#define TARGET __attribute__((target("dotprod")))
#else
#define TARGET __attribute__((target("arch=armv8.2-a+dotprod")))
#endif
#define LANES 4
#define TILE_ROWS 8
#define LEVEL_SHIFT 128 /* Its dot product takes two signed bytes. */
#include "vectors.h"

INLINE Ints add_products(Ints sums, Ints levels, Ints codes) {
    __asm__("sdot %0.4s, %1.16b, %2.16b" : "+w"(sums) : "w"(levels), "w"(codes));
    return sums;
}

INLINE Floats load_codes(const int8_t *codes) {
    int32_t four;
    memcpy(&four, codes, 4);
    return (Floats)vcvtq_f32_s32(vmovl_s16(vget_low_s16(vmovl_s8(vreinterpret_s8_s32(vdup_n_s32(four))))));
}

INLINE void store_low_bytes(uint8_t *to, Ints values) {
    int16x4_t shorts = vmovn_s32((int32x4_t)values);
    int8x8_t bytes = vmovn_s16(vcombine_s16(shorts, shorts));
    memcpy(to, &bytes, 4);
}

INLINE float total(Floats values) { return vaddvq_f32((float32x4_t)values); }
INLINE Floats at_least(Floats values, float low) { return (Floats)vmaxnmq_f32((float32x4_t)values, vdupq_n_f32(low)); }
INLINE Floats at_most(Floats values, float high) { return (Floats)vminnmq_f32((float32x4_t)values, vdupq_n_f32(high)); }

#include "search.h"

static bool is_supported(void) {
#if defined __ARM_FEATURE_DOTPROD
    return true;
#elif defined HWCAP_ASIMDDP
    return getauxval(AT_HWCAP) & HWCAP_ASIMDDP;
#else
    return false;
#endif
}

const Instructions neon = {"neon", LANES, is_supported, run};
#endif
