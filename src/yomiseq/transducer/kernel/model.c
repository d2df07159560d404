/* Load a model: find its tensors, check every shape and index, and pack the dense layers.
 *
 * The search checks nothing, so all that it relies on is checked here. The first problem ends the loading.
 */
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

#define ANY SIZE_MAX
enum { WEIGHT_LEVELS = 63, NAME_SIZE = 64 };

typedef struct {
    Model *model;
    const Tensor *tensors;
    size_t count;
    char *problem;
    jmp_buf stop;
} Loader;

static _Noreturn void fail(Loader *loader, Outcome outcome, const char *name, const char *problem) {
    snprintf(loader->problem, PROBLEM_SIZE, "%s %s", name, problem);
    longjmp(loader->stop, outcome);
}

static void *room(Loader *loader, size_t count, size_t size) {
    void *block = allocate(&loader->model->arena, count, size);
    if (loader->model->arena.failed) fail(loader, NO_MEMORY, "memory", "ran out");
    return block;
}

/* The tensor named `owner` + `part`. Types are named as in safetensors, by a letter and their bits. */
static const Tensor *find(
    Loader *loader, const char *owner, const char *part, const char *type, size_t rows, size_t columns
) {
    char name[2 * NAME_SIZE];
    snprintf(name, sizeof name, "%s%s", owner, part);
    const Tensor *tensor = loader->tensors, *end = tensor + loader->count;
    while (tensor < end && strcmp(tensor->name, name)) tensor++;
    if (tensor == end) fail(loader, DAMAGED, name, "is missing");
    if (strcmp(tensor->type, type)) fail(loader, UNSUPPORTED, name, "has another type");
    size_t size = atoi(type + 1) / 8;
    bool has_rows = rows == ANY ? tensor->rows && tensor->rows <= INT32_MAX : tensor->rows == rows;
    if (!has_rows || tensor->columns != columns || tensor->bytes != (uint64_t)tensor->rows * columns * size)
        fail(loader, DAMAGED, name, "has the wrong shape");
    if ((uintptr_t)tensor->data % size) fail(loader, UNSUPPORTED, name, "is not aligned");
    return tensor;
}

static const float *find_floats(Loader *loader, const char *owner, const char *part, size_t rows, size_t columns) {
    const Tensor *tensor = find(loader, owner, part, "F32", rows, columns);
    const float *values = tensor->data;
    bool are_finite = true;
    for (size_t n = 0; n < rows * columns; n++) are_finite &= isfinite(values[n]) != 0;
    if (!are_finite) fail(loader, DAMAGED, tensor->name, "holds what is not a number");
    return values;
}

/* The data of a tensor of indices, which must all be under `limit`. Read as unsigned, a negative one is too large. */
static const void *indices(Loader *loader, const Tensor *tensor, size_t limit) {
    size_t count = tensor->rows * tensor->columns, size = tensor->bytes / count, largest;
#define FIND_LARGEST(Type)                                                                \
    {                                                                                     \
        Type most = 0;                                                                    \
        const Type *values = tensor->data;                                                \
        for (size_t n = 0; n < count; n++) most = values[n] > most ? values[n] : most;    \
        largest = most;                                                                   \
    }
    if (size == 1) FIND_LARGEST(uint8_t) else if (size == 2) FIND_LARGEST(uint16_t) else FIND_LARGEST(uint32_t)
    bool is_negative = size > 1 && largest >> (8 * size - 1);
    if (largest >= limit || is_negative) fail(loader, DAMAGED, tensor->name, "holds an index that is out of range");
    return tensor->data;
}

static Table load_table(Loader *loader, const char *name, size_t rows, size_t width) {
    const Tensor *codes = find(loader, name, ".codes", "I8", rows, width);
    return (Table){codes->data, find_floats(loader, name, ".scale", width, 1), codes->rows, width};
}

