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

/* `FrozenTable.products`: of a query with each of `count` rows. `scaled` is room for one row. */
INLINE void products(
    const Table *table, const float *query, const int32_t *rows, int count, float *scaled, float *out
) {
    size_t width = table->width, whole = width / LANES * LANES;
    for (size_t n = 0; n < width; n++) scaled[n] = query[n] * table->scale[n];
    for (int first = 0; first < count; first += 4) { /* Four at once keep the processor busy. The last may repeat. */
        const int8_t *codes[4];
        Floats sums[4] = {0};
        EACH(row, 4) codes[row] = table->codes + rows[first + row < count ? first + row : first] * width;
        for (size_t n = 0; n < whole; n += LANES)
            EACH(row, 4) sums[row] += load_codes(codes[row] + n) * load(scaled + n);
        EACH(row, 4) out[first + row] = total(sums[row]);
        for (size_t n = whole; n < width; n++) EACH(row, 4) out[first + row] += codes[row][n] * scaled[n];
    }
}

/* Ask for a row that `embed` will soon need. */
INLINE void prefetch_row(const Table *table, size_t row) {
    const int8_t *codes = table->codes + row * table->width;
    for (size_t n = 0; n < table->width; n += CACHE_LINE) __builtin_prefetch(codes + n);
    __builtin_prefetch(codes + table->width - 1);
}

/* Round a vector to the levels of a layer's inputs. With `relu`, what is negative counts as 0. */
INLINE void store_levels(uint8_t *levels, Floats inputs, Rounding rounding, bool relu) {
    Floats steps = at_most(at_least(inputs * rounding.per_step, relu ? 0 : -rounding.zero), 255 - rounding.zero);
    store_low_bytes(levels, (Ints)(steps + ROUNDER) + (rounding.zero - LEVEL_SHIFT));
}

/* The same for a padded row. */
INLINE void to_levels(const Dense *layer, const float *inputs, size_t count, bool relu, uint8_t *levels) {
    Rounding rounding = layer->rounding;
    for (size_t n = 0; n < count; n += LANES) store_levels(levels + n, load(inputs + n), rounding, relu);
}

/* The levels of a row after layer normalisation. Its padding is zeros. */
INLINE void standardise(const Dense *layer, const float *state, size_t width, uint8_t *levels) {
    Floats sums = {0}, squares = {0};
    for (size_t n = 0; n < width; n += LANES) sums += load(state + n), squares += load(state + n) * load(state + n);
    float mean = total(sums) / width, variance = total(squares) / width - mean * mean;
    Rounding rounding = layer->rounding;
    rounding.per_step /= sqrtf((variance > 0 ? variance : 0) + 1e-5f);
    for (size_t n = 0; n < width; n += LANES) store_levels(levels + n, load(state + n) - mean, rounding, false);
}

/* How many of `count` rows the tile that starts at `first` takes. Layers run a tile at a time, to stay in the cache. */
INLINE size_t tile_size(size_t first, size_t count) { return count - first < TILE_ROWS ? count - first : TILE_ROWS; }

enum { WIDE_TILE = 6, NARROW_TILE = 2 }; /* In vectors. */

/* `rows` × `vectors` of a product, from the output `first` on. Both are constants, so the sums stay in registers. */
INLINE void multiply_tile(const Dense *layer, const uint8_t *levels, int rows, int vectors, size_t first, float *out) {
    size_t inputs = layer->inputs, outputs = layer->outputs, stride = layer->stride;
    const int8_t *codes = layer->codes + first * stride;
    Ints sums[TILE_ROWS][WIDE_TILE];
    EACH(row, rows) EACH(vector, vectors) sums[row][vector] = (Ints){0};
    for (size_t input = 0; input < inputs; input += 4) {
        EACH(row, rows) {
            int32_t four;
            memcpy(&four, levels + row * padded(inputs) + input, 4);
            EACH(vector, vectors) {
                Ints weights = load_ints(codes + (vector * stride + input) * LANES);
                sums[row][vector] = add_products(sums[row][vector], four + (Ints){0}, weights);
            }
        }
    }
    EACH(vector, vectors) {
        size_t output = first + vector * LANES;
        Ints of_zeros = load_ints(layer->sums + output) * (layer->rounding.zero - LEVEL_SHIFT);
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
