/* The beam search of search.py, for a group of words in step with one another. `run` is the way in. */
#include "layers.h"
#include "workspace.h"
#include "memory.h"
#include "encoder.h"
#include "decoder.h"

#define NEVER -1e4f       /* What breaking a rule adds to a path's score. */
#define FOUND (NEVER / 2) /* A reading under this is given only where there is no other. */
#define PRIME 2147483647u

/* `Search.faults`: how many rules a unit breaks. */
INLINE int faults(const Model *model, const Position *at, int slot, bool follows_open, bool is_forced) {
    int unit = at->first + slot;
    /* A segment of several kanji may go on only where the memory has seen it go on, or where that is forced. */
    bool opens_unseen = model->opens[unit] && !is_forced;
    for (int entry = 0; opens_unseen && entry < at->twos.count; entry++)
        opens_unseen = at->twos.slots[entry][0] != slot || !at->twos.levels[entry][ALL];
    /* A unit with no kana follows an open unit, and nothing else does. */
    return opens_unseen + (model->continues[unit] != follows_open);
}

/* The hypotheses that have read `length` characters. Before the first there is one, whose units are padding. */
INLINE const Hypothesis *beam_after(const Search *search, ptrdiff_t length) {
    static const Hypothesis empty = {.unit = PADDING};
    return length > 0 ? search->steps + (length - 1) * (search->beam + 1) : &empty;
}

/* Add a search's questions to the first `count`. Hypotheses that end alike share one. Gives how many there are then. */
INLINE int ask(Workspace *work, Search *search, ptrdiff_t step, int count) {
    const Position *at = search->positions + step;
    Question *own = work->questions + count;
    search->first_question = count, search->question_count = 0;
    for (int n = 0; n < search->live && at->choices > 1; n++) {
        const Hypothesis *last = beam_after(search, step) + n, *before = beam_after(search, step - 1) + last->parent;
        History history = {{last->slot, before->slot}, {last->unit, before->unit}};
        int number = 0;
        while (number < search->question_count && memcmp(&own[number].history, &history, sizeof history)) number++;
        if (number == search->question_count) own[search->question_count++] = (Question){at, history};
        search->question_numbers[n] = number;
    }
    return count + search->question_count;
}

/* Put a hypothesis among the `count` best so far, of which `room` are kept. Gives how many there are then. */
INLINE int keep(Hypothesis *best, int count, int room, Hypothesis new) {
    if (count == room && !(new.score > best[room - 1].score)) return count;
    int place = count < room ? count++ : room - 1;
    for (; place && best[place - 1].score < new.score; place--) best[place] = best[place - 1];
    best[place] = new;
    return count;
}

/* Extend a beam by one character, once the queries of its questions have been made. */
FUNCTION void advance(const Model *model, Workspace *work, Search *search, size_t step) {
    static const float certain = 1;
    const Position *at = search->positions + step;
    int from = search->forced ? search->forced[step] : 0, to = search->forced ? from + 1 : at->choices;
    /* One more than the beam holds is taken, to learn the best score that is dropped. */
    int room = search->beam + 1, count = 0;
    const Hypothesis *parents = beam_after(search, step);
    Hypothesis *best = search->steps + step * room;

    if (at->choices > 1) decode(model, work, search->first_question, search->question_count);
    for (int parent = 0; parent < search->live; parent++) {
        float score = parents[parent].score;
        const float *chances =
            at->choices > 1 ? work->chances + search->question_numbers[parent] * padded(model->sizes.slots) : &certain;
        bool follows_open = model->opens[parents[parent].unit];
        /* Most chances are too small to be kept, which shows without taking their logarithms. */
        float too_small = count == room ? expf(best[room - 1].score - score) : -1;
        for (int slot = from; slot < to; slot++) {
            if (chances[slot] < too_small) continue;
            int broken = faults(model, at, slot, follows_open, search->forced);
            if (broken && !search->may_break_rules) continue;
            Hypothesis new = {logf(chances[slot]) + broken * NEVER + score, parent, slot, at->first + slot};
            count = keep(best, count, room, new);
            if (count == room) too_small = expf(best[room - 1].score - score);
        }
    }
    if (count == room) search->best_dropped = fmaxf(search->best_dropped, best[--count].score);
    search->live = count;
}

