/* `Network.encode`: all that does not depend on the path, for the positions of several words at once. */

/* The run of two that ends at a position. */
INLINE const Recalled *with_left(const Position *at) {
    static const Recalled nothing;
    return at->before ? &at[-1].twos : &nothing;
}

/* The unit that `at` usually has as character `place` of a run of two; or padding, if the run is not known. */
INLINE size_t usual_unit(const Model *model, const Position *at, const Recalled *twos, int place) {
    if (!twos->highest[ALL]) return PADDING;
    int commonest = 0, most = -1;
    for (int entry = 0; entry < twos->count; entry++) {
        int count = 20 * twos->levels[entry][ALL] + twos->levels[entry][USES]; /* Uses only break ties. */
        if (count > most) most = count, commonest = entry;
    }
    /* A false hit in the hash table may name a slot that the character lacks. */
    size_t unit = (size_t)model->first_units[at->character] + twos->slots[commonest][place];
    return unit < model->units ? unit : model->units - 1;
}

/* Ask for the rows of tables that a position needs, and for where the decoder finds its units. */
INLINE void prefetch_clues(const Model *model, const Position *at) {
    prefetch_row(&model->characters, model->character_rows[at->character]);
    prefetch_row(&model->edges, model->character_rows[at->character]);
    for (int run = 0; run < 3; run++) {
        prefetch_row(&model->piece_starts, at->pieces[run]);
        prefetch_row(&model->piece_ends, at->pieces[run]);
    }
    const int32_t *first = model->first_units + at->character;
    for (size_t unit = first[0]; unit < (size_t)first[1]; unit += CACHE_LINE / sizeof *model->unit_rows)
        __builtin_prefetch(model->unit_rows + unit);
}

/* The inputs of the layer `clues`: `memory_clues`, the word's two ends, and `piece_clues`. */
INLINE void gather_clues(const Model *model, const Position *at, float *out) {
    const Recalled *recalled[] = {&at->twos, with_left(at), &at->threes};
    for (int place = 0; place < 2; place++, out += model->sizes.unit)
        embed(&model->vectors, at->usual_rows[place], out, false);
    for (int run = 0; run < 3; run++)
        for (int n = 0; n < FEATURES; n++) *out++ = recalled[run]->highest[n] * 0.25f;

    size_t piece = model->sizes.piece;
    embed(&model->edges, model->character_rows[(at - at->before)->character], out, false);
    embed(&model->edges, model->character_rows[(at + at->after)->character], out + piece, false);
    for (size_t run = 0; run < 3; run++) {
        embed(&model->piece_starts, at->pieces[run], out + 2 * piece, run > 0);
        embed(&model->piece_ends, at->before > run ? (at - run - 1)->pieces[run] : 0, out + 3 * piece, run > 0);
    }
}

INLINE size_t place_number(const Position *at) {
    size_t before = at->before < FARTHEST ? at->before : FARTHEST, after = at->after < FARTHEST ? at->after : FARTHEST;
    bool repeats = at->before && at[-1].character == at->character;
    return (before * (FARTHEST + 1) + after) * 2 + repeats;
}

/* The levels [count, padded width] of the standardised states, as inputs of `layer`. */
FUNCTION void standardise_for(const Dense *layer, size_t width, Workspace *work, size_t count, uint8_t *levels) {
    for (size_t n = 0; n < count; n++) {
        standardise(work->states + n * padded(width), width, work->row);
        to_levels(layer, work->row, width, false, levels + n * padded(width));
    }
}

/* `Block.forward`: a residual convolution over each character and its two neighbours. */
FUNCTION void run_block(const Dense *up, const Dense *down, size_t width, Workspace *work, size_t count) {
    standardise_for(up, width, work, count, work->normal);
    for (size_t n = 0; n < count; n++) {
        uint8_t *window = work->levels + n * padded(up->inputs);
        bool is_in_word[] = {work->positions[n].before > 0, true, work->positions[n].after > 0};
        for (size_t side = 0; side < 3; side++) {
            if (is_in_word[side]) memcpy(window + side * width, work->normal + (n + side - 1) * padded(width), width);
            else memset(window + side * width, up->zero - LEVEL_SHIFT, width);
        }
    }
    multiply(up, work->levels, count, work->outputs);
    to_levels(down, work->outputs, count * up->outputs, true, work->levels);
    multiply(down, work->levels, count, work->outputs);
    float *states = work->states, *changes = work->outputs;
    for (size_t n = 0; n < count * padded(width); n += LANES) store(states + n, load(states + n) + load(changes + n));
}

/* Fill `work->context` for the first `count` of `work->positions`. */
FUNCTION void encode(const Model *model, Workspace *work, size_t count) {
    size_t width = model->sizes.width, clues = model->clues.inputs;
    Position *end = work->positions + count;
    look_up(model, work->positions, count);
    for (Position *at = work->positions; at < end; at++) prefetch_clues(model, at);
    for (Position *at = work->positions; at < end; at++) {
        for (int place = 0; place < 2; place++) {
            at->usual_rows[place] = model->unit_rows[usual_unit(model, at, place ? with_left(at) : &at->twos, place)];
            prefetch_row(&model->vectors, at->usual_rows[place]);
        }
    }
    for (size_t n = 0; n < count; n++) {
        gather_clues(model, work->positions + n, work->row);
        to_levels(&model->clues, work->row, clues, false, work->levels + n * padded(clues));
    }
    multiply(&model->clues, work->levels, count, work->states);
    for (size_t n = 0; n < count; n++) {
        const Position *at = work->positions + n;
        float *state = work->states + n * padded(width);
        embed(&model->characters, model->character_rows[at->character], state, true);
        embed(&model->places, place_number(at), state, true);
        embed(&model->kinds, at->kind, state, true);
    }
    for (int layer = 0; layer < model->sizes.layers; layer++)
        run_block(model->up + layer, model->down + layer, width, work, count);
    standardise_for(&model->context, width, work, count, work->levels);
    multiply(&model->context, work->levels, count, work->context);
}
