/* Vectors of LANES numbers, in the notation that GCC and Clang share.
 *
 * Each processor's file, such as avx2.c, compiles the whole search for its own instructions. It defines
 *   TARGET       the attribute that allows those instructions,
 *   LANES        the floats in a vector,
 *   TILE_ROWS    how many rows of a product its registers hold at once,
 *   LEVEL_SHIFT  what to take from a level to make it the sort of byte that `add_products` multiplies,
 * and the six functions that are only declared here.
 */
#include <math.h>
#include <string.h>

#include "kernel.h"

#define FUNCTION static TARGET
#define INLINE static inline __attribute__((always_inline)) TARGET

/* A loop that is unrolled whole, as its count is a constant. Given GCC's words, Clang keeps the sums in memory. */
#ifdef __clang__
#define EACH(name, count) _Pragma("clang loop unroll(full)") for (int name = 0; name < count; name++)
#else
#define EACH(name, count) _Pragma("GCC unroll 16") for (int name = 0; name < count; name++)
#endif

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));

/* To each lane of `sums`, add the products of that lane's four bytes of `levels` and of `codes`. */
INLINE Ints add_products(Ints sums, Ints levels, Ints codes);
INLINE Floats load_codes(const int8_t *codes);
INLINE void store_low_bytes(uint8_t *to, Ints values);
INLINE float total(Floats values);
/* These two give the limit in place of what is not a number. */
INLINE Floats at_least(Floats values, float low);
INLINE Floats at_most(Floats values, float high);

INLINE Floats load(const float *from) {
    Floats values;
    memcpy(&values, from, sizeof values);
    return values;
}

INLINE Ints load_ints(const void *from) {
    Ints values;
    memcpy(&values, from, sizeof values);
    return values;
}

INLINE void store(float *to, Floats values) { memcpy(to, &values, sizeof values); }
INLINE Floats all(float value) { return value - (Floats){0}; }

/* Adding this to a small float rounds it, and leaves the whole number in the low bits. */
#define ROUNDER 12582912.0f

/* exp(x) for x <= 0, as 2^whole × a series in what is left. It is good to about 2e-7, and stops falling at -87. */
INLINE Floats exponential(Floats x) {
    x = at_least(x, -87);
    Floats rounded = x * 1.44269504f + ROUNDER, whole = rounded - ROUNDER;
    Floats rest = x - whole * 0.693359375f + whole * 2.12194440e-4f; /* ln 2, in two parts. */
    Floats series = all(1.0f / 720);
    const float factors[] = {1.0f / 120, 1.0f / 24, 1.0f / 6, 0.5f, 1, 1};
    for (int n = 0; n < 6; n++) series = series * rest + factors[n];
    return series * (Floats)((((Ints)rounded + 127) & 255) << 23);
}

/* Both rows are padded, and `second` with zeros. */
INLINE float dot(const float *first, const float *second, size_t count) {
    Floats sums = {0};
    for (size_t n = 0; n < count; n += LANES) sums += load(first + n) * load(second + n);
    return total(sums);
}