/* The part of a layer that takes only the inputs from `first` to `end`, both multiples of 4. It shares the codes. */
static Dense part_of(Loader *loader, Dense dense, size_t first, size_t end) {
    size_t lanes = loader->model->instructions->lanes;
    dense.codes += first * lanes, dense.inputs = end - first;
    dense.sums = room(loader, dense.outputs, sizeof(int32_t));
    for (size_t output = 0; output < dense.outputs; output += lanes) {
        const int8_t *four = dense.codes + output * dense.stride;
        for (size_t input = 0; input < dense.inputs; input += 4)
            for (size_t lane = 0; lane < lanes; lane++, four += 4)
                dense.sums[output + lane] += four[0] + four[1] + four[2] + four[3];
    }
    return dense;
}

static Stored find_dense(Loader *loader, const char *name, size_t inputs, size_t outputs) {
    Stored layer = {find(loader, name, ".codes", "I8", inputs, outputs)->data, .inputs = inputs, .outputs = outputs};
    layer.scale = find_floats(loader, name, ".scale", outputs, 1);
    layer.bias = find_floats(loader, name, ".bias", outputs, 1);
    layer.step = *find_floats(loader, name, ".step", 1, 1), layer.zero = *find_floats(loader, name, ".zero", 1, 1);
    if (layer.step <= 0 || layer.zero < 0 || layer.zero > 255) fail(loader, DAMAGED, name, "has impossible levels");
    bool are_small = true;
    for (size_t n = 0; n < inputs * outputs; n++) are_small &= abs(layer.codes[n]) <= WEIGHT_LEVELS;
    if (!are_small) fail(loader, UNSUPPORTED, name, "has weights of more than seven bits");
    return layer;
}

/* The layer's inputs are `rows` rows, and each but the last is padded. */
static Dense pack(Loader *loader, Stored layer, size_t rows) {
    size_t lanes = loader->model->instructions->lanes, width = layer.inputs / rows;
    size_t inputs = (rows - 1) * padded(width) + (width + 3) / 4 * 4;
    Dense dense = {.rounding = {1 / layer.step, (int)layer.zero}, .outputs = padded(layer.outputs), .stride = inputs};
    dense.codes = room(loader, inputs, dense.outputs);
    dense.scale = room(loader, dense.outputs, sizeof(float));
    dense.bias = room(loader, dense.outputs, sizeof(float));
    for (size_t output = 0; output < layer.outputs; output++) {
        int8_t *packed = dense.codes + output / lanes * lanes * inputs + output % lanes * 4;
        size_t code = output;
        for (size_t start = 0; start < inputs; start += padded(width))
            for (size_t input = start; input < start + width; input++, code += layer.outputs)
                packed[input / 4 * lanes * 4 + input % 4] = layer.codes[code];
        dense.scale[output] = layer.scale[output] * layer.step;
        dense.bias[output] = layer.bias[output];
    }
    return part_of(loader, dense, 0, inputs);
}

static Block load_block(Loader *loader, int layer, Sizes sizes) {
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "network.blocks.%d.up", layer);
    Stored up = find_dense(loader, name, 3 * sizes.width, sizes.hidden);
    snprintf(name, sizeof name, "network.blocks.%d.down", layer);
    Stored down = find_dense(loader, name, sizes.hidden, sizes.width);
    prune((Stored *[]){&up, NULL}, (Stored *[]){&down, NULL}, &loader->model->arena);

    Block block = {.down = pack(loader, down, 1)};
    Dense whole = pack(loader, up, 3);
    size_t row = padded(sizes.width);
    for (int left = 0; left < 2; left++)
        for (int right = 0; right < 2; right++)
            block.up[left][right] = part_of(loader, whole, left ? 0 : row, right ? whole.inputs : 2 * row);
    return block;
}

