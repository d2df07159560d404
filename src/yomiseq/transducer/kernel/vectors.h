/* Vectors of LANES numbers, in the notation that GCC and Clang share.
 *
 * Each of avx512_vnni.c, avx2.c, neon.c and portable.c compiles the whole search for its own instructions. It defines
 *   TARGET       the attribute that allows those instructions,
 *   LANES        the floats in a vector,
 *   TILE_ROWS    how many rows of a product its registers hold at once,
 *   LEVEL_SHIFT  what to take from a level to make it the sort of byte that `add_products` multiplies,
 * and the four functions that are only declared here.
 */
#include <math.h>
#include <string.h>

#include "kernel.h"

#define FUNCTION static TARGET
#define INLINE static inline __attribute__((always_inline)) TARGET

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));

/* To each lane of `sums`, add the products of that lane's four bytes of `levels` and of `codes`. */
INLINE Ints add_products(Ints sums, Ints levels, Ints codes);
INLINE Floats load_codes(const int8_t *codes);
INLINE void store_low_bytes(uint8_t *to, Ints values);
INLINE float total(Floats values);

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
INLINE Floats where(Ints mask, Floats yes, Floats no) { return (Floats)((mask & (Ints)yes) | (~mask & (Ints)no)); }
INLINE Floats at_least(Floats values, float low) { return where(values > low, values, all(low)); }
INLINE Floats at_most(Floats values, float high) { return where(values < high, values, all(high)); }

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
