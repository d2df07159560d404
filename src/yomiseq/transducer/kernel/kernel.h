/* What the kernel's files share: a model as it lies in memory, and a job for it.
 *
 * The Python files one folder up define the network and the search. The names here are theirs.
 */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PADDING, OTHER, UNKNOWN, RESERVED };   /* Character numbers, as in inventory.py. */
enum { OPEN = '+' };                          /* Ends a unit whose segment goes on. */
enum { ALL = 0, USES = 3, FEATURES = 11 };    /* Columns of a memory's levels. */
enum { TWOS_WINDOW = 8, THREES_WINDOW = 4 };  /* The most entries that a bucket holds. */
enum { FARTHEST = 7 };                        /* Distances from a word's ends are told apart up to this. */
enum { BUCKETS_A_MARK = 8, CACHE_LINE = 64 };
enum { MOST_LAYERS = 64, MOST_SLOTS = 256, MOST_WIDTH = 4096, MOST_BEAM = 4096 };

/* Rows of numbers are padded to two of the widest vectors, so that no loop over them has a remainder. */
static inline size_t padded(size_t count) { return (count + 31) / 32 * 32; }

typedef struct { int width, hidden, layers, decoder, unit, piece, gate, slots; } Sizes;

/* A FrozenTable. */
typedef struct {
    const int8_t *codes; /* [rows, width] */
    const float *scale;  /* [width] */
    size_t rows, width;
} Table;

/* How a layer rounds its inputs to 256 levels. */
typedef struct { float per_step; int zero; } Rounding;

/* A FrozenDense, as the weights file has it. */
typedef struct {
    const int8_t *codes;       /* [inputs, outputs] */
    const float *scale, *bias; /* [outputs] */
    float step, zero;
    size_t inputs, outputs;
} Stored;

/* The same, packed so that one instruction multiplies four inputs into each of a vector's outputs. */
typedef struct {
    int8_t *codes;       /* [outputs / lanes, stride / 4, lanes, 4] */
    int32_t *sums;       /* [outputs] of each output's codes, to take the zero level out of a product. */
    float *scale, *bias; /* [outputs] The scale has the inputs' step multiplied in. */
    Rounding rounding;
    size_t inputs, outputs; /* Padded: inputs to 4, and outputs by `padded`. */
    size_t stride;          /* The inputs of the layer whose codes these are. A part of a layer has fewer of its own. */
} Dense;

/* A Block. Past the end of a word its window holds zeros, and `up` has parts that skip them. */
typedef struct {
    Dense up[2][2]; /* [with the left neighbour][with the right one] Each of the window's three rows is padded. */
    Dense down;
} Block;

/* A Memory, with the layer that makes keys of its levels. */
typedef struct {
    const uint8_t *sizes, *slots, *levels;
    const int16_t *prints, *codes;
    uint32_t *marks;    /* How many entries lie before every BUCKETS_A_MARK-th bucket. */
    float *key_weights; /* [size, FEATURES + 1, padded gate] The last of the rows is the bias. */
    size_t buckets;
    int size, window;
} Memory;

typedef struct Model Model;

/* Words to search, end to end, and room for what is found. */
typedef struct {
    size_t words;
    const size_t *starts;      /* [words + 1] each word's first position. No word is empty. */
    const int16_t *characters; /* [positions] */
    const int *kinds;          /* [words] */
    const uint8_t *forced;     /* [positions] the slots that must be taken, or NULL. */
    int beam, nbest;
    int *counts;                 /* [words] how many readings each has, from 1 to nbest. */
    uint8_t *paths;              /* Each word's [nbest, length] slots, from nbest × its start. */
    float *scores, *confidences; /* [words, nbest] */
} Job;

/* The network and the search, compiled for one family of processors. */
typedef struct {
    const char *name;
    int lanes; /* Floats in a vector. */
    bool (*is_supported)(void);
    bool (*run)(const Model *, const Job *); /* False if there is no memory. */
} Instructions;

/* GCC from 12 and Clang from 14 come with assemblers that do. */
#if defined __x86_64__ && (__GNUC__ >= 12 || __clang_major__ >= 14)
#define KNOWS_AVX_VNNI
#endif

extern const Instructions avx512_vnni, avx_vnni, avx2, neon, portable;

/* Blocks of memory that are freed together. */
typedef struct { void *last; bool failed; } Arena;

void *allocate(Arena *arena, size_t count, size_t size); /* Zeroed and aligned; NULL, and `failed`, if it cannot. */
void release(Arena *arena);

/* Drop the dead neurons of a row from the layers that write it and those that read it. Both lists end with NULL. */
void prune(Stored *const *writers, Stored *const *readers, Arena *arena);

struct Model {
    const Instructions *instructions;
    Sizes sizes; /* `decoder` is what pruning has left. */
    size_t code_points, character_count, units, piece_buckets, power_count; /* `units` counts the filler. */
    const int16_t *character_numbers, *piece_rows;
    const int32_t *character_rows, *first_units, *unit_rows, *hashes;
    const int64_t *piece_keys, *powers;
    const uint8_t *opens, *continues, *lengths;
    const float *priors, *calibration;
    Table characters, edges, piece_starts, piece_ends, places, kinds, vectors;
    Dense clues, context, history, joint, output;
    Block blocks[MOST_LAYERS];
    Memory twos, threes;
    Arena arena;
};

/* A tensor of the weights file. A vector has one column, and a scalar one row too. */
typedef struct {
    const char *name, *type;
    size_t rows, columns, bytes;
    const void *data;
} Tensor;

typedef enum { LOADED, DAMAGED, UNSUPPORTED, NO_MEMORY } Outcome;
enum { PROBLEM_SIZE = 160 };

/* Fill a zeroed model that has its instructions and sizes. It points into the tensors, which must outlive it. */
Outcome load_model(Model *model, const Tensor *tensors, size_t count, char problem[PROBLEM_SIZE]);
