/* The frozen layers of layers.py. */

/* out[:width] = a table's row, or with `add`, += it. */
INLINE void embed(const Table *table, size_t row, float *out, bool add) {
    const int8_t *codes = table->codes + row * table->width;
    const float *scale = table->scale;
    size_t n = 0, width = table->width;
    for (; n + LANES <= width; n += LANES) {
        Floats values = load_codes(codes + n) * load(scale + n);
        store(out + n, add ? load(out + n) + values : values);
    }
    for (; n < width; n++) out[n] = codes[n] * scale[n] + (add ? out[n] : 0);
}

/* Ask for a row that `embed` will soon need. */
INLINE void prefetch_row(const Table *table, size_t row) {
    const int8_t *codes = table->codes + row * table->width;
    for (size_t n = 0; n < table->width; n += CACHE_LINE) __builtin_prefetch(codes + n);
    __builtin_prefetch(codes + table->width - 1);
}

/* Round a padded row to the 256 levels of a layer's inputs. With `relu`, what is negative counts as 0. */
INLINE void to_levels(const Dense *layer, const float *inputs, size_t count, bool relu, uint8_t *levels) {
    float per_step = layer->per_step, low = relu ? 0 : -layer->zero, high = 255 - layer->zero;
    int zero = layer->zero - LEVEL_SHIFT;
    for (size_t n = 0; n < count; n += LANES) {
        Floats steps = at_most(at_least(load(inputs + n) * per_step, low), high);
        store_low_bytes(levels + n, (Ints)(steps + ROUNDER) + zero);
    }
}

/* Layer normalisation of a row whose padding is zeros. */
INLINE void standardise(const float *state, size_t width, float *out) {
    Floats sums = {0}, squares = {0};
    for (size_t n = 0; n < width; n += LANES) sums += load(state + n);
    float mean = total(sums) / width;
    for (size_t n = 0; n < width; n += LANES) store(out + n, load(state + n) - mean);
    for (size_t n = width; n % LANES; n++) out[n] = 0;
    for (size_t n = 0; n < width; n += LANES) squares += load(out + n) * load(out + n);
    float factor = 1 / sqrtf(total(squares) / width + 1e-5f);
    for (size_t n = 0; n < width; n += LANES) store(out + n, load(out + n) * factor);
}

enum { WIDE_TILE = 6, NARROW_TILE = 2 }; /* In vectors. */

/* `rows` × `vectors` of a product, from the output `first` on. Both are constants, so the sums stay in registers. */
INLINE void multiply_tile(const Dense *layer, const uint8_t *levels, int rows, int vectors, size_t first, float *out) {
    size_t inputs = layer->inputs, outputs = layer->outputs, stride = padded(inputs);
    const int8_t *codes = layer->codes + first * inputs;
    Ints sums[TILE_ROWS][WIDE_TILE];
#define EACH(name, count) _Pragma("GCC unroll 8") for (int name = 0; name < count; name++)
    EACH(row, rows) EACH(vector, vectors) sums[row][vector] = (Ints){0};
    for (size_t input = 0; input < inputs; input += 4) {
        EACH(row, rows) {
            int32_t four;
            memcpy(&four, levels + row * stride + input, 4);
            EACH(vector, vectors) {
                Ints weights = load_ints(codes + (vector * inputs + input) * LANES);
                sums[row][vector] = add_products(sums[row][vector], four + (Ints){0}, weights);
            }
        }
    }
    EACH(vector, vectors) {
        size_t output = first + vector * LANES;
        Ints of_zeros = load_ints(layer->sums + output) * (layer->zero - LEVEL_SHIFT);
        Floats scale = load(layer->scale + output), bias = load(layer->bias + output);
        EACH(row, rows) {
            Floats product = __builtin_convertvector(sums[row][vector] - of_zeros, Floats);
            store(out + row * outputs + output, product * scale + bias);
        }
    }
}

/* Few rows take wide tiles, so that the processor has enough sums to work on at once. */
INLINE void multiply_rows(const Dense *layer, const uint8_t *levels, int rows, float *out) {
    size_t first = 0;
    if (rows * WIDE_TILE <= 3 * TILE_ROWS)
        for (; first + WIDE_TILE * LANES <= layer->outputs; first += WIDE_TILE * LANES)
            multiply_tile(layer, levels, rows, WIDE_TILE, first, out);
    for (; first < layer->outputs; first += NARROW_TILE * LANES)
        multiply_tile(layer, levels, rows, NARROW_TILE, first, out);
}

/* levels: [rows, padded inputs] -> out: [rows, padded outputs]. The sums are exact, so no row depends on the others. */
FUNCTION void multiply(const Dense *layer, const uint8_t *levels, size_t rows, float *out) {
    while (rows) {
        size_t taken;
        if (rows >= TILE_ROWS) multiply_rows(layer, levels, taken = TILE_ROWS, out);
        else if (rows >= 4) multiply_rows(layer, levels, taken = 4, out);
        else if (rows == 3) multiply_rows(layer, levels, taken = 3, out);
        else if (rows == 2) multiply_rows(layer, levels, taken = 2, out);
        else multiply_rows(layer, levels, taken = 1, out);
        rows -= taken, levels += taken * padded(layer->inputs), out += taken * layer->outputs;
    }
}
