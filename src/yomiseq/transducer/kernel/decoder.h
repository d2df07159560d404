/* `Network.queries`, `votes` and `mix`: the chance of each of a character's slots, after each of several histories. */

/* What a memory entry that covers a position says of it. */
typedef struct {
    int slot;
    int last, second_last; /* The slots that must come before, or -1 for any. */
} Vote;

/* The votes of the entries whose run has `at` as its character `place`. Gives how many there are then in all. */
INLINE int add_votes(
    const Memory *memory, const Recalled *found, int place, size_t gate, int count, Vote *votes, float *keys
) {
    size_t stride = padded(gate);
    const float *weights = memory->key_weights + place * (FEATURES + 1) * stride;
    for (int entry = 0; entry < found->count; entry++) {
        const uint8_t *slots = found->slots[entry], *levels = found->levels[entry];
        if (!levels[ALL]) continue;
        votes[count] = (Vote){slots[place], place >= 1 ? slots[place - 1] : -1, place >= 2 ? slots[place - 2] : -1};
        for (size_t n = 0; n < gate; n += LANES) {
            Floats key = load(weights + FEATURES * stride + n);
            for (int feature = 0; feature < FEATURES; feature++)
                key += load(weights + feature * stride + n) * (float)levels[feature];
            store(keys + count * stride + n, at_least(key, 0));
        }
        count++;
    }
    return count;
}

FUNCTION int gather_votes(const Model *model, const Position *at, Vote *votes, float *keys) {
    int count = 0, gate = model->sizes.gate;
    for (size_t place = 0; place < 3 && place <= at->before; place++) {
        if (place < 2) count = add_votes(&model->twos, &(at - place)->twos, place, gate, count, votes, keys);
        count = add_votes(&model->threes, &(at - place)->threes, place, gate, count, votes, keys);
    }
    return count;
}

/* Leave in `work->outputs` a row of queries for each of the first `count` of `work->distinct`. */
FUNCTION void make_queries(const Model *model, Workspace *work, const float *context, size_t count) {
    size_t unit = model->sizes.unit, width = padded(model->sizes.decoder);
    float *states = work->decoder_states, *outputs = work->outputs;
    for (size_t row = 0; row < count; row++) {
        for (int back = 0; back < 2; back++)
            embed(&model->vectors, model->unit_rows[work->distinct[row].units[back]], work->row + back * unit, false);
        to_levels(&model->history, work->row, 2 * unit, false, work->levels + row * padded(2 * unit));
    }
    multiply(&model->history, work->levels, count, states);
    for (float *state = states; state < states + count * width; state += width)
        for (size_t n = 0; n < width; n += LANES) store(state + n, at_least(load(state + n) + load(context + n), 0));
    to_levels(&model->joint, states, count * width, false, work->levels);
    multiply(&model->joint, work->levels, count, outputs);
    for (size_t n = 0; n < count * width; n += LANES)
        store(states + n, load(states + n) + at_least(load(outputs + n), 0));
    to_levels(&model->output, states, count * width, false, work->levels);
    multiply(&model->output, work->levels, count, outputs);
}

/* The network's own distribution over a character's units, from `first` on. */
INLINE void own_chances(
    const Model *model, const Workspace *work, const float *queries, int first, int choices, float *own
) {
    size_t unit = model->sizes.unit;
    float prior_weight = fmaxf(queries[unit] * 0.1f + 0.7f, 0.01f), highest = -INFINITY;
    for (int slot = 0; slot < choices; slot++) {
        float prior = prior_weight * model->priors[first + slot];
        own[slot] = dot(queries, work->vectors + slot * padded(unit), unit) + prior;
        highest = own[slot] > highest ? own[slot] : highest;
    }
    store(own + choices, all(-INFINITY));
    Floats sums = {0};
    for (int n = 0; n < choices; n += LANES) {
        Floats shares = exponential(load(own + n) - highest);
        store(own + n, shares), sums += shares;
    }
    float factor = 1 / total(sums);
    for (int n = 0; n < choices; n += LANES) store(own + n, load(own + n) * factor);
}

/* The network's own distribution has weight 1, and each vote whose conditions are met adds its weight to one slot. */
INLINE void mix(
    const Model *model, const Workspace *work, const float *queries, const History *history, const Vote *votes,
    int vote_count, int choices, const float *own, float *chances
) {
    size_t gate = model->sizes.gate;
    const float *for_votes = queries + model->sizes.unit + 1;
    float trust = for_votes[gate] * 0.1f + 0.5f, weights = 1;
    for (int n = 0; n < choices; n += LANES) store(chances + n, load(own + n));
    for (int n = 0; n < vote_count; n++) {
        Vote vote = votes[n];
        if (vote.last >= 0 && vote.last != history->slots[0]) continue;
        if (vote.second_last >= 0 && vote.second_last != history->slots[1]) continue;
        bool exists = vote.slot < choices; /* Not so after a false hit in the hash table. */
        float evidence = dot(for_votes, work->keys + n * padded(gate), gate);
        float log_weight = evidence + trust * logf((exists ? own[vote.slot] : 0) + 1e-9f);
        float weight = expf(log_weight < 30 ? log_weight : 30);
        weights += weight;
        if (exists) chances[vote.slot] += weight;
    }
    for (int n = 0; n < choices; n += LANES) store(chances + n, load(chances + n) / weights + 1e-30f);
}

/* Fill a row of `work->chances` at the position `at`, for each of the first `count` of `work->distinct`. */
FUNCTION void decode(const Model *model, Workspace *work, const Position *at, size_t count) {
    int first = model->first_units[at->character], choices = model->first_units[at->character + 1] - first;
    Vote votes[MOST_VOTES];
    int vote_count = gather_votes(model, at, votes, work->keys);
    bool is_certain = choices == 1;
    for (int n = 0; n < vote_count; n++) is_certain &= votes[n].slot == 0;
    if (is_certain) {
        for (size_t row = 0; row < count; row++) work->chances[row * padded(model->sizes.slots)] = 1;
        return;
    }
    for (int unit = first; unit < first + choices; unit++) {
        prefetch_row(&model->vectors, model->unit_rows[unit]);
        __builtin_prefetch(model->priors + unit);
    }
    __builtin_prefetch(model->opens + first), __builtin_prefetch(model->continues + first);
    make_queries(model, work, work->context + (at - work->positions) * padded(model->sizes.decoder), count);
    for (int slot = 0; slot < choices; slot++)
        embed(&model->vectors, model->unit_rows[first + slot], work->vectors + slot * padded(model->sizes.unit), false);
    for (size_t row = 0; row < count; row++) {
        const float *queries = work->outputs + row * model->output.outputs;
        float own[MOST_SLOTS + LANES], *chances = work->chances + row * padded(model->sizes.slots);
        own_chances(model, work, queries, first, choices, own);
        mix(model, work, queries, work->distinct + row, votes, vote_count, choices, own, chances);
    }
}
