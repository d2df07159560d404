/* The search for any processor. The compiler makes what it can of 128-bit vectors. */
#define TARGET
#define LANES 4
#define TILE_ROWS 4
#define LEVEL_SHIFT 0
#include "vectors.h"

typedef int16_t Shorts __attribute__((vector_size(4 * LANES)));
typedef uint16_t UnsignedShorts __attribute__((vector_size(4 * LANES)));
typedef uint32_t UnsignedInts __attribute__((vector_size(4 * LANES)));

/* Even and odd bytes are multiplied apart. Weights have seven bits, so the sum of two products fits in 16. */
INLINE Ints add_products(Ints sums, Ints levels, Ints codes) {
    Shorts even = ((Shorts)levels & 255) * ((Shorts)((UnsignedShorts)codes << 8) >> 8);
    Shorts odd = (Shorts)((UnsignedShorts)levels >> 8) * ((Shorts)codes >> 8);
    Ints pairs = (Ints)(even + odd);
    return sums + ((Ints)((UnsignedInts)pairs << 16) >> 16) + (pairs >> 16);
}

INLINE Floats load_codes(const int8_t *codes) { return (Floats){codes[0], codes[1], codes[2], codes[3]}; }

INLINE void store_low_bytes(uint8_t *to, Ints values) {
    for (int lane = 0; lane < LANES; lane++) to[lane] = (uint8_t)values[lane];
}

INLINE float total(Floats values) { return (values[0] + values[2]) + (values[1] + values[3]); }

INLINE Floats where(Ints mask, Floats yes, Floats no) { return (Floats)((mask & (Ints)yes) | (~mask & (Ints)no)); }
INLINE Floats at_least(Floats values, float low) { return where(values > low, values, all(low)); }
INLINE Floats at_most(Floats values, float high) { return where(values < high, values, all(high)); }

#include "search.h"

static bool is_supported(void) { return true; }

const Instructions portable = {"portable", LANES, is_supported, run};
