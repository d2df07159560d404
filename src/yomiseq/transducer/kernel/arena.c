/* Blocks of memory that are freed together. Each starts with a pointer to the one before. */
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

void *allocate(Arena *arena, size_t count, size_t size) {
    void *block;
    if (count > SIZE_MAX / 2 / size || posix_memalign(&block, CACHE_LINE, CACHE_LINE + count * size)) {
        arena->failed = true;
        return NULL;
    }
    *(void **)block = arena->last;
    arena->last = block;
    return memset((char *)block + CACHE_LINE, 0, count * size);
}

void release(Arena *arena) {
    while (arena->last) {
        void **block = arena->last;
        arena->last = *block;
        free(block);
    }
}
