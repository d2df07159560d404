/* `Network.queries`, `votes` and `mix`: the chance of each of a character's slots, after each of several histories. */

/* What a memory entry that covers a position says of it. */
typedef struct {
    int slot;
    int last, second_last; /* The slots that must come before, or -1 for any. */
    const uint8_t *levels;
    const float *key_weights;
    float *key; /* [padded gate] Worked out when a history first meets the vote's conditions. */
    bool has_key;
} Vote;

/* The votes of the entries whose run has a position as its character `place`. Gives how many there are then in all. */
INLINE int add_votes(
    const Memory *memory, const Recalled *found, int place, size_t gate, int count, Vote *votes, float *keys
) {
    const float *weights = memory->key_weights + place * (FEATURES + 1) * padded(gate);
    for (int entry = 0; entry < found->count; entry++) {
        const uint8_t *slots = found->slots[entry], *levels = found->levels[entry];
        if (!levels[ALL]) continue;
        int last = place >= 1 ? slots[place - 1] : -1, second_last = place >= 2 ? slots[place - 2] : -1;
        votes[count] = (Vote){slots[place], last, second_last, levels, weights, keys + count * padded(gate), false};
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

INLINE const float *key_of(Vote *vote, size_t gate) {
    for (size_t n = 0; !vote->has_key && n < gate; n += LANES) {
        const float *weights = vote->key_weights + n;
        Floats key = load(weights + FEATURES * padded(gate));
        EACH(feature, FEATURES) key += load(weights + feature * padded(gate)) * (float)vote->levels[feature];
        store(vote->key + n, at_least(key, 0));
    }
    vote->has_key = true;
    return vote->key;
}

/* Fill `work->queries` for a tile of questions. */
FUNCTION void make_queries(const Model *model, Workspace *work, size_t first, size_t count) {
    const Question *questions = work->questions + first;
    size_t unit = model->sizes.unit, width = padded(model->sizes.decoder);
    float *states = work->decoder_states, *outputs = work->outputs;
    for (size_t row = 0; row < count; row++) {
        const int *units = questions[row].history.units;
        for (int back = 0; back < 2; back++)
            embed(&model->vectors, model->unit_rows[units[back]], work->row + back * unit, false);
        to_levels(&model->history, work->row, 2 * unit, false, work->levels + row * padded(2 * unit));
    }
    multiply(&model->history, work->levels, count, states);
    for (size_t row = 0; row < count; row++) {
        float *state = states + row * width;
        const float *context = questions[row].at->context;
        for (size_t n = 0; n < width; n += LANES) store(state + n, at_least(load(state + n) + load(context + n), 0));
    }
    to_levels(&model->joint, states, count * width, false, work->levels);
    multiply(&model->joint, work->levels, count, outputs);
    for (size_t n = 0; n < count * width; n += LANES)
        store(states + n, load(states + n) + at_least(load(outputs + n), 0));
    to_levels(&model->output, states, count * width, false, work->levels);
    multiply(&model->output, work->levels, count, work->queries + first * model->output.outputs);
}

/* The network's own distribution over a character's units. */
INLINE void own_chances(const Model *model, Workspace *work, const Position *at, const float *queries, float *own) {
    int unit = model->sizes.unit, choices = at->choices;
    float prior_weight = fmaxf(queries[unit] * 0.1f + 0.7f, 0.01f), highest = -INFINITY;
    products(&model->vectors, queries, model->unit_rows + at->first, choices, work->row, own);
    for (int slot = 0; slot < choices; slot++) {
        own[slot] += prior_weight * model->priors[at->first + slot];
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
    const Model *model, const float *queries, const Question *question, Vote *votes, int vote_count, const float *own,
    float *chances
) {
    size_t gate = model->sizes.gate;
    int choices = question->at->choices;
    const float *for_votes = queries + model->sizes.unit + 1;
    float trust = for_votes[gate] * 0.1f + 0.5f, weights = 1;
    for (int n = 0; n < choices; n += LANES) store(chances + n, load(own + n));
    for (Vote *vote = votes; vote < votes + vote_count; vote++) {
        if (vote->last >= 0 && vote->last != question->history.slots[0]) continue;
        if (vote->second_last >= 0 && vote->second_last != question->history.slots[1]) continue;
        bool exists = vote->slot < choices; /* Not so after a false hit in the hash table. */
        float evidence = dot(for_votes, key_of(vote, gate), gate);
        float log_weight = evidence + trust * logf((exists ? own[vote->slot] : 0) + 1e-9f);
        float weight = expf(log_weight < 30 ? log_weight : 30);
        weights += weight;
        if (exists) chances[vote->slot] += weight;
    }
    for (int n = 0; n < choices; n += LANES) store(chances + n, load(chances + n) / weights + 1e-30f);
}

/* Ask for what `decode` and the search will read of a position's units. */
INLINE void prefetch_units(const Model *model, const Position *at) {
    for (int unit = at->first; unit < at->first + at->choices; unit++) {
        prefetch_row(&model->vectors, model->unit_rows[unit]);
        __builtin_prefetch(model->priors + unit);
    }
    __builtin_prefetch(model->opens + at->first), __builtin_prefetch(model->continues + at->first);
}

/* Fill a row of `work->chances` for each of `count` questions about one position, whose queries have been made. */
FUNCTION void decode(const Model *model, Workspace *work, size_t first, size_t count) {
    const Position *at = work->questions[first].at;
    Vote votes[MOST_VOTES];
    int vote_count = gather_votes(model, at, votes, work->keys);
    for (size_t row = 0; row < count; row++) {
        const float *queries = work->queries + (first + row) * model->output.outputs;
        float own[MOST_SLOTS + LANES], *chances = work->chances + row * padded(model->sizes.slots);
        own_chances(model, work, at, queries, own);
        mix(model, queries, work->questions + first + row, votes, vote_count, own, chances);
    }
}
