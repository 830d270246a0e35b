/* This file allocates and wipes memory. The contracts are in memory.h. */
#include "base/memory.h"

/* An array starts with room for this many elements, so that a short one is allocated only once. */
enum { MIN_CAPACITY = 8 };

/* No block may be larger, or the difference of two pointers into it could overflow. */
#define MAX_BLOCK_SIZE PTRDIFF_MAX

void *nlfsr_allocate(size_t count, size_t size, nlfsr_error *error)
{
    size_t bytes = size_product(count, size);
    void *memory = NULL;
    /* Asked for no bytes, calloc() may return NULL, which would look like a failure. */
    if (bytes <= MAX_BLOCK_SIZE)
        memory = calloc(1, MAX(bytes, 1));
    if (!memory)
        nlfsr_error_set(error, NLFSR_ERROR_MEMORY, "out of memory");
    return memory;
}

bool nlfsr_grow(void *items, size_t *capacity, size_t wanted, size_t size, nlfsr_error *error)
{
    /* The capacity at least doubles, so a series of pushes takes linear time. */
    size_t doubled = size_product(*capacity, 2);
    size_t new_capacity = MAX(MAX(wanted, MIN_CAPACITY), doubled);
    size_t bytes = size_product(new_capacity, size);

    /* The array's pointer may be of any type, so C allows it to be copied but not to be accessed as
     * a `void *`. */
    void *old = NULL;
    memcpy(&old, items, sizeof old);
    void *grown = NULL;
    if (bytes <= MAX_BLOCK_SIZE)
        grown = realloc(old, bytes);
    if (!grown)
        return FAIL(error, NLFSR_ERROR_MEMORY, "out of memory");

    memcpy(items, &grown, sizeof grown);
    *capacity = new_capacity;
    return true;
}

void nlfsr_wipe(void *memory, size_t size)
{
    memset(memory, 0, size);
    /* The compiler must assume that this empty statement reads the zeros, so it keeps them. */
    __asm__ volatile("" : : "r"(memory) : "memory");
}

void nlfsr_free_secret(void *memory, size_t size)
{
    if (memory)
        nlfsr_wipe(memory, size);
    free(memory);
}