static void load_decoder(Loader *loader, Model *model, Sizes sizes) {
    Stored context = find_dense(loader, "network.context", sizes.width, sizes.decoder);
    Stored history = find_dense(loader, "network.history", 2 * sizes.unit, sizes.decoder);
    Stored joint = find_dense(loader, "network.joint", sizes.decoder, sizes.decoder);
    Stored output = find_dense(loader, "network.output", sizes.decoder, sizes.unit + sizes.gate + 2);
    prune((Stored *[]){&context, &history, &joint, NULL}, (Stored *[]){&joint, &output, NULL}, &model->arena);
    model->sizes.decoder = joint.outputs;
    model->context = pack(loader, context, 1), model->history = pack(loader, history, 1);
    model->joint = pack(loader, joint, 1), model->output = pack(loader, output, 1);
}

static float *load_key_weights(Loader *loader, const char *name, size_t size) {
    size_t gate = loader->model->sizes.gate;
    const float *weight = find_floats(loader, name, ".weight", size * gate, FEATURES);
    const float *bias = find_floats(loader, name, ".bias", size * gate, 1);
    float *packed = room(loader, size * (FEATURES + 1) * padded(gate), sizeof(float));
    for (size_t row = 0; row < size * gate; row++) {
        float *column = packed + row / gate * (FEATURES + 1) * padded(gate) + row % gate;
        /* `Network.votes` halves the levels. */
        for (int n = 0; n < FEATURES; n++) column[n * padded(gate)] = weight[row * FEATURES + n] * 0.5f;
        column[FEATURES * padded(gate)] = bias[row];
    }
    return packed;
}

static Memory load_memory(Loader *loader, const char *name, const char *votes, int size, int window) {
    const Tensor *sizes = find(loader, name, ".sizes", "U8", ANY, 1);
    const Tensor *prints = find(loader, name, ".prints", "I16", ANY, 1);
    const Tensor *levels = find(loader, name, ".levels", "U8", ANY, FEATURES);
    Memory memory = {
        .sizes = sizes->data,
        .slots = indices(loader, find(loader, name, ".slots", "U8", prints->rows, size), loader->model->sizes.slots),
        .levels = levels->data,
        .prints = prints->data,
        .codes = indices(loader, find(loader, name, ".codes", "I16", prints->rows, 1), levels->rows),
        .marks = room(loader, sizes->rows / BUCKETS_A_MARK + 1, sizeof(uint32_t)),
        .key_weights = load_key_weights(loader, votes, size),
        .buckets = sizes->rows,
        .size = size,
        .window = window,
    };
    uint64_t entries = 0;
    for (size_t bucket = 0; bucket < memory.buckets; bucket++) {
        if (bucket % BUCKETS_A_MARK == 0) memory.marks[bucket / BUCKETS_A_MARK] = (uint32_t)entries;
        entries += memory.sizes[bucket];
    }
    if (entries >= prints->rows) fail(loader, DAMAGED, sizes->name, "counts more entries than there are");
    return memory;
}

static void load_layers(Loader *loader, Model *model, Sizes sizes) {
    model->characters = load_table(loader, "network.characters", ANY, sizes.width);
    model->edges = load_table(loader, "network.edges", model->characters.rows, sizes.piece);
    model->piece_starts = load_table(loader, "network.piece_starts", ANY, sizes.piece);
    model->piece_ends = load_table(loader, "network.piece_ends", model->piece_starts.rows, sizes.piece);
    model->places = load_table(loader, "network.places", (FARTHEST + 1) * (FARTHEST + 1) * 2, sizes.width);
    model->kinds = load_table(loader, "network.kinds", ANY, sizes.width);
    model->vectors = load_table(loader, "network.vectors", ANY, sizes.unit);
    size_t clues = 4 * sizes.piece + 2 * sizes.unit + 3 * FEATURES;
    model->clues = pack(loader, find_dense(loader, "network.clues", clues, sizes.width), 1);
    for (int layer = 0; layer < sizes.layers; layer++) model->blocks[layer] = load_block(loader, layer, sizes);
    char spare[NAME_SIZE];
    snprintf(spare, sizeof spare, "network.blocks.%d.up.codes", sizes.layers);
    for (size_t n = 0; n < loader->count; n++)
        if (!strcmp(loader->tensors[n].name, spare)) fail(loader, DAMAGED, spare, "is one layer too many");
    load_decoder(loader, model, sizes);
    model->twos = load_memory(loader, "network.twos", "network.two_votes", 2, TWOS_WINDOW);
    model->threes = load_memory(loader, "network.threes", "network.three_votes", 3, THREES_WINDOW);
}

