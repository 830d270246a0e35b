/* Sorting arrays of numbers in place, into rising order. */
#ifndef NLFSR_LIB_BASE_SORT_H
#define NLFSR_LIB_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Sorts the values and drops the repeats. Returns how many are left, at the start of the array. */
size_t nlfsr_sort_unique(uint32_t *values, size_t count);

/* Does the same, but equal values cancel in pairs, as the terms of a sum over GF(2) do. */
size_t nlfsr_sort_cancel(uint32_t *values, size_t count);

#endif
