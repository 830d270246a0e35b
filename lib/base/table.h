/* A hash table from byte strings to 32-bit values. It keeps its own copy of each key. */
#ifndef NLFSR_LIB_BASE_TABLE_H
#define NLFSR_LIB_BASE_TABLE_H

#include "base/memory.h"

#define ABSENT UINT32_MAX

struct table_slot {
    uint32_t hash, value;
    uint32_t key, length; /* a length of 0 marks a free slot */
};

/* All zero is an empty table.
 *
 * Invariant: `slot_count` is a power of two, and at least half of the slots are free. */
struct table {
    struct table_slot *slots;
    size_t slot_count, count;
    uint64_t hash_key;
    ARRAY(uint8_t) keys;
};

/* The key's value, or ABSENT. */
uint32_t nlfsr_table_get(const struct table *table, const void *key, size_t length);

/* Makes room for one more key, so that putting it cannot fail. */
bool nlfsr_table_reserve(struct table *table, size_t length, nlfsr_error *error);

/* Adds a key, which is not empty, or changes its value. On failure the table is as it was. */
bool nlfsr_table_put(struct table *table, const void *key, size_t length, uint32_t value,
                     nlfsr_error *error);

/* Leaves the table empty. */
void nlfsr_table_clear(struct table *table);

#endif
