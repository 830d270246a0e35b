/* Allocation with checked sizes, growing arrays, and the wiping of secrets.
 *
 * All of the library's heap memory comes from here, and goes back through plain free(). Whatever
 * allocates reports a failure as NLFSR_ERROR_MEMORY. The macros may evaluate an argument more than
 * once, so no argument may have a side effect unless the macro allows it. */
#ifndef NLFSR_LIB_BASE_MEMORY_H
#define NLFSR_LIB_BASE_MEMORY_H

#include "base/arithmetic.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>

/* Gives the number of elements in a C array. It does not work on a pointer, or on an ARRAY. */
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Returns zeroed memory for `count` elements of `size` bytes, or NULL on failure. A count of 0
 * gives a pointer too, so NULL always means failure. */
void *nlfsr_allocate(size_t count, size_t size, nlfsr_error *error);

/* Points `pointer` at `count` zeroed elements of its own type, and is true. On failure it sets
 * `pointer` to NULL and is false. It does not free what `pointer` held before.
 *
 *     uint32_t *numbers = NULL;
 *     if (!ALLOCATE(numbers, reg->bits.count, error))
 *         return false; */
#define ALLOCATE(pointer, count, error) \
    (((pointer) = nlfsr_allocate(count, sizeof *(pointer), error)) != NULL)

/* Declares a growing array, whose elements are at[0] to at[count - 1]:
 *
 *     ARRAY(uint32_t) taps = {0};
 *     ...
 *     free(taps.at);
 *
 * All zero is an empty array, and `count` is at most `capacity`. Growing may move the elements, so
 * a pointer to one does not outlast a RESERVE or a PUSH. The old copy is not wiped, so an ARRAY is
 * no place for a secret. Each use of this macro makes a distinct type, so to pass an array to a
 * function, pass the struct that holds it. */
#define ARRAY(type)             \
    struct {                    \
        type *at;               \
        size_t count, capacity; \
    }

/* This is the part of RESERVE that allocates. `items` is the address of the array's pointer, and
 * `size` is the size of one element. On failure the array is as it was. */
bool nlfsr_grow(void *items, size_t *capacity, size_t wanted, size_t size, nlfsr_error *error);

/* Makes room for `wanted` elements in all, and is true; `at` is then not NULL, even if `wanted` is
 * 0. The new room is not zeroed, and `count` does not change. On failure it is false, and the array
 * is as it was.
 *
 *     if (!RESERVE(taps, taps.count + term.degree, error))
 *         return false; */
#define RESERVE(array, wanted, error)                \
    (((array).at && (wanted) <= (array).capacity) || \
     nlfsr_grow(&(array).at, &(array).capacity, wanted, sizeof *(array).at, error))

/* Appends `item`, and is true. On failure it is false, and the array is as it was.
 *
 *     if (!PUSH(taps, bit, error))
 *         return false;
 *
 * `item` is evaluated once, and only if there is room. It may not read the array's `count`, which
 * changes in the same expression. */
#define PUSH(array, item, error) \
    (RESERVE(array, (array).count + 1, error) && ((array).at[(array).count++] = (item), true))

/* Copies the elements of `from` into `to`, which must be empty, and is true. On failure it is
 * false, and `to` is still empty. The elements are copied byte for byte, so the two arrays share
 * whatever they point to. */
#define COPY_ARRAY(to, from, error)                                                     \
    ((from).count == 0 || (RESERVE(to, (from).count, error) &&                          \
                           (memcpy((to).at, (from).at, (from).count * sizeof *(to).at), \
                            (to).count = (from).count, true)))

/* Checks the size of a caller's bitsliced buffer. Such a buffer holds many copies of a bit vector,
 * called lanes. It has a row for each bit of the vector, and a row has a 64-bit word for every 64
 * lanes. Returns whether `lanes` is a positive multiple of 64, and `count` is the number of words
 * in `rows` such rows. */
static inline bool is_sliced_size(size_t lanes, size_t rows, size_t count)
{
    if (lanes == 0 || lanes % 64 != 0)
        return false;
    return count <= SIZE_MAX / sizeof(uint64_t) && count == size_product(rows, lanes / 64);
}

/* Tells whether a caller's buffer has exactly the `expected` bytes, or is NULL with a size of 0. An
 * `expected` that has overflowed in size_product() matches no size. */
static inline bool is_optional_buffer(const void *buffer, size_t size, size_t expected)
{
    if (!buffer)
        return size == 0;
    return size == expected && expected != SIZE_MAX;
}

/* Zeroes memory in a way that the compiler cannot drop. A state may be a key, so every copy of one
 * is wiped before its memory is given up. */
void nlfsr_wipe(void *memory, size_t size);

/* Wipes `size` bytes, then frees them. `memory` may be NULL. */
void nlfsr_free_secret(void *memory, size_t size);

#endif
