/* The beam search of search.py, a word at a time. `run` is the way in. */
#include "layers.h"
#include "workspace.h"
#include "memory.h"
#include "encoder.h"
#include "decoder.h"

#define NEVER -1e4f       /* What breaking a rule adds to a path's score. */
#define FOUND (NEVER / 2) /* A reading under this is given only where there is no other. */
#define PRIME 2147483647u

typedef struct {
    const Position *positions;
    size_t length;
    const uint8_t *forced;
    int beam;
    bool may_break_rules; /* Only a word that has no other path needs to, so others spend no time on such paths. */
    int live;             /* How many hypotheses the beam holds. */
    float best_dropped;
} Search;

/* `Search.faults`: how many rules a unit breaks. */
INLINE int faults(const Model *model, const Position *at, int slot, bool follows_open, bool is_forced) {
    int unit = model->first_units[at->character] + slot;
    /* A segment of several kanji may go on only where the memory has seen it go on, or where that is forced. */
    bool opens_unseen = model->opens[unit] && !is_forced;
    for (int entry = 0; opens_unseen && entry < at->twos.count; entry++)
        opens_unseen = at->twos.slots[entry][0] != slot || !at->twos.levels[entry][ALL];
    /* A unit with no kana follows an open unit, and nothing else does. */
    return opens_unseen + (model->continues[unit] != follows_open);
}

/* Hypotheses that end alike share one run of the decoder. Gives how many runs are needed. */
INLINE int number_histories(Workspace *work, int live) {
    int count = 0;
    for (int n = 0; n < live; n++) {
        int number = 0;
        while (number < count && memcmp(work->distinct + number, work->histories + n, sizeof(History))) number++;
        if (number == count) work->distinct[count++] = work->histories[n];
        work->history_numbers[n] = number;
    }
    return count;
}

/* Put a hypothesis among the `count` best so far, of which `room` are kept. Gives how many there are then. */
INLINE int keep(Hypothesis *best, int count, int room, Hypothesis new) {
    if (count == room && !(new.score > best[room - 1].score)) return count;
    int place = count < room ? count++ : room - 1;
    for (; place && best[place - 1].score < new.score; place--) best[place] = best[place - 1];
    best[place] = new;
    return count;
}

/* Extend the beam by one character. */
FUNCTION void advance(const Model *model, Workspace *work, Search *search, size_t step) {
    const Position *at = search->positions + step;
    int first = model->first_units[at->character], choices = model->first_units[at->character + 1] - first;
    int from = search->forced ? search->forced[step] : 0, to = search->forced ? from + 1 : choices;
    /* One more than the beam holds is taken, to learn the best score that is dropped. */
    int room = search->beam + 1, count = 0;
    Hypothesis *best = work->steps + step * room;

    decode(model, work, at, number_histories(work, search->live));
    for (int parent = 0; parent < search->live; parent++) {
        float score = step ? best[parent - room].score : 0;
        const float *chances = work->chances + work->history_numbers[parent] * padded(model->sizes.slots);
        bool follows_open = model->opens[work->histories[parent].units[0]];
        /* Most chances are too small to be kept, which shows without taking their logarithms. */
        float too_small = count == room ? expf(best[room - 1].score - score) : -1;
        for (int slot = from; slot < to; slot++) {
            if (chances[slot] < too_small) continue;
            int broken = faults(model, at, slot, follows_open, search->forced);
            if (broken && !search->may_break_rules) continue;
            count = keep(best, count, room, (Hypothesis){logf(chances[slot]) + broken * NEVER + score, parent, slot});
            if (count == room) too_small = expf(best[room - 1].score - score);
        }
    }
    if (count == room) search->best_dropped = fmaxf(search->best_dropped, best[--count].score);
    for (int n = 0; n < count; n++) {
        const History *old = work->distinct + work->history_numbers[best[n].parent];
        work->histories[n] = (History){{best[n].slot, old->slots[0]}, {first + best[n].slot, old->units[0]}};
    }
    search->live = count;
}

INLINE const Hypothesis *last_step(const Workspace *work, const Search *search) {
    return work->steps + (search->length - 1) * (search->beam + 1);
}

/* Gives whether any path reaches the end of the word. */
FUNCTION bool run_search(const Model *model, Workspace *work, Search *search) {
    work->histories[0] = (History){{0, 0}, {PADDING, PADDING}};
    search->live = 1, search->best_dropped = NEVER;
    for (size_t step = 0; step < search->length && search->live; step++) advance(model, work, search, step);
    return search->live;
}

