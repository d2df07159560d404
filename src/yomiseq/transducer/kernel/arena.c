/* Blocks of memory that are freed together. Each starts with a pointer to the one before. */
#include <stdlib.h>

#include "kernel.h"

enum { CACHE_LINE = 64 };

void *allocate(Arena *arena, size_t count, size_t size) {
    void **block = count < SIZE_MAX / 2 / size ? calloc(1, count * size + CACHE_LINE) : NULL;
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    *block = arena->last;
    arena->last = block;
    return (char *)block + CACHE_LINE - (uintptr_t)block % CACHE_LINE;
}

void release(Arena *arena) {
    while (arena->last) {
        void **block = arena->last;
        arena->last = *block;
        free(block);
    }
}
