/* All that a job works in. It is allocated once, and serves one group of words after another. */

enum { GROUP = 64 }; /* The positions that are encoded together: enough to fill tiles, and few enough for the cache. */
enum { MOST_VOTES = 2 * TWOS_WINDOW + 3 * THREES_WINDOW };

/* The entries that a memory holds for the run that starts at a position. */
typedef struct {
    int count;
    const uint8_t *slots[TWOS_WINDOW], *levels[TWOS_WINDOW];
    uint8_t highest[FEATURES]; /* Of their levels. */
} Recalled;

typedef struct {
    int character, kind;
    size_t before, after; /* How many characters of its word are. */
    uint64_t runs[3];     /* The keys of the runs of 2, 3 and 4 that start here. */
    int pieces[3];        /* Their rows of the piece embeddings, or 0. */
    Recalled twos, threes;
    int usual_rows[2]; /* Of its usual unit beside its right neighbour, and beside its left one. */
} Position;

/* The last two slots of a path, and their units, newest first. The decoder sees no more of it. */
typedef struct { int slots[2], units[2]; } History;

typedef struct {
    float score;
    int parent, slot;
} Hypothesis;

typedef struct {
    float score;
    uint64_t hash;
    int hypothesis; /* The best path that spells it. */
} Spelled;

typedef struct {
    Position *positions;
    uint8_t *levels;           /* The inputs of whichever layer is next. */
    float *outputs;            /* And its outputs. */
    float *row;                /* One row of anything. */
    uint8_t *normal;           /* [positions, padded width] */
    float *states, *context;   /* [positions, padded width], [positions, padded decoder] */
    float *vectors, *keys;     /* [slots, padded unit], [MOST_VOTES, padded gate] at the current position. */
    float *decoder_states;     /* [beam, padded decoder] */
    float *chances;            /* [beam, padded slots] after each distinct history. */
    History *histories, *distinct; /* [beam] */
    int *history_numbers;      /* [beam] each hypothesis's row of `distinct`. */
    Hypothesis *steps;         /* [length, beam + 1] the beam after each character, best first. */
    uint8_t *paths;            /* [beam, length] */
    Spelled *readings;         /* [beam] */
    Arena arena;
} Workspace;

static size_t larger(size_t first, size_t second) { return first > second ? first : second; }

static Workspace new_workspace(const Model *model, const Job *job) {
    Sizes sizes = model->sizes;
    size_t longest = 0, beam = job->beam, all_positions = job->starts[job->words];
    for (size_t word = 0; word < job->words; word++)
        longest = larger(longest, job->starts[word + 1] - job->starts[word]);
    size_t positions = larger(longest, all_positions < GROUP ? all_positions : GROUP), rows = larger(positions, beam);
    size_t widest = larger(larger(model->clues.inputs, 3 * sizes.width), larger(sizes.hidden, sizes.decoder));
    widest = padded(larger(widest, model->output.outputs)) + padded(1); /* A row's last vector may start at its end. */

    Workspace work = {0};
#define ALLOCATE(field, count) work.field = allocate(&work.arena, count, sizeof *work.field)
    ALLOCATE(positions, positions);
    ALLOCATE(levels, rows * widest);
    ALLOCATE(outputs, rows * widest);
    ALLOCATE(row, widest);
    ALLOCATE(normal, positions * padded(sizes.width));
    ALLOCATE(states, positions * padded(sizes.width));
    ALLOCATE(context, positions * padded(sizes.decoder));
    ALLOCATE(vectors, sizes.slots * padded(sizes.unit));
    ALLOCATE(keys, MOST_VOTES * padded(sizes.gate));
    ALLOCATE(decoder_states, beam * padded(sizes.decoder));
    ALLOCATE(chances, beam * padded(sizes.slots));
    ALLOCATE(histories, beam);
    ALLOCATE(distinct, beam);
    ALLOCATE(history_numbers, beam);
    ALLOCATE(steps, longest * (beam + 1));
    ALLOCATE(paths, beam * longest);
    ALLOCATE(readings, beam);
    return work;
}
