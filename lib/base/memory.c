#include "base/memory.h"

static void *out_of_memory(nlfsr_error *error)
{
    nlfsr_error_set(error, NLFSR_ERROR_MEMORY, "out of memory");
    return NULL;
}

void *nlfsr_allocate(size_t count, size_t size, nlfsr_error *error)
{
    size_t bytes = size_product(count, size);
    void *memory = bytes <= PTRDIFF_MAX ? calloc(1, MAX(bytes, 1)) : NULL;
    return memory ? memory : out_of_memory(error);
}

bool nlfsr_grow(void *items, size_t *capacity, size_t wanted, size_t size, nlfsr_error *error)
{
    size_t count = MAX(MAX(wanted, 8), size_product(*capacity, 2));
    size_t bytes = size_product(count, size);
    void *memory = NULL;
    memcpy(&memory, items, sizeof memory);
    memory = bytes <= PTRDIFF_MAX ? realloc(memory, bytes) : NULL;
    if (!memory)
        return out_of_memory(error);
    memcpy(items, &memory, sizeof memory);
    *capacity = count;
    return true;
}

void nlfsr_wipe(void *memory, size_t size)
{
    memset(memory, 0, size);
    __asm__ volatile("" : : "r"(memory) : "memory");
}

void nlfsr_free_secret(void *memory, size_t size)
{
    if (memory)
        nlfsr_wipe(memory, size);
    free(memory);
}

static int compare_values(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static int compare_keys(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

void nlfsr_sort_keys(uint64_t *keys, size_t count)
{
    qsort(keys, count, sizeof *keys, compare_keys);
}

static void insertion_sort(uint32_t *values, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        uint32_t value = values[i];
        size_t j = i;
        for (; j > 0 && values[j - 1] > value; j--)
            values[j] = values[j - 1];
        values[j] = value;
    }
}

size_t nlfsr_sort_unique(uint32_t *values, size_t count)
{
    /* Most lists are one term's variables: short, and often in order already. */
    if (count <= 32)
        insertion_sort(values, count);
    else
        qsort(values, count, sizeof *values, compare_values);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || values[i] != values[kept - 1])
            values[kept++] = values[i];
    return kept;
}
