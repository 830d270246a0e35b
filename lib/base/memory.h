/* Allocation with checked sizes, growing arrays, and wiping. */
#ifndef NLFSR_LIB_BASE_MEMORY_H
#define NLFSR_LIB_BASE_MEMORY_H

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b)       ((a) < (b) ? (a) : (b))
#define MAX(a, b)       ((a) > (b) ? (a) : (b))

static inline size_t divide_up(size_t value, size_t unit)
{
    return value / unit + (value % unit != 0);
}

static inline size_t round_up(size_t value, size_t unit)
{
    return divide_up(value, unit) * unit;
}

static inline uint64_t greatest_common_divisor(uint64_t a, uint64_t b)
{
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Saturates: no allocation or buffer is SIZE_MAX long, so an overflow ends as a refusal. */
static inline size_t size_product(size_t a, size_t b)
{
    size_t product = 0;
    return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

/* Zeroed memory. A count of 0 gives a pointer too. */
void *nlfsr_allocate(size_t count, size_t size, nlfsr_error *error);

/* True if `pointer` now holds `count` zeroed elements. */
#define ALLOCATE(pointer, count, error) \
    (((pointer) = nlfsr_allocate(count, sizeof *(pointer), error)) != NULL)

/* A growing array: `count` is at most `capacity`, and all zero is an empty one. */
#define ARRAY(type)             \
    struct {                    \
        type *at;               \
        size_t count, capacity; \
    }

/* `items` is the address of the array's pointer. On failure the array is as it was. */
bool nlfsr_grow(void *items, size_t *capacity, size_t wanted, size_t size, nlfsr_error *error);

#define RESERVE(array, wanted, error)                \
    (((array).at && (wanted) <= (array).capacity) || \
     nlfsr_grow(&(array).at, &(array).capacity, wanted, sizeof *(array).at, error))

#define PUSH(array, item, error) \
    (RESERVE(array, (array).count + 1, error) && ((array).at[(array).count++] = (item), true))

/* Into an empty array. */
#define COPY_ARRAY(to, from, error)                                                     \
    ((from).count == 0 || (RESERVE(to, (from).count, error) &&                          \
                           (memcpy((to).at, (from).at, (from).count * sizeof *(to).at), \
                            (to).count = (from).count, true)))

/* Whether `count` words are `rows` bitsliced rows of a valid number of lanes. */
static inline bool is_sliced_size(size_t lanes, size_t rows, size_t count)
{
    return lanes && lanes % 64 == 0 && count <= SIZE_MAX / 8 &&
           count == size_product(rows, lanes / 64);
}

/* Zeroes memory in a way that the compiler cannot drop. */
void nlfsr_wipe(void *memory, size_t size);

/* Wipes, then frees; accepts NULL. */
void nlfsr_free_secret(void *memory, size_t size);

/* Sorts, drops repeats, and returns how many are left. */
size_t nlfsr_sort_unique(uint32_t *values, size_t count);

void nlfsr_sort_keys(uint64_t *keys, size_t count);

/* A quick scrambling. It is no defence against chosen values: for those, see hash.h. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 29;
}

#endif
