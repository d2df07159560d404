/* All that a job works in. It is allocated once, and serves one group of words after another. */

/* The words of a group go through each layer together. They are enough to fill tiles, and few enough for the cache. */
enum { GROUP_POSITIONS = 128, GROUP_HYPOTHESES = 512 };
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
    int usual_rows[2];    /* Of its usual unit beside its right neighbour, and beside its left one. */
    int first, choices;   /* Its first unit, and how many it has. */
    int to_choice;        /* How far the nearest character of its word is that has more than one unit. */
    const float *context; /* [padded decoder] if it has more than one itself. */
} Position;

/* The last two slots of a path, and their units, newest first. The decoder sees no more of it. */
typedef struct { int slots[2], units[2]; } History;

/* One run of the decoder. */
typedef struct {
    const Position *at;
    History history;
} Question;

typedef struct {
    float score;
    int parent, slot, unit;
} Hypothesis;

/* The search of one word. */
typedef struct {
    size_t word, length;
    const Position *positions;
    const uint8_t *forced;
    int beam;
    bool may_break_rules; /* Only a word that has no other path needs to, so others spend no time on such paths. */
    int live;             /* How many hypotheses the beam holds. */
    float best_dropped;
    Hypothesis *steps;  /* [length, beam + 1] the beam after each character, best first. */
    int first_question; /* Its own follow one another. */
    int question_count;
    int *question_numbers; /* [beam] which of them each hypothesis asks. */
} Search;

typedef struct {
    float score;
    uint64_t hash;
    int hypothesis; /* The best path that spells it. */
} Spelled;

typedef struct {
    size_t most_words; /* In a group. */
    Position *positions;
    size_t *chosen;          /* [positions] those that a layer runs on. */
    uint8_t *levels;         /* A tile of the inputs of whichever layer is next. */
    float *outputs;          /* And of its outputs. */
    float *row;              /* One row of anything. */
    uint8_t *normal;         /* [positions, padded width] */
    float *states, *context; /* [positions, padded width], [positions, padded decoder] */
    Search *searches;        /* [words] */
    Hypothesis *steps;       /* Shared out among the searches, as is the next. */
    int *question_numbers;
    Question *questions;   /* [words × beam] of all searches, at the current step. */
    float *queries;        /* [words × beam, padded outputs] for each question. */
    float *decoder_states; /* A tile of [padded decoder]. */
    float *keys;           /* [MOST_VOTES, padded gate] at the current position. */
    float *chances;        /* [beam, padded slots] for each question of the current search. */
    uint8_t *paths;        /* [beam, length] */
    Spelled *readings;     /* [beam] */
    Arena arena;
} Workspace;

static size_t larger(size_t first, size_t second) { return first > second ? first : second; }
static size_t smaller(size_t first, size_t second) { return first < second ? first : second; }

static Workspace new_workspace(const Model *model, const Job *job) {
    Sizes sizes = model->sizes;
    size_t longest = 0, beam = job->beam;
    for (size_t word = 0; word < job->words; word++)
        longest = larger(longest, job->starts[word + 1] - job->starts[word]);
    size_t positions = larger(longest, smaller(job->starts[job->words], GROUP_POSITIONS));
    size_t words = larger(1, smaller(smaller(job->words, GROUP_POSITIONS), GROUP_HYPOTHESES / beam));
    size_t widest = larger(larger(model->clues.inputs, 3 * padded(sizes.width)), larger(sizes.hidden, sizes.decoder));
    widest = padded(widest) + padded(1); /* A row's last vector may start at its end. */

    Workspace work = {.most_words = words};
#define ALLOCATE(field, count) work.field = allocate(&work.arena, count, sizeof *work.field)
    ALLOCATE(positions, positions);
    ALLOCATE(chosen, positions + 1);
    ALLOCATE(levels, TILE_ROWS * widest);
    ALLOCATE(outputs, TILE_ROWS * widest);
    ALLOCATE(row, widest);
    ALLOCATE(normal, positions * padded(sizes.width));
    ALLOCATE(states, positions * padded(sizes.width));
    ALLOCATE(context, positions * padded(sizes.decoder));
    ALLOCATE(searches, words);
    ALLOCATE(steps, positions * (beam + 1));
    ALLOCATE(question_numbers, words * beam);
    ALLOCATE(questions, words * beam);
    ALLOCATE(queries, words * beam * model->output.outputs + padded(1));
    ALLOCATE(decoder_states, TILE_ROWS * padded(sizes.decoder));
    ALLOCATE(keys, MOST_VOTES * padded(sizes.gate));
    ALLOCATE(chances, beam * padded(sizes.slots));
    ALLOCATE(paths, beam * longest);
    ALLOCATE(readings, beam);
    return work;
}
