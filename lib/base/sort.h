/* Sorting arrays of numbers in place, into rising order, and searching them. */
#ifndef NLFSR_LIB_BASE_SORT_H
#define NLFSR_LIB_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Sorts the values and drops the repeats. Returns how many are left, at the start of the array. */
size_t nlfsr_sort_unique(uint32_t *values, size_t count);

/* Does the same, but equal values cancel in pairs, as the terms of a sum over GF(2) do. */
size_t nlfsr_sort_cancel(uint32_t *values, size_t count);

/* Returns how many of some rising values are less than `value`. That is its position, if it is
 * among them. */
static inline size_t count_below(const uint32_t *values, size_t count, uint32_t value)
{
    size_t low = 0;
    size_t high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (values[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

#endif
