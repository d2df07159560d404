/* Look up the runs that start at each position: in the memories of memory.py, and among the pieces. */

enum { FINGERPRINTS = 32749 };

/* `run_keys`. A run that passes the end of its word is never used. */
INLINE void set_run_keys(Position *at) {
    const uint64_t factors[] = {17179869143011, 9007199254741, 28629151000397};
    uint64_t key = at->character * UINT64_C(24036583000181);
    for (size_t run = 0; run < 3 && run < at->after; run++) at->runs[run] = key += at[run + 1].character * factors[run];
}

/* The entries of one bucket are those after `last - size`, up to `last`. */
typedef struct { size_t last, size; } Bucket;

INLINE Bucket find_bucket(const Memory *memory, uint64_t key) {
    size_t bucket = key % memory->buckets, last = memory->marks[bucket / BUCKETS_A_MARK];
    for (size_t n = bucket - bucket % BUCKETS_A_MARK; n <= bucket; n++) last += memory->sizes[n];
    return (Bucket){last, memory->sizes[bucket]};
}

INLINE void recall(const Memory *memory, uint64_t key, Recalled *found) {
    Bucket bucket = find_bucket(memory, key);
    for (size_t place = 0; place < bucket.size && place < (size_t)memory->window; place++) {
        size_t entry = bucket.last - place;
        if (memory->prints[entry] != (int)(key % FINGERPRINTS)) continue;
        found->slots[found->count] = memory->slots + entry * memory->size;
        found->levels[found->count] = memory->levels + memory->codes[entry] * FEATURES;
        __builtin_prefetch(found->levels[found->count++]);
    }
}

INLINE void set_highest(Recalled *found) {
    uint8_t highest[FEATURES] = {0};
    for (int entry = 0; entry < found->count; entry++)
        for (int n = 0; n < FEATURES; n++)
            highest[n] = found->levels[entry][n] > highest[n] ? found->levels[entry][n] : highest[n];
    memcpy(found->highest, highest, FEATURES);
}

INLINE void prefetch_bucket(const Memory *memory, uint64_t key) {
    size_t bucket = key % memory->buckets;
    __builtin_prefetch(memory->sizes + bucket);
    __builtin_prefetch(memory->marks + bucket / BUCKETS_A_MARK);
}

INLINE void prefetch_entries(const Memory *memory, uint64_t key) {
    size_t last = find_bucket(memory, key).last;
    __builtin_prefetch(memory->prints + last);
    __builtin_prefetch(memory->codes + last);
    __builtin_prefetch(memory->slots + last * memory->size);
}

/* The tables are far larger than the cache. So each pass asks, for all positions, for what the next pass will read. */
FUNCTION void look_up(const Model *model, Position *positions, size_t count) {
    Position *end = positions + count;
    for (Position *at = positions; at < end; at++) {
        set_run_keys(at);
        if (at->after >= 1) prefetch_bucket(&model->twos, at->runs[0]);
        if (at->after >= 2) prefetch_bucket(&model->threes, at->runs[1]);
        for (size_t run = 0; run < 3 && run < at->after; run++)
            at->pieces[run] = model->piece_rows[at->runs[run] % model->piece_buckets];
    }
    for (Position *at = positions; at < end; at++) {
        if (at->after >= 1) prefetch_entries(&model->twos, at->runs[0]);
        if (at->after >= 2) prefetch_entries(&model->threes, at->runs[1]);
        for (size_t run = 0; run < 3 && run < at->after; run++)
            at->pieces[run] *= (uint64_t)model->piece_keys[at->pieces[run]] == at->runs[run];
    }
    for (Position *at = positions; at < end; at++) {
        if (at->after >= 1) recall(&model->twos, at->runs[0], &at->twos);
        if (at->after >= 2) recall(&model->threes, at->runs[1], &at->threes);
    }
    for (Position *at = positions; at < end; at++) set_highest(&at->twos), set_highest(&at->threes);
}