/* Fill `work->paths`, and give the hash of the reading that a hypothesis spells. */
INLINE uint64_t trace(const Model *model, Workspace *work, const Search *search, int hypothesis) {
    uint8_t *path = work->paths + hypothesis * search->length;
    for (size_t step = search->length; step--;) {
        const Hypothesis *taken = work->steps + step * (search->beam + 1) + hypothesis;
        path[step] = taken->slot, hypothesis = taken->parent;
    }
    uint64_t hash = 0;
    for (size_t step = 0, kana = 0; search->live > 1 && step < search->length; step++) {
        int unit = model->first_units[search->positions[step].character] + path[step];
        hash += (uint64_t)model->hashes[unit] * (uint64_t)model->powers[kana % model->power_count] % PRIME;
        kana += model->lengths[unit];
    }
    return hash % PRIME;
}

/* `Search.merge`: sum the paths that spell one reading into `work->readings`, best first. Gives how many there are. */
FUNCTION int merge(const Model *model, Workspace *work, const Search *search) {
    Spelled *readings = work->readings;
    int count = 0;
    for (int n = 0; n < search->live; n++) {
        Spelled new = {last_step(work, search)[n].score, trace(model, work, search, n), n};
        int place = 0;
        while (place < count && readings[place].hash != new.hash) place++;
        if (place == count) count++;
        else {
            new.score = readings[place].score + log1pf(expf(new.score - readings[place].score));
            new.hypothesis = readings[place].hypothesis;
        }
        for (; place && readings[place - 1].score < new.score; place--) readings[place] = readings[place - 1];
        readings[place] = new;
    }
    return count;
}

/* `Search.confidence`: rescale the best reading's odds; the others share what is left in proportion. */
FUNCTION void set_confidences(const Model *model, const float *scores, int count, float *confidences) {
    float slope = model->calibration[0], offset = model->calibration[1], ceiling = model->calibration[2];
    float best = fminf(fmaxf(expf(scores[0]), 1e-30f), 1 - 1e-7f), rest = 1 - best;
    float fitted = ceiling / (1 + expf(-offset - slope * logf(best / rest)));
    float factor = fminf((1 - fitted) / rest, fitted / best);
    confidences[0] = fitted;
    for (int rank = 1; rank < count; rank++) confidences[rank] = fminf(expf(scores[rank]) * factor, fitted);
}

FUNCTION void search_word(const Model *model, Workspace *work, const Job *job, size_t word, const Position *positions) {
    size_t start = job->starts[word], length = job->starts[word + 1] - start;
    Search search = {positions, length, job->forced ? job->forced + start : NULL, .beam = 1};
    /* For one reading, a greedy pass settles most words: those whose path leads every prefix that was dropped. */
    if (job->nbest > 1 || !run_search(model, work, &search) || last_step(work, &search)->score <= search.best_dropped) {
        search.beam = job->beam;
        if (!run_search(model, work, &search)) search.may_break_rules = true, run_search(model, work, &search);
    }
    int readings = merge(model, work, &search), count = 0;
    float *scores = job->scores + word * job->nbest, *confidences = job->confidences + word * job->nbest;
    do {
        scores[count] = work->readings[count].score;
        const uint8_t *path = work->paths + work->readings[count].hypothesis * length;
        memcpy(job->paths + start * job->nbest + count * length, path, length);
    } while (++count < readings && count < job->nbest && work->readings[count].score > FOUND);
    job->counts[word] = count;
    set_confidences(model, scores, count, confidences);
    for (size_t step = 0; step < length; step++)
        if (positions[step].character == UNKNOWN) memset(confidences, 0, count * sizeof *confidences);
}

FUNCTION bool run(const Model *model, const Job *job) {
    Workspace work = new_workspace(model, job);
    const size_t *starts = job->starts;
    for (size_t first = 0, end = 0; first < job->words && !work.arena.failed; first = end) {
        Position *at = work.positions;
        do {
            for (size_t start = starts[end], last = starts[end + 1] - 1, n = start; n <= last; n++)
                *at++ = (Position){job->characters[n], job->kinds[end], .before = n - start, .after = last - n};
        } while (++end < job->words && starts[end + 1] - starts[first] <= GROUP);
        encode(model, &work, at - work.positions);
        for (size_t word = first; word < end; word++)
            search_word(model, &work, job, word, work.positions + (starts[word] - starts[first]));
    }
    release(&work.arena);
    return !work.arena.failed;
}