/* Run the first `count` of `work->searches`. They take each step together, so that their questions fill whole tiles. */
FUNCTION void run_searches(const Model *model, Workspace *work, size_t count) {
    Search *end = work->searches + count;
    size_t longest = 0;
    for (Search *search = work->searches; search < end; search++)
        search->live = 1, search->best_dropped = NEVER, longest = larger(longest, search->length);
    for (size_t step = 0; step < longest; step++) {
        int asked = 0;
        for (Search *search = work->searches; search < end; search++)
            if (step < search->length) asked = ask(work, search, step, asked);
        for (int n = 0; n < asked; n += TILE_ROWS) make_queries(model, work, n, tile_size(n, asked));
        for (Search *search = work->searches; search < end; search++) {
            if (step >= search->length || !search->live) continue;
            int next = search->first_question + search->question_count;
            if (search->question_count && next < asked) prefetch_units(model, work->questions[next].at);
            advance(model, work, search, step);
        }
    }
}

/* Fill `work->paths`, and give the hash of the reading that a hypothesis spells. */
INLINE uint64_t trace(const Model *model, Workspace *work, const Search *search, int hypothesis) {
    uint8_t *path = work->paths + hypothesis * search->length;
    for (size_t step = search->length; step--;) {
        const Hypothesis *taken = beam_after(search, step + 1) + hypothesis;
        path[step] = taken->slot, hypothesis = taken->parent;
    }
    uint64_t hash = 0;
    for (size_t step = 0, kana = 0; search->live > 1 && step < search->length; step++) {
        int unit = search->positions[step].first + path[step];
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
        Spelled new = {beam_after(search, search->length)[n].score, trace(model, work, search, n), n};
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

FUNCTION void report(const Model *model, Workspace *work, const Job *job, const Search *search) {
    size_t word = search->word, length = search->length;
    int readings = merge(model, work, search), count = 0;
    float *scores = job->scores + word * job->nbest, *confidences = job->confidences + word * job->nbest;
    do {
        scores[count] = work->readings[count].score;
        const uint8_t *path = work->paths + work->readings[count].hypothesis * length;
        memcpy(job->paths + job->starts[word] * job->nbest + count * length, path, length);
    } while (++count < readings && count < job->nbest && work->readings[count].score > FOUND);
    job->counts[word] = count;
    set_confidences(model, scores, count, confidences);
    for (size_t step = 0; step < length; step++)
        if (search->positions[step].character == UNKNOWN) memset(confidences, 0, count * sizeof *confidences);
}

/* For one reading, a greedy pass settles most words: those whose path leads every prefix that was dropped. */
INLINE bool is_settled(const Job *job, const Search *search) {
    if (!search->live) return false;
    return search->beam == job->beam || beam_after(search, search->length)->score > search->best_dropped;
}

/* Search the words from `first` to `end`. A search that fails runs again with the full beam, and then without rules. */
FUNCTION void search_group(const Model *model, Workspace *work, const Job *job, size_t first, size_t end) {
    Position *at = work->positions;
    for (size_t word = first; word < end; word++) {
        size_t start = job->starts[word], length = job->starts[word + 1] - start;
        work->searches[word - first] = (Search){
            word, length, at, job->forced ? job->forced + start : NULL, .beam = job->nbest == 1 ? 1 : job->beam,
            .steps = work->steps + (at - work->positions) * (job->beam + 1),
            .question_numbers = work->question_numbers + (word - first) * job->beam,
        };
        for (size_t n = 0; n < length; n++, at++) {
            *at = (Position){job->characters[start + n], job->kinds[word], .before = n, .after = length - 1 - n};
            at->first = model->first_units[at->character];
            at->choices = model->first_units[at->character + 1] - at->first;
        }
    }
    encode(model, work, at - work->positions);
    for (size_t count = end - first, left; count; count = left) {
        run_searches(model, work, count);
        left = 0;
        for (size_t n = 0; n < count; n++) {
            Search search = work->searches[n];
            if (is_settled(job, &search)) {
                report(model, work, job, &search);
            } else {
                search.may_break_rules = search.beam == job->beam, search.beam = job->beam;
                work->searches[left++] = search;
            }
        }
    }
}

FUNCTION bool run(const Model *model, const Job *job) {
    Workspace work = new_workspace(model, job);
    const size_t *starts = job->starts;
    for (size_t first = 0, end = 0; first < job->words && !work.arena.failed; first = end) {
        size_t most = smaller(job->words, first + work.most_words);
        do end++;
        while (end < most && starts[end + 1] - starts[first] <= GROUP_POSITIONS);
        search_group(model, &work, job, first, end);
    }
    release(&work.arena);
    return !work.arena.failed;
}