static void load_characters(Loader *loader, Model *model) {
    const Tensor *rows = find(loader, "network", ".character_rows", "I32", ANY, 1);
    const Tensor *numbers = find(loader, "network", ".character_numbers", "I16", ANY, 1);
    const Tensor *pieces = find(loader, "network", ".piece_rows", "I16", ANY, 1);
    model->character_count = rows->rows, model->code_points = numbers->rows, model->piece_buckets = pieces->rows;
    model->character_rows = indices(loader, rows, model->characters.rows);
    model->character_numbers = indices(loader, numbers, model->character_count);
    model->piece_rows = indices(loader, pieces, model->piece_starts.rows);
    model->piece_keys = find(loader, "network", ".piece_keys", "I64", model->piece_starts.rows, 1)->data;
}

static void load_units(Loader *loader, Model *model) {
    const Tensor *rows = find(loader, "network", ".unit_rows", "I32", ANY, 1);
    const Tensor *firsts = find(loader, "network", ".first_units", "I32", model->character_count + 1, 1);
    const Tensor *powers = find(loader, "", "powers", "I64", ANY, 1);
    model->units = rows->rows, model->power_count = powers->rows;
    model->unit_rows = indices(loader, rows, model->vectors.rows);
    model->first_units = indices(loader, firsts, model->units);
    for (size_t character = 0; character < model->character_count; character++) {
        int choices = model->first_units[character + 1] - model->first_units[character];
        if (choices < 1 || choices > model->sizes.slots)
            fail(loader, DAMAGED, firsts->name, "gives a character no units, or too many");
    }
    model->priors = find_floats(loader, "network", ".priors", model->units, 1);
    model->opens = indices(loader, find(loader, "", "opens", "U8", model->units, 1), 2);
    model->continues = indices(loader, find(loader, "", "continues", "U8", model->units, 1), 2);
    model->lengths = find(loader, "", "lengths", "U8", model->units, 1)->data;
    model->hashes = find(loader, "", "hashes", "I32", model->units, 1)->data;
    model->powers = powers->data;
    model->calibration = find_floats(loader, "", "calibration", 3, 1);
}

static void check_sizes(Loader *loader, Sizes sizes) {
    int widths[] = {sizes.width, sizes.hidden, sizes.decoder, sizes.unit, sizes.piece, sizes.gate, sizes.slots};
    bool are_possible = sizes.layers >= 0, are_supported = sizes.layers <= MOST_LAYERS && sizes.slots <= MOST_SLOTS;
    for (size_t n = 0; n < sizeof widths / sizeof *widths; n++)
        are_possible &= widths[n] > 0, are_supported &= widths[n] <= MOST_WIDTH;
    if (!are_possible) fail(loader, DAMAGED, "a size", "is not positive");
    if (!are_supported) fail(loader, UNSUPPORTED, "the network", "is too large");
}

Outcome load_model(Model *model, const Tensor *tensors, size_t count, char problem[PROBLEM_SIZE]) {
    Loader loader = {.model = model, .tensors = tensors, .count = count, .problem = problem};
    switch (setjmp(loader.stop)) {
        case DAMAGED: return DAMAGED;
        case UNSUPPORTED: return UNSUPPORTED;
        case NO_MEMORY: return NO_MEMORY;
    }
    check_sizes(&loader, model->sizes);
    load_layers(&loader, model, model->sizes);
    load_characters(&loader, model);
    load_units(&loader, model);
    return LOADED;
}
