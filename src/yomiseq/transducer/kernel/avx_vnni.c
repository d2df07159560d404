/* The search for x86 processors with VNNI but no AVX-512: Intel's laptops and desktops from Alder Lake. */
#include "kernel.h"
#ifdef KNOWS_AVX_VNNI
#include <cpuid.h>

#define TARGET __attribute__((target("avx2,fma,avxvnni")))
#define TILE_ROWS 6
#include "avx.h"

INLINE Ints add_products(Ints sums, Ints levels, Ints codes) {
    __asm__("%{vex%} vpdpbusd %2, %1, %0" : "+x"(sums) : "x"(levels), "x"(codes)); /* As in avx512_vnni.c. */
    return sums;
}

#include "search.h"

static bool is_supported(void) {
    unsigned features = 0, unused;
    __get_cpuid_count(7, 1, &features, &unused, &unused, &unused);
    return avx2.is_supported() && features & bit_AVXVNNI;
}

const Instructions avx_vnni = {"avx-vnni", LANES, is_supported, run};
#endif
