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
    size_t unit = (size_t)at->first + twos->slots[commonest][place];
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
    for (int slot = 0; slot < at->choices; slot += CACHE_LINE / sizeof *model->unit_rows)
        __builtin_prefetch(model->unit_rows + at->first + slot);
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

/* Fill `work->states` for a tile of positions. */
FUNCTION void start_states(const Model *model, Workspace *work, size_t first, size_t count) {
    const Position *positions = work->positions + first;
    size_t width = padded(model->sizes.width), clues = model->clues.inputs;
    float *states = work->states + first * width;
    for (size_t n = 0; n < count; n++) {
        gather_clues(model, positions + n, work->row);
        to_levels(&model->clues, work->row, clues, false, work->levels + n * padded(clues));
    }
    multiply(&model->clues, work->levels, count, states);
    for (size_t n = 0; n < count; n++) {
        embed(&model->characters, model->character_rows[positions[n].character], states + n * width, true);
        embed(&model->places, place_number(positions + n), states + n * width, true);
        embed(&model->kinds, positions[n].kind, states + n * width, true);
    }
}

INLINE void measure_to_choices(Position *positions, size_t count) {
    for (Position *at = positions; at < positions + count; at++)
        at->to_choice = at->choices > 1 ? 0 : 1 + (at->before ? at[-1].to_choice : MOST_LAYERS);
    for (Position *at = positions + count; at-- > positions;)
        if (at->after && at[1].to_choice < at->to_choice) at->to_choice = 1 + at[1].to_choice;
}

/* Fill `work->chosen` with the positions within `reach` of a choice, and give how many there are.
 *
 * Those that start a word come first and those that end one last, so that whole tiles lack the same neighbour.
 */
FUNCTION size_t choose_positions(Workspace *work, size_t count, int reach) {
    size_t chosen = 0;
    for (int turn = 0; turn < 3; turn++) {
        for (size_t n = 0; n < count; n++) {
            const Position *at = work->positions + n;
            work->chosen[chosen] = n;
            chosen += (at->to_choice <= reach) & (turn == (at->before > 0) * (1 + !at->after));
        }
    }
    return chosen;
}

/* `Block.forward` from `work->normal`, for a tile of positions: a residual convolution over each and its neighbours. */
FUNCTION void run_block(const Block *block, size_t width, Workspace *work, const size_t *chosen, size_t count) {
    bool any_left = false, any_right = false;
    for (size_t row = 0; row < count; row++)
        any_left |= work->positions[chosen[row]].before > 0, any_right |= work->positions[chosen[row]].after > 0;
    const Dense *up = &block->up[any_left][any_right], *down = &block->down;
    uint8_t *window = work->levels;
    for (size_t row = 0; row < count; row++) {
        bool is_in_word[] = {work->positions[chosen[row]].before > 0, true, work->positions[chosen[row]].after > 0};
        for (int side = !any_left; side < 2 + any_right; side++, window += width) {
            if (is_in_word[side]) memcpy(window, work->normal + (chosen[row] + side - 1) * width, width);
            else memset(window, up->rounding.zero - LEVEL_SHIFT, width);
        }
    }
    multiply(up, work->levels, count, work->outputs);
    to_levels(down, work->outputs, count * up->outputs, true, work->levels);
    multiply(down, work->levels, count, work->outputs);
    for (size_t row = 0; row < count; row++) {
        float *state = work->states + chosen[row] * width, *change = work->outputs + row * width;
        for (size_t n = 0; n < width; n += LANES) store(state + n, load(state + n) + load(change + n));
    }
}

/* Give its context to each of the first `count` of `work->positions` that has a choice, as most kana have not. */
FUNCTION void encode(const Model *model, Workspace *work, size_t count) {
    size_t width = model->sizes.width, stride = padded(width), *chosen = work->chosen;
    Position *end = work->positions + count;
    look_up(model, work->positions, count);
    for (Position *at = work->positions; at < end; at++) prefetch_clues(model, at);
    for (Position *at = work->positions; at < end; at++) {
        for (int place = 0; place < 2; place++) {
            at->usual_rows[place] = model->unit_rows[usual_unit(model, at, place ? with_left(at) : &at->twos, place)];
            prefetch_row(&model->vectors, at->usual_rows[place]);
        }
    }
    for (size_t n = 0; n < count; n += TILE_ROWS) start_states(model, work, n, tile_size(n, count));

    /* Each block passes what it learns one character further, so ever fewer positions can still reach a choice. */
    measure_to_choices(work->positions, count);
    const Block *block = model->blocks;
    for (int reach = model->sizes.layers; reach--; block++) {
        for (size_t n = 0; n < count; n++)
            standardise(&block->up[1][1], work->states + n * stride, width, work->normal + n * stride);
        size_t rows = choose_positions(work, count, reach);
        for (size_t n = 0; n < rows; n += TILE_ROWS) run_block(block, stride, work, chosen + n, tile_size(n, rows));
    }
    size_t rows = choose_positions(work, count, 0);
    for (size_t n = 0; n < rows; n++) {
        standardise(&model->context, work->states + chosen[n] * stride, width, work->normal + n * stride);
        work->positions[chosen[n]].context = work->context + n * model->context.outputs;
    }
    multiply(&model->context, work->normal, rows, work->context);
}
