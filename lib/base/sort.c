/* This file sorts arrays of numbers. The contracts are in sort.h. */
#include "base/sort.h"

#include <stdlib.h>

/* Most lists are one term's variables, which are few and often in order already. Up to this length
 * they are sorted by insertion, which saves qsort()'s call for each comparison. */
enum { SHORT_LIST = 32 };

static void insertion_sort(uint32_t *values, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        uint32_t value = values[i];
        size_t place = i;
        while (place > 0 && values[place - 1] > value) {
            values[place] = values[place - 1];
            place--;
        }
        values[place] = value;
    }
}

static int compare_values(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

static void sort(uint32_t *values, size_t count)
{
    if (count <= SHORT_LIST)
        insertion_sort(values, count);
    else
        qsort(values, count, sizeof *values, compare_values);
}

size_t nlfsr_sort_unique(uint32_t *values, size_t count)
{
    sort(values, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || values[i] != values[kept - 1])
            values[kept++] = values[i];
    return kept;
}

size_t nlfsr_sort_cancel(uint32_t *values, size_t count)
{
    sort(values, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept > 0 && values[i] == values[kept - 1])
            kept--;
        else
            values[kept++] = values[i];
    }
    return kept;
}
